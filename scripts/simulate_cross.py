from pathlib import Path

from spantig import simulate_cross
from spantig.stages.jobs import running

with running(snakemake):
    simulate_cross(
        snakemake.input.genome,
        Path(snakemake.output.summary).parent,
        snps=next(iter(snakemake.input.snps), None),
        **snakemake.params.model,
        seed=snakemake.params.seed,
        threads=snakemake.threads,
    )
