from pathlib import Path

from spantig import simulate_reads
from spantig.stages.jobs import running

with running(snakemake):
    simulate_reads(
        snakemake.input.genome,
        Path(snakemake.output.summary).parent,
        **snakemake.params.model | {"contaminant": snakemake.input.get("contaminant") or None},
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        threads=snakemake.threads,
    )
