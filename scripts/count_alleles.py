from pathlib import Path

from spantig.stages.jobs import running
from spantig.stages.progeny import count_progeny

with running(snakemake):
    count_progeny(
        snakemake.input.alignments,
        snakemake.input.draft,
        Path(snakemake.output.folder),
        snakemake.params.filters,
    )
