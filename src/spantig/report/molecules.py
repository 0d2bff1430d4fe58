"""What spantig's assembler says of each molecule, of its other forms, and of what it left out."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from spantig.base.wording import counted, listed
from spantig.formats.tables import read_table_if_any
from spantig.report.accuracy import accuracy_of
from spantig.report.improvements import Summary

MAX_PAGE_ROWS = 50
MAX_TEXT_ROWS = 12

_SET_ASIDE = {
    "adapters": ("read's adapter", "reads' adapters"),
    "chimeras": ("chimera", ""),
    "fold_backs": ("fold-back", ""),
    "junk": ("junk read", ""),
}
_LEFT_OUT = {
    "empty_files": ("empty file", ""),
    "repeated_files": ("file that was given twice", "files that were given twice"),
    "empty_reads": ("empty read", ""),
    "repeated_reads": ("read that was there twice", "reads that were there twice"),
    "duplex_parents": ("simplex parent of a duplex read", "simplex parents of duplex reads"),
}
# For each column of a file: its heading, and the format of a number or None for text.
# What matters most comes first, where a phone shows it.
_Columns = dict[str, tuple[str, str | None]]
_MOLECULES: _Columns = {
    "contig": ("Contig", None),
    "state": ("State", None),
    "length": ("Length", ",.0f"),
    "topology": ("Topology", None),
    "depth": ("Depth", ",.1f"),
    "copy_number": ("Copies", ",.2f"),
}
_VARIANTS: _Columns = {
    "contig": ("Contig", None),
    "kind": ("Other form", None),
    "share": ("Share", ".0%"),
    "start": ("Start", ",.0f"),
    "end": ("End", ",.0f"),
    "reads": ("Reads", ",.0f"),
}


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    numeric: bool


@dataclass(frozen=True)
class Table:
    """The first rows of a file, as they are shown. Each has a remark, which may be empty."""

    file: str
    columns: list[Column]
    rows: list[tuple[list[str], str]]
    total_rows: int

    def lines(self) -> Iterator[str]:
        rows = [([column.heading for column in self.columns], ""), *self.rows[:MAX_TEXT_ROWS]]
        widths = [max(map(len, cells)) for cells in zip(*(cells for cells, _ in rows), strict=True)]
        for cells, remark in rows:
            padded = (
                cell.rjust(width) if column.numeric else cell.ljust(width)
                for cell, width, column in zip(cells, widths, self.columns, strict=True)
            )
            yield "  ".join([*padded, remark]).rstrip()
        if self.total_rows > MAX_TEXT_ROWS:
            yield f"These are the first {MAX_TEXT_ROWS}. {self.file} lists all {self.total_rows:,}."


def read_tables(folder: Path) -> list[Table]:
    """Those that have rows. Other assemblers and earlier releases write neither file."""
    tables = (
        _table(folder / "molecules.tsv", _MOLECULES, "why"),
        _table(folder / "variants.tsv", _VARIANTS, "detail"),
    )
    return [table for table in tables if table.rows]


def caveats(summary: Summary) -> Iterator[str]:
    """A sentence for each thing that the contigs rest on or leave out."""
    if chance := summary.get("chance_wrong"):
        yield f"If its assumptions hold, the verdict is wrong with a chance of at most {chance:g}."
    if summary.get("ploidy") == 2:
        yield (
            "The sample is diploid, and heterozygous at "
            f"{summary['heterozygosity']:.3%} of its bases. "
            "The contigs have one haplotype at each locus, and variants.tsv lists the other."
        )
    yield from accuracy_of(summary)
    if joins := summary.get("conditional_joins"):
        yield (
            f"{counted(joins, 'join rests', 'joins rest')} only on the assumption of the fewest "
            "molecules that agree with depth. If you know how many there are, give --molecules."
        )
    if contigs := summary.get("discarded_contigs"):
        yield (
            f"discarded.fasta has {counted(summary['discarded_length'], 'base')} in "
            f"{counted(contigs, 'contig')}, left out as contamination."
        )
    counts = summary.get("set_aside") or {}
    if kinds := [
        counted(counts[key], *noun) for key, noun in _SET_ASIDE.items() if counts.get(key)
    ]:
        yield f"Set aside: {listed(kinds, 'and')}."
    if share := summary.get("unexplained"):
        amount = f"{share:.2%}" if share >= 1e-4 else "under 0.01%"
        included = ", those set aside included" * bool(kinds)
        yield f"Of the reads' bases, {amount} map nowhere in the assembly{included}."


def left_out(summary: Summary) -> str:
    """What the reader skipped, if anything."""
    kinds = [counted(summary[key], *noun) for key, noun in _LEFT_OUT.items() if summary.get(key)]
    return f"Skipped: {listed(kinds, 'and')}." if kinds else ""


def _table(path: Path, columns: _Columns, remark: str) -> Table:
    rows = read_table_if_any(path)
    if any(int(row.get("telomeres", 0)) for row in rows):
        columns = columns | {"telomeres": ("Telomeres", ".0f")}
    return Table(
        path.name,
        [Column(key, heading, bool(style)) for key, (heading, style) in columns.items()],
        [
            ([_cell(row[key], style) for key, (_, style) in columns.items()], row[remark])
            for row in rows[:MAX_PAGE_ROWS]
        ],
        len(rows),
    )


def _cell(text: str, style: str | None) -> str:
    if not (style and text):
        return text
    shown = format(float(text), style)
    return "<1%" if shown == "0%" else shown
