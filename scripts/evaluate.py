from pathlib import Path

from spantig.options.evaluate import EvaluateOptions
from spantig.stages.evaluate import measure_assembly
from spantig.stages.jobs import running

with running(snakemake):
    measure_assembly(
        Path(snakemake.input.assembly),
        Path(snakemake.output.folder),
        Path(snakemake.output.contigs),
        EvaluateOptions(
            reference=snakemake.input.reference or None,
            topology=snakemake.params.topology,
            block_size=snakemake.params.block_size,
            aligner=snakemake.params.aligner,
            **snakemake.params.get("options", {}),
        ),
        snakemake.threads,
    )
