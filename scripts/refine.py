from pathlib import Path

from spantig.options.refine import RefineOptions
from spantig.stages.jobs import running
from spantig.stages.refine import refine_counted

with running(snakemake):
    refine_counted(
        snakemake.input.draft,
        dict(zip(snakemake.params.names, snakemake.input.alleles, strict=True))
        or snakemake.input.variants,
        Path(snakemake.output.folder),
        RefineOptions(**snakemake.params.thresholds),
        snakemake.threads,
        snakemake.input.graph or None,
    )
