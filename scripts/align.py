from pathlib import Path

from spantig.stages.jobs import job_log
from spantig.stages.pdr import write_alignment

with job_log(snakemake.log[0]):
    write_alignment(
        snakemake.input.reference,
        snakemake.input.assembly,
        Path(snakemake.output.alignment).parent,
        snakemake.params.topology,
        snakemake.threads,
    )
