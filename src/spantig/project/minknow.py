"""A run's folder as MinKNOW leaves it, by Oxford Nanopore's output specifications."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spantig.formats.read_files import PASSED, entries_of, holds_barcodes, is_set_aside
from spantig.formats.sheets import read_sheet

# FLOWCELL_pass_[ALIAS_]PROTOCOL_RUN_BATCH. Older versions have one of the two ids.
BATCH_FILE = re.compile(r"[A-Z0-9_-]+?_pass_(?:(?P<alias>.+?)_)??(?:[0-9a-f]{8}_){1,2}\d+\.")
KINDS = "nanopore|ont|minion|pacbio|hifi|long|illumina|short"  # of reads, in people's names
_KIND = re.compile(rf"({KINDS})([ _-]?reads)?", re.IGNORECASE)
_SHEET = re.compile(r"sample[_ -]?sheet.*\.(csv|tsv|txt)", re.IGNORECASE)
_COLUMNS = ("barcode", "alias", "type", "flow_cell_id", "sample_id", "experiment_id", "kit")
_MAX_DEPTH = 3  # experiment, sample, run


class Run(NamedTuple):
    """`roots` hold its reads, or a folder of them for each sample, and maybe `other_runs`."""

    folder: Path
    roots: list[Path]
    other_runs: frozenset[Path] = frozenset()


class Barcode(NamedTuple):
    """A row of the sample sheet. `name` is empty in a run without barcodes."""

    name: str
    alias: str
    kind: str


def find_runs(folder: Path) -> list[Run]:
    """What lies outside MinKNOW's folders is one more run, which may hold nothing."""
    if PASSED.fullmatch(folder.name):
        return [Run(folder.parent, [folder])]
    runs = list(_runs_below(folder, _MAX_DEPTH))
    if any(run.folder == folder for run in runs):
        return runs
    return [*runs, Run(folder, [folder], frozenset(run.folder for run in runs))]


def find_sheet(run: Run) -> Path | None:
    """The last by name, which has the date in it."""
    places = dict.fromkeys([*run.roots, run.folder])
    found = (own for place in places for own in entries_of(place)[::-1])
    return next((own for own in found if _SHEET.fullmatch(own.name) and own.is_file()), None)


def read_barcodes(path: Path, paths_of_run: str) -> list[Barcode]:
    """A sheet may serve several flow cells, and `paths_of_run` is text that names this one."""
    if not (sheet := read_sheet(path, _COLUMNS)):
        return []
    blank = dict.fromkeys(_COLUMNS, "")
    rows = [blank | dict(zip(sheet.header.cells, row.cells, strict=False)) for row in sheet.rows]
    rows = [row for row in rows if row["flow_cell_id"] in paths_of_run] or rows
    return [
        Barcode(
            barcode_name(row["barcode"]),
            row["alias"] if row["barcode"] else row["alias"] or row["sample_id"],
            "" if row["type"] in ("na", "test_sample") else row["type"].replace("_", " "),
        )
        for row in rows
    ]


def barcode_name(text: str) -> str:
    """One spelling for barcode7, BC07 and NB07. Other text stays as it is."""
    number = re.fullmatch(r"(?:barcode|BC|NB|RB)?0*([0-9]{1,4})", text, re.IGNORECASE)
    return f"barcode{int(number[1]):02}" if number else text


def _runs_below(folder: Path, depth: int) -> Iterator[Run]:
    """FASTQ and BAM of one run hold the same reads."""
    folders = [own for own in entries_of(folder) if own.is_dir() and not is_set_aside(own.name)]
    passed = [own for own in folders if PASSED.fullmatch(own.name) and entries_of(own)]
    if passed:
        yield Run(folder, [own for own in passed if own.name.startswith("fastq")] or passed)
    elif len(kinds := [own for own in folders if _KIND.fullmatch(own.name)]) > 1:
        yield Run(folder, kinds)
        yield Run(folder, [folder], frozenset(kinds))
    elif holds_barcodes(folder):
        yield Run(folder, [folder])
    elif depth:
        for own in folders:
            yield from _runs_below(own, depth - 1)
