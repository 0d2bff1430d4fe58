from pathlib import Path

from spantig import plan_run
from spantig.stages.jobs import running

with running(snakemake):
    plan_run(
        output=Path(snakemake.output.summary).parent,
        **snakemake.params.lengths,
        **snakemake.params.options,
        threads=snakemake.threads,
    )
