from pathlib import Path

from spantig.options.evaluate import EvaluateOptions
from spantig.stages.evaluate import measure_ceiling
from spantig.stages.jobs import running

with running(snakemake):
    measure_ceiling(
        list(snakemake.input.reads),
        Path(snakemake.output.folder),
        EvaluateOptions(
            reference=snakemake.input.reference,
            topology=snakemake.params.topology,
            block_size=snakemake.params.block_size,
            aligner=snakemake.params.aligner,
        ),
        snakemake.threads,
    )
