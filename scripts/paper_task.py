from pathlib import Path

from spantig.paper.experiments.tasks import run_task
from spantig.stages.jobs import running

with running(snakemake):
    run_task(
        snakemake.params.function,
        Path(snakemake.output[0]),
        dict(snakemake.input.items()),
        snakemake.params.arguments,
    )
