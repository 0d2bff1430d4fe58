from pathlib import Path

from spantig.stages.jobs import running
from spantig.stages.refine_sweeps import collect_sweeps

with running(snakemake):
    collect_sweeps(
        snakemake.params.points,
        [Path(folder) for folder in (snakemake.input.refined, *snakemake.input.points)],
        {"evaluate": snakemake.input.evaluate, "quast": snakemake.input.quast},
        Path(snakemake.output.folder),
    )
