from pathlib import Path

from spantig import PairLibrary, polish_assembly
from spantig.stages.jobs import running

with running(snakemake):
    polish_assembly(
        snakemake.input.assembly,
        snakemake.input.reads,
        Path(snakemake.output.summary).parent,
        libraries=[PairLibrary(file) for file in snakemake.input.pairs],
        threads=snakemake.threads,
        **snakemake.params.get("options", {}),
    )
