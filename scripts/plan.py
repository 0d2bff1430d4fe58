from pathlib import Path

from spantig import plan_run
from spantig.stages.jobs import running

with running(snakemake):
    plan_run(
        snakemake.input.genome,
        Path(snakemake.output.summary).parent,
        **snakemake.params.lengths,
        success=snakemake.params.success,
        error_rate=snakemake.params.error_rate,
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        threads=snakemake.threads,
        **snakemake.params.get("options", {}),
    )
