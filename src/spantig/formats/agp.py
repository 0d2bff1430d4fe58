"""Writing AGP 2.1, which says how scaffolds are made of contigs."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

_UNKNOWN_GAP = 100  # the only length that a gap of type U may have


class Component(NamedTuple):
    """Bases from `start` to `end` of a contig. An orientation of ? is spelt as + is."""

    contig: str
    start: int
    end: int
    orientation: str


def write_agp(path: Path, scaffolds: Iterable[tuple[str, list[Component | int]]]) -> None:
    """A number among a scaffold's parts is a gap that a genetic map spans."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write("##agp-version\t2.1\n")
        for name, parts in scaffolds:
            at = 0
            for number, part in enumerate(parts, 1):
                if isinstance(part, int):
                    size = part
                    cells = ["U" if size == _UNKNOWN_GAP else "N", size, "scaffold", "yes", "map"]
                else:
                    size = part.end - part.start
                    cells = ["W", part.contig, part.start + 1, part.end, part.orientation]
                print(name, at + 1, at + size, number, *cells, sep="\t", file=file)
                at += size
