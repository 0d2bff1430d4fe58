from pathlib import Path

from spantig.paper.jobs.plan import Entry
from spantig.paper.tables.writing import write_paper
from spantig.stages.jobs import running

with running(snakemake):
    write_paper(
        Path(snakemake.output.folder),
        [Entry(**own) for own in snakemake.params.entries],
        {**snakemake.params.section, "seed": snakemake.params.seed},
    )
