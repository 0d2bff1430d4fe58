from pathlib import Path

from spantig.options.audit import AuditOptions
from spantig.stages.audit import audit_job
from spantig.stages.jobs import running

with running(snakemake):
    audit_job(
        Path(snakemake.input.assembly),
        list(snakemake.input.reads),
        Path(snakemake.output.folder),
        AuditOptions(**snakemake.params.get("options", {})),
        snakemake.threads,
    )
