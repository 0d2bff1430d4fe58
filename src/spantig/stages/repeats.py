"""The `repeats` stage."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import Genome, read_genome
from spantig.formats.tables import write_table
from spantig.limits.repeats import RepeatStatistics, repeat_statistics
from spantig.options import Strands, StrPath, Topology, check_choice, thread_count

FILES = ("repeats.tsv", "spectrum.tsv", "spectrum.svg")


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


def find_repeats(
    genome: StrPath,
    output: StrPath | None = None,
    *,
    strands: Strands = "both",
    topology: Topology | None = None,
    threads: int | None = None,
) -> RepeatsResult:
    """Find a genome's exact repeats, and the critical length that reads must exceed.

    Files are written only if `output` names a folder.
    """
    check_choice("--strands", strands, Strands)
    threads = thread_count(threads)
    if output is not None:
        check_folder(output, FILES, [genome])
    records = read_genome(genome, topology)
    found = repeat_statistics(records, both_strands=strands == "both", threads=threads)
    result = RepeatsResult(
        genome_length=len(records.bases),
        longest_repeat=max((repeat.length for repeat in found.longest), default=0),
        longest_interleaved=found.interleaved_length,
        longest_triple=found.triple.length,
        longest_inverted=found.inverted.length if strands == "both" else None,
        longest_shared=found.shared.length,
        critical_length=found.critical_length,
    )
    if output is not None:
        with staged(output) as folder:
            parameters = {"strands": strands, "topology": topology}
            write_summary(folder, parameters, {"genome": records.path}, asdict(result))
            _write_files(folder, records, found)
    return result


def _write_files(folder: Path, genome: Genome, found: RepeatStatistics) -> None:
    from spantig.report.spectrum import draw_spectrum

    columns = ("repeat", "kind", "length", "record", "start", "end", "strand")
    write_table(folder / "repeats.tsv", columns, _copy_rows(genome, found))
    counts = found.pairs_of_length
    spectrum = ((length, int(counts[length])) for length in np.flatnonzero(counts))
    write_table(folder / "spectrum.tsv", ("length", "repeats"), spectrum)
    (folder / "spectrum.svg").write_bytes(draw_spectrum(folder))


def _copy_rows(genome: Genome, found: RepeatStatistics) -> Iterator[tuple[object, ...]]:
    listed = [
        *(("interleaved", repeat) for repeat in found.interleaved),
        ("triple", found.triple),
        ("inverted", found.inverted),
        ("shared", found.shared),
        *(("repeat", repeat) for repeat in found.longest),
    ]
    present = [(kind, repeat) for kind, repeat in listed if repeat.length]
    for number, (kind, (length, copies)) in enumerate(present, 1):
        for record, start, reverse in copies:
            name, strand = genome.names[record], "-" if reverse else "+"
            yield number, kind, length, name, start, start + length, strand
