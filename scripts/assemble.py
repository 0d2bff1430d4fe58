from pathlib import Path

from spantig import assemble_reads
from spantig.stages.jobs import job_log

with job_log(snakemake.log[0]):
    assemble_reads(
        snakemake.input.reads,
        Path(snakemake.output.summary).parent,
        algorithm="multibridging",
        strands=snakemake.params.strands,
        topology=snakemake.params.topology,
        molecules=snakemake.params.molecules,
        threads=snakemake.threads,
    )
