"""Tab-separated tables that are safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

# A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[-+=@].")


@contextmanager
def table_writer(
    path: Path, columns: Sequence[str]
) -> Iterator[Callable[[Iterable[object]], None]]:
    """Yield a function that writes one row."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(columns)
        yield lambda row: writer.writerow(
            f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row
        )


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with table_writer(path, columns) as add:
        for row in rows:
            add(row)


def write_records(path: Path, kind: type[Any], records: Iterable[Any]) -> None:
    """A column for each field of a dataclass."""
    write_table(path, [field.name for field in fields(kind)], map(astuple, records))


def read_table(path: Path) -> list[dict[str, str]]:
    """Read what `write_table` wrote."""
    with path.open(encoding="utf-8", newline="") as file:
        return [
            {key: cell.removeprefix("'") if _FORMULA.match(cell) else cell for key, cell in row}
            for row in map(dict.items, csv.DictReader(file, delimiter="\t"))
        ]


def read_table_if_any(path: Path) -> list[dict[str, str]]:
    """Of a file that only some results have."""
    return read_table(path) if path.exists() else []
