"""The rows of a sheet, checked against its schema."""

import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spantig.base.errors import InputError
from spantig.base.wording import suggestion
from spantig.formats.read_files import find_files, is_pattern, split_mates
from spantig.formats.sheets import Row, is_free_text, read_sheet
from spantig.formats.streams import may_hold_sequences
from spantig.ncbi.accessions import parse_accessions
from spantig.project.faults import Faults, Place
from spantig.project.schemas import Schema, conform, load_schema


@dataclass(frozen=True)
class Entry:
    """`values` has every column of the schema, and `filled` names the cells that were not empty."""

    place: Place
    values: dict[str, Any]
    filled: frozenset[str]

    def __getitem__(self, column: str) -> Any:  # noqa: ANN401
        return self.values[column]


def load_entries(kind: str, path: str | None, faults: Faults) -> list[Entry] | None:
    """None if the sheet cannot be understood."""
    schema = load_schema(kind)
    try:
        sheet = read_sheet(os.path.expanduser(path), schema["properties"]) if path else None  # noqa: PTH111
    except InputError as error:
        faults.add(Place(str(path), error.line), error.problem)
        return None
    if path is None or sheet is None:
        return []
    if not _check_header(Place(path, sheet.header.line), sheet.header.cells, schema, faults):
        return None
    for row in sheet.above:
        if any(os.path.isfile(cell) or parse_accessions(cell) for cell in row.cells):  # noqa: PTH113
            faults.add(Place(path, row.line), "this row is above the header. Move it below")
    entries = (
        _entry(Place(path, row.line), sheet.header, row, schema, faults) for row in sheet.rows
    )
    return [entry for entry in entries if entry]


def checked_file(path: str, column: str, place: Place, faults: Faults, *, sequences: bool) -> str:
    """The path as Snakemake should get it."""
    file = Path(os.path.expanduser(path))  # noqa: PTH111
    if problem := _file_problem(file):
        faults.add(place, f"{column} {path!r} {problem}")
    elif sequences and not may_hold_sequences(file):
        faults.add(place, f"{column} {path!r} is not FASTA, FASTQ, GenBank or BAM. Check the path")
    return str(file)


def checked_reads(path: str, column: str, place: Place, faults: Faults) -> str:
    """A file, a folder or a pattern. What it holds is for its own sample's job to find out."""
    source = Path(os.path.expanduser(path))  # noqa: PTH111
    if (_has_braces(path) or not is_pattern(str(source))) and (problem := _path_problem(source)):
        faults.add(place, f"{column} {path!r} {problem}")
    return str(source)


def watched_files(source: str | None, paired: bool) -> list[str]:
    """Those that Snakemake can take as inputs. The job that reads the source sees any other."""
    try:
        files = find_files(source) if source else []
    except InputError:
        return []
    if not paired:  # as the reader does
        files = split_mates(files)[0] or files
    readable = (file for file in files if os.path.isfile(file) and os.access(file, os.R_OK))  # noqa: PTH113
    return [file for file in readable if not _has_braces(file)]


def _has_braces(path: str) -> bool:
    return "{" in path or "}" in path


def _path_problem(path: Path) -> str | None:
    if _has_braces(str(path)):
        return "has braces, which Snakemake takes for a wildcard. Rename the file, or link to it"
    if not os.path.exists(path):  # noqa: PTH110
        return "does not exist. Give a path relative to the project folder, or leave the cell empty"
    return None if path.is_file() or path.is_dir() else "is not a file. Name a file or a folder"


def _file_problem(file: Path) -> str | None:
    if problem := _path_problem(file):
        return problem
    if not file.is_file():
        return "is not a file. Name one file"
    if not os.access(file, os.R_OK):
        return "cannot be read. Check its permissions"
    return None if file.stat().st_size else "is empty. Check the step that wrote it"


def _check_header(place: Place, names: list[str], schema: Schema, faults: Faults) -> bool:
    """Whether the rows can be checked. A column whose name starts with # is the user's own."""
    known, usable = schema["properties"], True
    for name, count in Counter(name for name in names if name and name[0] != "#").items():
        if name not in known:
            remedy = (
                f"{suggestion(name, known)} To keep a column of your own, start its name with #."
            )
            faults.add(place, f"{name!r} is not a column. {remedy}")
        elif count > 1:
            faults.add(place, f"{count} columns are called {name!r}. Keep one")
    for name in schema["required"]:
        if name not in names:
            faults.add(
                place, f"the column {name!r} is missing. Add it, with {known[name]['description']}"
            )
            usable = False
    return usable


def _entry(place: Place, header: Row, row: Row, schema: Schema, faults: Faults) -> Entry | None:
    if row.cells[0].startswith("#") and not is_free_text(header.cells[0]):
        remedy = "Rename it, or put a space after the # to skip the row"
        faults.add(place, f"{row.cells[0]!r} starts with #. {remedy}")
        return None
    names = header.cells + [""] * len(row.cells)
    if stray := [cell for name, cell in zip(names, row.cells, strict=False) if cell and not name]:
        faults.add(place, f"{stray[0]!r} is under no column. Check the row's separators")
    given = {
        name: cell
        for name, cell in zip(names, row.cells, strict=False)
        if cell and name in schema["properties"]
    }
    values, problems = conform(given, schema)
    for _, problem in problems:
        faults.add(place, problem)
    for column, own in schema["properties"].items():
        if own.get("format") == "reads" and values[column]:
            values[column] = checked_reads(values[column], column, place, faults)
        elif own.get("format") in ("file", "sequences") and values[column]:
            sequences = own["format"] == "sequences"
            values[column] = checked_file(
                values[column], column, place, faults, sequences=sequences
            )
    return Entry(place, values, frozenset(given)) if values["sample"] else None
