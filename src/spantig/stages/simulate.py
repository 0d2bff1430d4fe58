"""The `simulate reads` stage."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from spantig.formats.fasta import fasta_record
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import table_writer
from spantig.lengths import LengthOptions
from spantig.options import (
    Strands,
    StrPath,
    Topology,
    check_choice,
    check_depth,
    check_range,
    thread_count,
)
from spantig.simulate.reads import ReadBatch, ReadModel, count_reads, draw_reads

FILES = ("reads.fasta", "truth.tsv")
_TRUTH = ("read", "record", "start", "end", "strand", "substitutions", "insertions", "deletions")


@dataclass(frozen=True)
class SimulatedReads:
    reads: int
    total_length: int
    substitutions: int
    insertions: int
    deletions: int


def simulate_reads(
    genome: StrPath,
    output: StrPath,
    *,
    coverage: float,
    read_length: int | None = None,
    n50: int | None = None,
    lengths_from: StrPath | None = None,
    strands: Strands = "both",
    topology: Topology | None = None,
    substitution_rate: float = 0.0,
    insertion_rate: float = 0.0,
    deletion_rate: float = 0.0,
    seed: int = 1,
    threads: int | None = None,
) -> SimulatedReads:
    """Write reads from uniform starts, and a table of where each came from.

    With `n50`, lengths are log-normal and `read_length` is their mean.
    """
    options = LengthOptions(read_length, n50, lengths_from)
    check_depth(coverage)
    check_choice("--strands", strands, Strands)
    check_range("--seed", seed, 0, 2**64 - 1)
    threads = thread_count(threads)
    rates = {
        "substitution_rate": substitution_rate,
        "insertion_rate": insertion_rate,
        "deletion_rate": deletion_rate,
    }
    check_folder(output, FILES, [genome, *options.files])
    records = read_genome(genome, topology)
    model = ReadModel(options.for_genome(records), coverage, strands == "both", **rates)
    count = count_reads(records, model)

    with staged(output) as folder:
        batches = draw_reads(records, model, count, seed, threads)
        result = _write_reads(folder, batches, records.names)
        parameters = {
            "read_length": read_length,
            "n50": n50,
            "coverage": coverage,
            "strands": strands,
            "topology": topology,
            **rates,
            "seed": seed,
        }
        write_summary(
            folder, parameters, {"genome": records.path, **options.inputs}, asdict(result)
        )
    return result


def _write_reads(folder: Path, batches: Iterator[ReadBatch], names: list[str]) -> SimulatedReads:
    count, bases, errors = 0, 0, np.zeros(3, np.int64)
    with (
        (folder / "reads.fasta").open("wb") as fasta,
        table_writer(folder / "truth.tsv", _TRUTH) as add,
    ):
        for batch in batches:
            for read, (record, start, end, reverse, *own) in zip(
                batch.reads, batch.truth.tolist(), strict=True
            ):
                count += 1
                name = f"read_{count}"
                fasta.write(fasta_record(name, read, width=None))
                add((name, names[record], start, end, "-" if reverse else "+", *own))
            bases += len(batch.reads.bases)
            errors += batch.truth[:, 4:].sum(axis=0)
    return SimulatedReads(count, bases, *errors.tolist())
