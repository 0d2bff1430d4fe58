from spantig.stages.comparison import weigh_assemblies
from spantig.stages.jobs import pair_libraries, running

with running(snakemake):
    weigh_assemblies(
        snakemake.input.assemblies,
        pair_libraries(snakemake.input.reads, snakemake.params.inserts),
        snakemake.output.folder,
        snakemake.threads,
    )
