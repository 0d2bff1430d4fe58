"""Writing AGP 2.1, which says how scaffolds are made of contigs."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

UNKNOWN_GAP = 100  # the only length that a gap of type U may have
_UNCHANGED = "_unchanged"


class Component(NamedTuple):
    """Bases from `start` to `end` of a contig. An orientation of ? is spelt as + is."""

    contig: str
    start: int
    end: int
    orientation: str


class SizedGap(NamedTuple):
    length: int
    has_pairs: bool  # that span it


Row = Component | SizedGap | int


def write_agp(path: Path, scaffolds: Iterable[tuple[str, list[Row]]]) -> None:
    """A genetic map spans each gap. A number stands for one of unknown size.

    Names and orientations follow the checks of NCBI's agp_validate.
    """
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write("##agp-version\t2.1\n")
        for name, parts in _objects(dict(scaffolds)):
            at = 0
            for number, part in enumerate(parts, 1):
                if isinstance(part, int):
                    size = part
                    cells = ["U" if size == UNKNOWN_GAP else "N", size, "scaffold", "yes", "map"]
                elif isinstance(part, SizedGap):
                    size, evidence = part.length, "map" + ";paired-ends" * part.has_pairs
                    cells = ["N", size, "scaffold", "yes", evidence]
                else:
                    size = part.end - part.start
                    # A lone component has nothing to be oriented against.
                    sign = "+" if len(parts) == 1 and part.orientation == "?" else part.orientation
                    cells = ["W", part.contig, part.start + 1, part.end, sign]
                print(name, at + 1, at + size, number, *cells, sep="\t", file=file)
                at += size


def _objects(
    scaffolds: dict[str, list[Row]],
) -> Iterator[tuple[str, list[Row]]]:
    """No object may have a component's name, which an unchanged contig keeps in the FASTA file."""
    contigs = {
        part.contig for parts in scaffolds.values() for part in parts if isinstance(part, Component)
    }
    taken = contigs | scaffolds.keys()
    for name, parts in scaffolds.items():
        if name in contigs:
            while name in taken:
                name += _UNCHANGED
            taken.add(name)
        yield name, parts
