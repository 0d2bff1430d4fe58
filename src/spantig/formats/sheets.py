"""Sheets as spreadsheets save them. Every cell stays text."""

import csv
import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from spantig.base.errors import InputError
from spantig.formats.text import read_text
from spantig.options.checks import StrPath

_DELIMITERS = "\t,;"
_COMMENT = re.compile(r'[ "]*#+(\s|$)')
_LINES_BEFORE_HEADER = 100
_OPEN_QUOTE = "a quotation mark is never closed, or draws in the rows below. Close it on this line"


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    header: Row
    rows: list[Row]
    above: list[Row]  # titles, or rows that were sorted past the header


def as_key(text: str) -> str:
    """A column or a setting as the schemas spell it."""
    return re.sub(r"[\s-]+", "_", text.strip().casefold())


def read_sheet(path: StrPath, columns: Collection[str]) -> Sheet | None:
    """None if the file is blank. The header is the line that names the most of `columns`."""
    lines = read_text(path).split("\n")
    # Of two that name as many, the one that is no comment wins, and then the first.
    _, _, back, _, delimiter = max(
        (
            len(set(_names(line, delimiter, columns)) & set(columns)),
            not _COMMENT.match(line),
            -number,
            -rank,
            delimiter,
        )
        for number, line in enumerate(lines[:_LINES_BEFORE_HEADER])
        for rank, delimiter in enumerate(_DELIMITERS)
    )
    start = -back
    names = _names(lines[start], delimiter, columns)
    if not set(names) & set(columns):
        if all(_COMMENT.match(line) or not line.strip(_DELIMITERS + " ") for line in lines):
            return None
        remedy = f"Name the columns ({', '.join(columns)}), separated by tabs, commas or semicolons"
        raise InputError(path, f"no line is a header. {remedy}")
    above = [
        Row(number, [cell.strip('" ') for cell in line.split(delimiter)])
        for number, line in enumerate(lines[:start], 1)
        if not _COMMENT.match(line)
    ]
    rows = _rows(
        path, lines[start + 1 :], start + 2, delimiter, has_comments=not is_free_text(names[0])
    )
    return Sheet(Row(start + 1, names), list(rows), above)


def is_free_text(column: str) -> bool:
    """Whether the column is for people alone, so that a # in it means nothing."""
    return column == "notes" or column.startswith("#")


def _names(line: str, delimiter: str, columns: Collection[str]) -> list[str]:
    cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
    names = [as_key(cell) for cell in cells]
    if names and names[0].removeprefix("#") in columns:  # many tools start a header with #
        names[0] = names[0].removeprefix("#")
    return names


def _rows(
    path: StrPath, lines: list[str], first: int, delimiter: str, *, has_comments: bool
) -> Iterator[Row]:
    numbered = enumerate(lines, first)
    for number, line in numbered:
        if has_comments and _COMMENT.match(line):
            continue
        # A quoted cell draws in more lines. The last shows a quote that is never closed.
        rest = chain((f"{more}\n" for _, more in numbered), [delimiter])
        try:
            cells = next(
                csv.reader(chain([f"{line}\n"], rest), delimiter=delimiter, skipinitialspace=True)
            )
        except csv.Error:
            raise InputError(path, _OPEN_QUOTE, number) from None
        if any(delimiter in cell.partition("\n")[2] for cell in cells):
            raise InputError(path, _OPEN_QUOTE, number)
        if any(trimmed := [cell.strip() for cell in cells]):
            yield Row(number, trimmed)
