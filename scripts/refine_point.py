from pathlib import Path

from spantig.options.refine import RefineOptions
from spantig.stages.jobs import running
from spantig.stages.refine_sweeps import refine_point

with running(snakemake):
    refine_point(
        snakemake.input.draft,
        dict(zip(snakemake.params.names, snakemake.input.alignments, strict=True))
        or snakemake.input.variants,
        Path(snakemake.output.folder),
        RefineOptions(**snakemake.params.thresholds),
        **snakemake.params.point,
        graph=snakemake.input.graph or None,
        seed=snakemake.params.seed,
        threads=snakemake.threads,
    )
