"""The `simulate reads` stage."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from os import fspath
from pathlib import Path
from typing import Any

import numpy as np

from spantig.base.errors import UsageError
from spantig.formats.fasta import fasta_record
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import table_writer
from spantig.options.checks import (
    Strands,
    StrPath,
    Topology,
    thread_count,
)
from spantig.options.declaration import declared
from spantig.options.simulate_reads import Preset, ReadsOptions, RunOptions
from spantig.simulate import run_files
from spantig.simulate.reads import ReadBatch, ReadModel, count_reads, draw_reads
from spantig.simulate.run import Sequencer
from spantig.simulate.run_model import RunModel
from spantig.stats.lengths import LengthOptions

FILES = ("reads.fasta", "truth.tsv")
_TRUTH = ("read", "record", "start", "end", "strand", "substitutions", "insertions", "deletions")


@dataclass(frozen=True)
class SimulatedReads:
    reads: int
    total_length: int
    substitutions: int
    insertions: int
    deletions: int
    kinds: dict[str, int] = field(default_factory=dict, hash=False)  # of a real run's reads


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
    substitution_rate: float | None = None,
    insertion_rate: float | None = None,
    deletion_rate: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    preset: Preset | None = None,
    contaminant: StrPath | None = None,
    **run: Any,  # noqa: ANN401
) -> SimulatedReads:
    """Write reads, and a table of where each came from.

    Reads follow the papers' model and go to reads.fasta, unless there is a `preset`, a
    `contaminant` or a keyword in `run`. They are then those of a real run, and go to reads.fastq.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files.
        coverage: The mean depth.
        read_length: The length of every read in bases, or their mean with `n50`.
        n50: Makes the read lengths log-normal, with this N50.
        lengths_from: A file of reads whose lengths to take, in place of `read_length`.
        strands: Whether reads come from both strands, or only from the forward one.
        topology: The shape of every replicon. By default, each record's header says.
        substitution_rate: The chance that a base is read as another: 0, or the preset's.
        insertion_rate: The chance of an extra base before a base: 0, or the preset's.
        deletion_rate: The chance that a base is missing: 0, or the preset's.
        seed: The seed of the random numbers.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.
        preset: The platform whose read lengths, errors and artefacts to imitate.
        contaminant: A file of another genome in the sample.
        **run: The other options of a real run, such as `gradient=2` or
            `variant=["dimer:plasmid:0.2"]`. docs/simulation.md lists them.

    Returns:
        The numbers of reads, bases and errors, and for a real run, of each kind of read.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    if unknown := run.keys() - declared(RunOptions).keys():
        raise TypeError(f"simulate_reads() got an unexpected keyword argument {min(unknown)!r}")
    if (read_length, lengths_from, preset) == (None, None, None):
        raise UsageError("Give --read-length, --lengths-from or --preset.")
    options = ReadsOptions.among(locals())
    threads = thread_count(threads)
    given = {
        "substitution_rate": substitution_rate,
        "insertion_rate": insertion_rate,
        "deletion_rate": deletion_rate,
    }
    if any(value is not None for value in (preset, contaminant, *run.values())):
        if contaminant is None and run.get("contaminant_share") is not None:
            raise UsageError("--contaminant-share needs a genome. Give --contaminant.")
        if lengths_from is not None:
            LengthOptions(read_length, n50, lengths_from)
        given |= {"read_length": read_length, "n50": n50}
        real = RunModel.of(preset, coverage=coverage, strands=strands, **given, **run)
        return _simulate_run(genome, output, real, options, threads)

    lengths = LengthOptions(read_length, n50, lengths_from)
    rates = {name: 0.0 if rate is None else rate for name, rate in given.items()}
    check_folder(output, FILES, [genome, *lengths.files])
    records = read_genome(genome, topology)
    model = ReadModel(lengths.for_genome(records), coverage, strands == "both", **rates)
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
        totals = {key: value for key, value in asdict(result).items() if key != "kinds"}
        write_summary(folder, parameters, {"genome": records.path, **lengths.inputs}, totals)
    return result


def _simulate_run(
    genome: StrPath, output: StrPath, model: RunModel, options: ReadsOptions, threads: int
) -> SimulatedReads:
    contaminant, lengths_from = options.contaminant, options.lengths_from
    files = {"genome": genome, "contaminant": contaminant, "lengths_from": lengths_from}
    inputs = {name: fspath(path) for name, path in files.items() if path is not None}
    check_folder(output, run_files.FILES, inputs.values())
    records, lengths = read_genome(genome, options.topology), None
    if lengths_from is not None:
        lengths = LengthOptions(None, None, lengths_from).for_genome(records)
        model = replace(model, read_length=None, n50=None)
    foreign = None if contaminant is None else read_genome(contaminant)
    sequencer = Sequencer(records, model, options.seed, foreign, lengths)

    with staged(output) as folder:
        totals, kinds = run_files.write_run(folder, sequencer.forms, sequencer.batches(threads))
        result = SimulatedReads(**totals, kinds=kinds)
        parameters = {
            "preset": options.preset,
            **asdict(model),
            "topology": options.topology,
            "seed": options.seed,
        }
        write_summary(folder, parameters, inputs, asdict(result))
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
            bases += batch.reads.total_length
            errors += batch.truth[:, 4:].sum(axis=0)
    substitutions, insertions, deletions = errors.tolist()
    return SimulatedReads(count, bases, substitutions, insertions, deletions)
