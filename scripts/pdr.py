from pathlib import Path

from spantig.stages.jobs import job_log
from spantig.stages.pdr import score_alignment

with job_log(snakemake.log[0]):
    score_alignment(
        snakemake.input.reference,
        snakemake.input.assembly,
        Path(snakemake.input.alignment).parent,
        snakemake.params.topology,
        snakemake.threads,
    )
