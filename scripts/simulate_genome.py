from pathlib import Path

from spantig import simulate_genome
from spantig.stages.jobs import running

with running(snakemake):
    simulate_genome(Path(snakemake.output.genome).parent, **snakemake.params.model)
