"""The workflow's one job for an isolate, from its files to its assembly.

A plate has a hundred, and each job costs an interpreter on a laptop and a wait on a cluster.
"""

from collections.abc import Sequence
from pathlib import Path

from spantig.formats.fastq import with_reads
from spantig.formats.results import staged, write_summary
from spantig.formats.sequences import store_reads
from spantig.options.assemble import AssembleOptions
from spantig.pairs.library import PairLibrary
from spantig.stages.assemble import assemble_stored
from spantig.stages.inputs import describe_reads
from spantig.stages.jobs import failure_recorded


def finish_isolate(
    reads: Sequence[str],
    lanes: list[list[str]],
    described: Path,
    output: Path,
    options: AssembleOptions,
    threads: int,
) -> None:
    """`described` is the folder for the reads' summary. A bad file is the sample's result."""
    inputs = {"reads": list(reads)}
    with staged(described) as folder:
        (described / "reads.svg").unlink(missing_ok=True)
        write_summary(folder, {}, inputs, {})  # all there is, if they cannot be read
    output.parent.mkdir(parents=True, exist_ok=True)
    with failure_recorded(output):
        read_set = store_reads(reads, output.parent, threads)
        with staged(described) as folder:
            describe_reads(folder, read_set, inputs)
        libraries = [
            PairLibrary(first, next(iter(second), None)) for first, *second in with_reads(lanes)
        ]
        with failure_recorded(output, unnamed=reads):
            # Snakemake clears the output folder of a killed job.
            assemble_stored(
                read_set, libraries, output, options, threads, output.parent, maps_exact_reads=True
            )
