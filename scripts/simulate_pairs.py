from pathlib import Path

from spantig import simulate_pairs
from spantig.stages.jobs import running

with running(snakemake):
    simulate_pairs(
        snakemake.input.genome,
        Path(snakemake.output.summary).parent,
        **snakemake.params.model,
        topology=snakemake.params.topology,
        threads=snakemake.threads,
    )
