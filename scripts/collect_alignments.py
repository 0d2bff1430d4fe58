from pathlib import Path

from spantig.stages.jobs import running
from spantig.stages.progeny import collect_alignments

with running(snakemake):
    collect_alignments(snakemake.input.alignments, Path(snakemake.output.folder), snakemake.threads)
