from pathlib import Path

from spantig import resolve_graph
from spantig.stages.jobs import pair_libraries, running

with running(snakemake):
    resolve_graph(
        snakemake.input.graph or None,
        Path(snakemake.output.summary).parent,
        libraries=pair_libraries(snakemake.input.reads, snakemake.params.inserts),
        work_limit=snakemake.params.work_limit,
        threads=snakemake.threads,
        **snakemake.params.get("options", {}),
    )
