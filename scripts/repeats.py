from pathlib import Path

from spantig import find_repeats
from spantig.stages.jobs import job_log

with job_log(snakemake.log[0]):
    find_repeats(
        snakemake.input.genome,
        Path(snakemake.output.summary).parent,
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        threads=snakemake.threads,
    )
