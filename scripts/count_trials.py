from pathlib import Path

from spantig.stages.jobs import running
from spantig.stages.trials import count_batches
from spantig.trials.points import Points

with running(snakemake):
    count_batches(
        [Path(summary).parent for summary in snakemake.input.plans],
        [Path(table) for table in snakemake.input.batches],
        Path(snakemake.output.summary).parent,
        Points(**snakemake.params.points),
    )
