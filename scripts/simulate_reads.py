from pathlib import Path

from spantig import simulate_reads
from spantig.stages.jobs import job_log

with job_log(snakemake.log[0]):
    simulate_reads(
        snakemake.input.genome,
        Path(snakemake.output.summary).parent,
        read_length=int(snakemake.wildcards.read_length),
        coverage=snakemake.params.coverage,
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        substitution_rate=snakemake.params.substitution_rate,
        insertion_rate=snakemake.params.insertion_rate,
        deletion_rate=snakemake.params.deletion_rate,
        seed=snakemake.params.seed,
        threads=snakemake.threads,
    )
