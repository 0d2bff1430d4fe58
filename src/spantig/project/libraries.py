"""The sheets that list a sample's files: long reads, pairs, assemblies and progeny."""

from collections.abc import Callable, Iterable
from pathlib import Path

from spantig.project.faults import Faults
from spantig.project.model import PAIRS, GivenAssembly, Library, Progeny, ReadSet
from spantig.project.names import Folders, names_of_files, tidy
from spantig.project.platforms import LONG
from spantig.project.rows import Entry, watched_files

_OF_PAIRS = ("orientation", "insert_size", "insert_sd")


def read_libraries(
    long: list[Entry], pairs: list[Entry], folders: Folders, faults: Faults
) -> tuple[dict[str, Library], dict[str, ReadSet]]:
    """Each long library is a read set, and all pair libraries together are one."""
    libraries, read_sets = {}, {}
    for name, rows in _grouped(long, lambda row: row["library"] or row["platform"] or LONG).items():
        folder = folders.claim(name, rows[0].place)
        _check_agreement(name, rows, ["platform"], faults)
        libraries[folder] = _library(name, rows, [[row["reads"]] for row in rows], False, faults)
        read_sets[folder] = ReadSet(f"{name} reads", rows[0]["platform"] or LONG, [folder])
    for name, rows in _grouped(pairs, lambda row: row["library"] or PAIRS).items():
        folder = PAIRS if name == PAIRS else folders.claim(name, rows[0].place)
        _check_agreement(name, rows, _OF_PAIRS, faults)
        files = [_files_of(row, [("r1", "r2"), ("interleaved",)], faults) for row in rows]
        libraries[folder] = _library(name, rows, files, True, faults)
        read_sets.setdefault(PAIRS, ReadSet("paired reads", PAIRS)).libraries.append(folder)
    return libraries, read_sets


def given_assemblies(rows: list[Entry], faults: Faults) -> dict[str, GivenAssembly]:
    rows = [row for row in rows if row["assembly"]]
    folders, assemblies = Folders(faults), {}
    for row, default in zip(rows, names_of_files([row["assembly"] for row in rows]), strict=True):
        name = tidy(row["name"] or default)
        assemblies[folders.claim(name, row.place)] = GivenAssembly(
            name, row["assembly"], row["polish"]
        )
    return assemblies


def read_progeny(entries: list[Entry], faults: Faults) -> dict[str, Progeny]:
    folders, progeny = Folders(faults), {}
    forms = [("r1", "r2"), ("r1",), ("interleaved",), ("alignments",)]
    for name, rows in _grouped(entries, lambda row: row["progeny"]).items():
        files = [_files_of(row, forms, faults) for row in rows]
        kinds = [_kind_of_progeny(row) for row in rows]
        for row, kind in zip(rows[1:], kinds[1:], strict=True):
            if kind != kinds[0] or kind == "alignments":
                problem = f"{name!r} has {kinds[0]} on line {rows[0].place.line}"
                faults.add(
                    row.place, f"{problem}. Give one file of alignments, or reads of one kind"
                )
        aligned = rows[0]["alignments"]
        reads = None if aligned else _library(name, rows, files, kinds[0] == "pairs", faults)
        progeny[folders.claim(name, rows[0].place)] = Progeny(name, reads, aligned)
    return progeny


def _kind_of_progeny(row: Entry) -> str:
    if row["alignments"]:
        return "alignments"
    return "pairs" if row["r2"] or row["interleaved"] else "single reads"


def _grouped(rows: list[Entry], name_of: Callable[[Entry], str | None]) -> dict[str, list[Entry]]:
    """Rows with one name are lanes or runs of one library."""
    groups: dict[str, list[Entry]] = {}
    for row in rows:
        if name := name_of(row):
            groups.setdefault(tidy(name), []).append(row)
    return groups


def _check_agreement(name: str, rows: list[Entry], columns: Iterable[str], faults: Faults) -> None:
    for column in columns:
        for row in rows[1:]:
            if row[column] != rows[0][column]:
                problem = f"the library {name!r} has another {column} on line {rows[0].place.line}"
                faults.add(row.place, f"{problem}. Make them agree, or name the libraries apart")


def _files_of(row: Entry, forms: list[tuple[str, ...]], faults: Faults) -> list[str]:
    columns = tuple(column for column in dict.fromkeys(sum(forms, ())) if column in row.filled)
    if columns not in forms:
        choices = "; or ".join(" and ".join(form) for form in forms)
        faults.add(row.place, f"the row has {' and '.join(columns) or 'no file'}. Give {choices}")
    return [row[column] for column in columns]


def _library(
    name: str, rows: list[Entry], files: list[list[str]], paired: bool, faults: Faults
) -> Library:
    # Reads that count twice would mislead the assembler about depth.
    seen = set()
    for row, mates in zip(rows, files, strict=True):
        for path in filter(None, mates):
            if Path(path).resolve() in seen:
                faults.add(row.place, f"{path!r} is in {name!r} twice. Give each file once")
            seen.add(Path(path).resolve())
    found = [file for mates in files for path in mates for file in watched_files(path, paired)]
    described = {column: rows[0][column] for column in _OF_PAIRS if column in rows[0].values}
    return Library(name, files, paired, **described, found=list(dict.fromkeys(found)))
