from spantig.stages.comparison import compare_extensions
from spantig.stages.jobs import running

with running(snakemake):
    compare_extensions(
        snakemake.input.reference,
        dict(zip(snakemake.params.names, snakemake.input.assemblies, strict=True)),
        dict(zip(snakemake.params.names, snakemake.input.nucmer, strict=False)),
        snakemake.output.folder,
    )
