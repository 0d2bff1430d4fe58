"""PAF, minimap2's table of alignments."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from spantig.base.errors import InputError

_CIGAR_STEP = re.compile(r"(\d+)([MID])")


class PafRecord(NamedTuple):
    query: str
    query_length: int
    query_start: int
    query_end: int
    strand: str
    target: str
    target_length: int
    target_start: int
    target_end: int
    matches: int
    columns: int
    primary: bool
    cigar: str

    def steps(self) -> list[tuple[int, str]]:
        """The CIGAR's (length, operation) pairs, in the order of the target."""
        return [(int(length), step) for length, step in _CIGAR_STEP.findall(self.cigar)]


def write_paf(path: Path, records: Iterable[PafRecord]) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for *fields, primary, cigar in records:
            tags = ["tp:A:P" if primary else "tp:A:S", f"cg:Z:{cigar}"]
            print(*fields, 255, *tags, sep="\t", file=file)  # 255: no mapping quality


def read_paf(path: Path) -> Iterator[PafRecord]:
    with path.open(encoding="utf-8", newline="\n") as file:
        for number, line in enumerate(file, 1):
            try:
                yield _parse(line.rstrip("\n").split("\t"))
            except (ValueError, LookupError):
                problem = "this is not a PAF line with a CIGAR. Make the alignment again"
                raise InputError(path, problem, number) from None


def _parse(fields: list[str]) -> PafRecord:
    tags = {field[:2]: field[5:] for field in fields[12:]}
    return PafRecord(
        query=fields[0],
        query_length=int(fields[1]),
        query_start=int(fields[2]),
        query_end=int(fields[3]),
        strand=fields[4],
        target=fields[5],
        target_length=int(fields[6]),
        target_start=int(fields[7]),
        target_end=int(fields[8]),
        matches=int(fields[9]),
        columns=int(fields[10]),
        primary=tags["tp"] in "PI",
        cigar=tags["cg"],
    )
