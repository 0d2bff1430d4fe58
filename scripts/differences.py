from pathlib import Path

from spantig.stages.differences import differences_job
from spantig.stages.jobs import running

with running(snakemake):
    differences_job(
        Path(snakemake.input.assembly),
        snakemake.input.reference,
        list(snakemake.input.reads),
        measured=Path(snakemake.input.measured),
        audited=Path(snakemake.input.audited),
        output=Path(snakemake.output.folder),
        threads=snakemake.threads,
    )
