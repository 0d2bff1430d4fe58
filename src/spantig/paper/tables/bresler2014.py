"""The tables and figures of Bresler (2014)."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from spantig.evaluate import gage
from spantig.evaluate.ends import ContigFit
from spantig.formats.records import Genome
from spantig.formats.sequences import read_genome
from spantig.paper.jobs.plan import Entry
from spantig.paper.tables.exhibits import (
    Column,
    Exhibit,
    Row,
    Table,
    cpu_seconds,
    decimal,
    figure_of,
    of_study,
    rows_of,
    were_run,
    whole,
)
from spantig.paper.tables.measured import measured_row
from spantig.report.ends import draw_aligned_lengths, draw_continuity
from spantig.stages.comparison import contigs_of
from spantig.stages.extension_metrics import align_to_ends

_MIN_CONTIG_LENGTH = 200  # as the thesis asked of Velvet
_KEYS = {"reads": Column("Reads"), "ends": whole("Ends"), "assembler": Column("Assembler")}
_ENDS = {
    f"{kind}{key}": (whole if key == "total" else decimal)(f"{prefix}{label}")
    for kind, prefix in (("", ""), ("aligned_", "Aligned "))
    for key, label in (("n50", "N50"), ("ng50", "NG50"), ("max", "max"), ("total", "total"))
} | {"percent_aligned": decimal("% aligned"), "percent_covered": decimal("% covered")}
_GAGE = {
    key: whole(key.removeprefix("gage_").replace("_bases", "").replace("_", " "))
    for key in gage.COLUMNS
}
_TABLES = {
    "2.1": ("Chromosome ends from simulated reads, in kb", ("D1", "D2")),
    "2.2": ("Chromosome ends from Cre-Lox pairs, in kb", ("D3",)),
    "A.3": ("Chromosome ends from other libraries, in kb", ("D4", "D5", "D6", "D7")),
}


def exhibits(entries: Sequence[Entry]) -> Iterator[Exhibit]:
    def on(*data_sets: str) -> list[Entry]:
        return [entry for data in data_sets for entry in of_study(entries, "ends", reads=data)]

    for number, (title, data_sets) in _TABLES.items():
        rows = rows_of(on(*data_sets), _lengths)
        yield Table(f"table_{number}", f"Table {number}. {title}", _KEYS, _ENDS, rows)
    rows = rows_of(of_study(entries, "kmer_sizes"), _lengths)
    title = "Table A.1. SOAPdenovo on D1 with each K, in kb"
    yield Table("table_A.1", title, {"k": whole("K"), "ends": _KEYS["ends"]}, _ENDS, rows)
    rows = rows_of(
        on("D1", "D5", "D7"), lambda entry: _lengths(entry) | {"seconds": cpu_seconds(entry.log)}
    )
    title = "Table A.2. CPU time; the published times are elapsed, with up to 16 cores"
    yield Table("table_A.2", title, _KEYS, {"seconds": whole("Seconds")}, rows)
    rows = rows_of(of_study(entries, "regions"), measured_row)
    keys = {"region": Column("Region"), "assembler": _KEYS["assembler"]}
    yield Table("table_3.1", "Table 3.1. Duplications, by GAGE's metrics", keys, _GAGE, rows)

    for number, data_sets in (("2.5", ("D1", "D2", "D3")), ("A.3", _TABLES["A.3"][1])):
        for data in data_sets:
            title = f"Figure {number}. Aligned lengths on {data}"
            yield figure_of(f"figure_{number}_{data}", title, _beside_peers(on(data)), _aligned)
    title = "Figure 2.6. The contigs on each end, from D3"
    yield figure_of("figure_2.6", title, _beside_peers(on("D3")), _continuity)


def _beside_peers(entries: list[Entry]) -> list[Entry]:
    fewest = min((entry.key["ends"] for entry in were_run(entries)), default=None)
    return [entry for entry in entries if fewest in (None, entry.key["ends"])]


@cache
def _fits(ends: str, assembly: str, nucmer: str) -> list[ContigFit] | str:
    """Or the cause of the assembler's failure."""
    contigs = contigs_of(Path(assembly))
    if not isinstance(contigs, Genome):
        return contigs[0]
    fits, _ = align_to_ends(read_genome(ends, "linear"), contigs, "", {"": nucmer})
    return [fit for fit in fits if fit.length >= _MIN_CONTIG_LENGTH]


def _lengths(entry: Entry) -> Row:
    if isinstance(fits := _fits(**entry.paths), str) or not fits:
        return {"failure": fits or f"It made no contig of {_MIN_CONTIG_LENGTH} bases."}
    size, row = len(read_genome(entry.paths["ends"]).bases), dict[str, float]()
    made, aligned = [fit.length for fit in fits], [fit.aligned_bases for fit in fits]
    for kind, lengths in (("", made), ("aligned_", aligned)):
        halves = {"n50": sum(lengths), "ng50": size}
        found = {key: gage.half_length(lengths, total) or 0 for key, total in halves.items()}
        found |= {"max": max(lengths), "total": sum(lengths)}
        row |= {kind + key: bases / 1000 for key, bases in found.items()}
    covered = gage.covered(span for fit in fits for span in fit.spans)
    return row | {
        "percent_aligned": 100 * sum(aligned) / sum(made),
        "percent_covered": 100 * covered / size,
    }


def _by_assembler(entries: Sequence[Entry]) -> dict[str, list[ContigFit]]:
    found = {entry.key["assembler"]: _fits(**entry.paths) for entry in entries}
    return {name: fits for name, fits in found.items() if not isinstance(fits, str)}


def _aligned(entries: Sequence[Entry]) -> bytes:
    size = len(read_genome(entries[0].paths["ends"]).bases)
    return draw_aligned_lengths(_by_assembler(entries), size)


def _continuity(entries: Sequence[Entry]) -> bytes:
    ends = read_genome(entries[0].paths["ends"])
    lengths = dict(zip(ends.names, ends.lengths.tolist(), strict=True))
    return draw_continuity(_by_assembler(entries), lengths)
