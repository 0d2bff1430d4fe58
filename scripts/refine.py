from pathlib import Path

from spantig.refine.thresholds import Thresholds
from spantig.stages.jobs import running
from spantig.stages.refine import refine_counted

with running(snakemake):
    refine_counted(
        snakemake.input.draft,
        dict(zip(snakemake.params.names, snakemake.input.alleles, strict=True))
        or snakemake.input.variants,
        Path(snakemake.output.folder),
        Thresholds(**snakemake.params.thresholds),
        snakemake.threads,
    )
