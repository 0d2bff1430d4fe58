"""The tables and figures of Xie (2019), chapter 2."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from spantig.evaluate.gage import Span, covered
from spantig.paper.experiments.pdr_checks import WINDOW, WINDOWS
from spantig.paper.jobs.plan import NOT_RUN, Entry
from spantig.paper.tables.exhibits import (
    FAILED,
    Column,
    Exhibit,
    Row,
    Table,
    decimal,
    figure_of,
    of_study,
    rows_of,
    summary_of,
    whole,
)
from spantig.paper.tables.figures import draw_block_sizes
from spantig.paper.tables.measured import alignment_of, measured_row
from spantig.report.comparison import CORRELATED, correlations

_KEYS = {"assembler": Column("Assembler")}
_SUMS = {
    "pdr": decimal("PDR", 4),
    "plain_pdr": decimal("By the plain sum", 4),
    "difference": Column("Difference", ".1e"),
    "pdr_seconds": decimal("Seconds", 4),
    "plain_seconds": decimal("Seconds for the sum", 1),
}
_REPEATS = {
    "percent_multiple": decimal("% with several places", 2),
    "pdr": decimal("PDR", 4),
    "pdr_min": decimal("PDRmin", 4),
    "difference": Column("Difference", ".1e"),
}
METRICS = {
    "genome_fraction": decimal("Genome fraction, %", 2),
    "misassemblies": whole("Misassemblies"),
    "ng50": whole("NG50"),
    "nga50": whole("NGA50"),
    "pdr": decimal("PDR", 4),
}


def exhibits(entries: Sequence[Entry]) -> Iterator[Exhibit]:
    def table(number: int, title: str, values: dict[str, Column], rows: list[Row]) -> Table:
        return Table(f"table_2.{number}", f"Table 2.{number}. {title}", _KEYS, values, rows)

    title = "Figure 2.7. PDR by block size and aligner"
    yield figure_of("figure_2.7", title, of_study(entries, "block_sizes"), _block_sizes)
    for number, genome in ((2, "yeast"), (3, "worm")):
        rows = rows_of(of_study(entries, "pdr_sums", genome=genome), _sums)
        title = (
            f"The integral and the plain sum, on {WINDOWS} windows of {WINDOW:,} bases: {genome}"
        )
        yield table(number, title, _SUMS, rows)
    measured = {
        genome: rows_of(of_study(entries, "metrics", genome=genome), _metrics)
        for genome in ("yeast", "worm", "human", "chimpanzee")
    }
    for number, genome in ((4, "yeast"), (5, "worm"), (6, "human")):
        yield table(
            number, f"The best and worst of several places: {genome}", _REPEATS, measured[genome]
        )
    for number, genome in ((7, "yeast"), (8, "worm")):
        yield table(number, f"Metrics: {genome}", METRICS, measured[genome])
    for number, genome in ((9, "yeast"), (10, "worm")):
        keys = {"metric": Column("Metric"), "other_metric": Column("With")}
        title = f"Table 2.{number}. Pearson's r between metrics, misassemblies negated: {genome}"
        rows = list(_correlations(measured[genome]))
        yield Table(f"table_2.{number}", title, keys, {"r": decimal("r", 3)}, rows)
    title = "Table 2.11. The human assemblies, against a human and a chimpanzee"
    rows = measured["human"] + measured["chimpanzee"]
    yield Table("table_2.11", title, {"genome": Column("Reference")} | _KEYS, METRICS, rows)


def _block_sizes(entries: Sequence[Entry]) -> bytes:
    return draw_block_sizes(
        {entry.key["assembler"]: summary_of(entry, "blocks")["points"] for entry in entries}
    )


def _sums(entry: Entry) -> Row:
    row = summary_of(entry, "sums")
    return row if "failure" in row else row | {"difference": abs(row["pdr"] - row["plain_pdr"])}


def _metrics(entry: Entry) -> Row:
    if (row := measured_row(entry))["failure"]:
        return row
    overlaps, reached = [], dict[str, int]()
    for name, start, end in sorted(
        (hit.query, hit.query_start, hit.query_end) for hit in alignment_of(entry)
    ):
        overlaps.append(Span(name, start, max(start, min(end, reached.get(name, 0)))))
        reached[name] = max(end, reached.get(name, 0))
    share = 100 * covered(overlaps) / row["reference_length"]
    return row | {"percent_multiple": share, "difference": row["pdr"] - row["pdr_min"]}


def _correlations(rows: list[Row]) -> Iterator[Row]:
    ran = [row for row in rows if row["data"] not in (NOT_RUN, FAILED)]
    labels, matrix = correlations(ran)
    for one, other in combinations(CORRELATED, 2):
        row = {"metric": one, "other_metric": other}
        names = [CORRELATED[key][0] for key in (one, other)]
        if set(names) <= set(labels):
            source = {key: ran[0][key] for key in ("data", "note")}
            yield row | source | {"r": float(matrix[tuple(map(labels.index, names))])}
        else:
            yield row | {"data": NOT_RUN, "note": "It needs three assemblies that differ in both."}
