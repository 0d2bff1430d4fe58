from pathlib import Path

from spantig import PairLibrary
from spantig.stages.comparison import attempt_assembly
from spantig.stages.jobs import running

with running(snakemake):
    attempt_assembly(
        snakemake.input.reads,
        Path(snakemake.output.folder),
        libraries=[PairLibrary(file) for file in snakemake.input.pairs],
        algorithm=snakemake.params.algorithm,
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        molecules=snakemake.params.molecules,
        threads=snakemake.threads,
        # Snakemake clears the output folder of a killed job.
        scratch=Path(snakemake.output.folder).parent,
        **snakemake.params.get("options", {}),
    )
