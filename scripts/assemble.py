from pathlib import Path

from spantig.stages.comparison import attempt_assembly
from spantig.stages.jobs import running

with running(snakemake):
    attempt_assembly(
        snakemake.input.reads,
        Path(snakemake.output.folder),
        algorithm=snakemake.params.algorithm,
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        molecules=snakemake.params.molecules,
        threads=snakemake.threads,
        **snakemake.params.get("options", {}),
    )
