from spantig import extend_seeds
from spantig.stages.jobs import pair_libraries, running

with running(snakemake):
    extend_seeds(
        snakemake.input.seeds,
        snakemake.output.folder,
        libraries=pair_libraries(snakemake.input.reads, snakemake.params.inserts),
        max_length=snakemake.params.max_length,
        direction=snakemake.params.direction,
        threads=snakemake.threads,
        **snakemake.params.get("options", {}),
    )
