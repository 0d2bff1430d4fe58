from pathlib import Path

from spantig.stages.jobs import running
from spantig.stages.trials import run_batch
from spantig.trials.points import Points

with running(snakemake):
    seed, replicates = snakemake.params.seed, snakemake.wildcards
    run_batch(
        snakemake.input.genome,
        Path(snakemake.input.plan).parent,
        Path(snakemake.output.outcomes),
        Points(**snakemake.params.points),
        range(seed + int(replicates.first) - 1, seed + int(replicates.last)),
        **snakemake.params.get("options", {}),
    )
