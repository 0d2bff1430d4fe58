from pathlib import Path

from spantig.stages.comparison import compare_assemblies
from spantig.stages.jobs import running

with running(snakemake):
    folders = dict(snakemake.input.items())
    likelihood = folders.pop("likelihood") or None
    differences = folders.pop("differences")
    del folders["ceilings"]
    compare_assemblies(
        snakemake.params.names,
        folders,
        likelihood,
        snakemake.params.ceilings,
        differences,
        Path(snakemake.output.folder),
    )
