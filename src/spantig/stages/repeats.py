"""The `repeats` stage."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from spantig.formats.bed import Feature, write_bed
from spantig.formats.records import Genome
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_table
from spantig.options.checks import Strands, StrPath, Topology, thread_count
from spantig.options.repeats import RepeatsOptions
from spantig.repeats.copy_pairs import Repeat, overlapping_copies, triple_repeats
from spantig.repeats.exact import (
    LongestRepeats,
    RepeatStatistics,
    expected_pairs,
    repeat_statistics,
)
from spantig.repeats.flanked import FlankedRepeats, flanked_repeats

FILES = (
    *("repeats.tsv", "repeats.bed", "interleaved.tsv"),
    *("spectrum.tsv", "spectrum.svg", "flanked.tsv", "flanked.svg"),
)
_LISTED = 100


@dataclass(frozen=True)
class RepeatsResult:
    """Lengths in bases: 0 where there is no such repeat, and None for inverted on one strand."""

    genome_length: int
    longest_repeat: int
    longest_interleaved: int
    longest_triple: int
    longest_inverted: int | None
    longest_shared: int
    critical_length: int
    longest_flanked_repeat: int
    flanked_critical_length: int
    interleaved_counted_from: int


def find_repeats(
    genome: StrPath,
    output: StrPath | None = None,
    *,
    strands: Strands = "both",
    topology: Topology | None = None,
    threads: int | None = None,
) -> RepeatsResult:
    """Find a genome's repeats, and the critical length that reads must exceed.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files. With None, nothing is written.
        strands: Whether reads come from both strands, or only from the forward one.
        topology: The shape of every replicon. By default, each record's header says.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The length of the longest repeat of each kind, and the critical lengths.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = RepeatsOptions.among(locals())
    threads = thread_count(threads)
    if output is not None:
        check_folder(output, FILES, [genome])
    records = read_genome(genome, topology)
    exact = repeat_statistics(records, both_strands=strands == "both", threads=threads)
    flanked = flanked_repeats(records, exact)
    longest = exact.longest
    result = RepeatsResult(
        genome_length=len(records.bases),
        longest_repeat=longest.repeat.length,
        longest_interleaved=longest.interleaved_length,
        longest_triple=longest.triple.length,
        longest_inverted=longest.inverted.length if strands == "both" else None,
        longest_shared=longest.shared.length,
        critical_length=longest.critical_length,
        longest_flanked_repeat=flanked.longest.repeat.length,
        flanked_critical_length=flanked.longest.critical_length,
        interleaved_counted_from=exact.direct_from,
    )
    if output is not None:
        from spantig.report.spectrum import draw_flanked, draw_spectrum

        with staged(output) as folder:
            write_summary(folder, asdict(options), {"genome": records.path}, asdict(result))
            _write_places(folder, records, list(_listed(records, exact, flanked)))
            _write_counts(folder, records, exact)
            _write_flanked(folder, records, flanked)
            (folder / "spectrum.svg").write_bytes(draw_spectrum(folder))
            (folder / "flanked.svg").write_bytes(draw_flanked(folder))
    return result


def _listed(
    genome: Genome, exact: RepeatStatistics, flanked: FlankedRepeats
) -> Iterator[tuple[str, Repeat]]:
    """What sets each critical length, and then the longest repeats of each kind."""

    def obstacles(longest: LongestRepeats, prefix: str) -> Iterator[tuple[str, Repeat]]:
        yield from ((f"{prefix}interleaved", repeat) for repeat in longest.interleaved)
        for kind in ("triple", "inverted", "shared"):
            yield prefix + kind, getattr(longest, kind)

    yield from obstacles(exact.longest, "")
    yield from obstacles(flanked.longest, "flanked_")
    pairs, direct = exact.pairs, exact.direct
    triples = triple_repeats(direct, overlapping_copies(direct, genome), genome, _LISTED)
    for kind, repeats in (
        ("repeat", direct[:_LISTED].repeats()),
        ("triple", triples),
        ("inverted", pairs[pairs.is_inverted][:_LISTED].repeats()),
        ("shared", pairs[pairs.is_shared][:_LISTED].repeats()),
    ):
        yield from ((kind, repeat) for repeat in repeats)


def _write_places(folder: Path, genome: Genome, listed: list[tuple[str, Repeat]]) -> None:
    distinct = dict.fromkeys((kind, n, tuple(sorted(copies))) for kind, (n, copies) in listed if n)
    rows, features = [], []
    for number, (kind, length, copies) in enumerate(distinct, 1):
        for record, start, reverse in copies:
            place = genome.names[record], start, start + length
            strand = "-" if reverse else "+"
            rows.append((number, kind, length, *place, strand))
            features.append(Feature(*place, f"{kind}_{number}", strand))
    columns = ("repeat", "kind", "length", "record", "start", "end", "strand")
    write_table(folder / "repeats.tsv", columns, rows)
    sizes = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    write_bed(folder / "repeats.bed", features, sizes)


def _write_counts(folder: Path, genome: Genome, exact: RepeatStatistics) -> None:
    lengths = np.flatnonzero(exact.pairs_of_length)
    triples = np.zeros(len(exact.pairs_of_length))
    triples[: len(exact.triples_of_length)] = exact.triples_of_length
    rows = zip(
        lengths.tolist(),
        map(int, exact.pairs_of_length[lengths].tolist()),
        map(int, triples[lengths].tolist()),
        map("{:.4g}".format, expected_pairs(genome, lengths).tolist()),
        strict=True,
    )
    write_table(folder / "spectrum.tsv", ("length", "repeats", "triples", "expected"), rows)
    columns = ("longer", "shorter", "pairs")
    write_table(folder / "interleaved.tsv", columns, exact.interleaved_counts().tolist())


def _write_flanked(folder: Path, genome: Genome, flanked: FlankedRepeats) -> None:
    pairs, names = flanked.pairs, np.array(genome.names, object)
    columns = {
        "length": pairs.length,
        "exact_length": flanked.exact_length,
        "differences": flanked.differences,
        "stretch": flanked.stretch.round(3),
        "mutation_rate": flanked.mutation_rate.round(5),
        "class": np.where(flanked.is_homologous, "homologous", "non-homologous"),
        "record": names[pairs.record[:, 0]],
        "start": pairs.start[:, 0],
        "other_record": names[pairs.record[:, 1]],
        "other_start": pairs.start[:, 1],
        "other_strand": np.where(pairs.opposite, "-", "+"),
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    write_table(folder / "flanked.tsv", list(columns), rows)
