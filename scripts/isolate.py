from pathlib import Path

from spantig.options.assemble import AssembleOptions
from spantig.stages.inputs import write_checksums
from spantig.stages.isolate import finish_isolate
from spantig.stages.jobs import running

with running(snakemake):
    write_checksums(snakemake.params.files, Path(snakemake.output.checksums))
    finish_isolate(
        snakemake.params.reads,
        snakemake.params.lanes,
        Path(snakemake.output.reads).parent,
        Path(snakemake.output.folder),
        AssembleOptions(**snakemake.params.sheet, **snakemake.params.get("options", {})),
        snakemake.threads,
    )
