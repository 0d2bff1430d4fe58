"""Writing BED6, for genome browsers."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple


class Feature(NamedTuple):
    record: str
    start: int
    end: int
    name: str
    strand: str
    score: int = 0


def write_bed(path: Path, features: Iterable[Feature], sizes: Mapping[str, int]) -> None:
    """Sorted, as indexers want it. A feature that crosses the origin of a circle gets two lines."""
    pieces = []
    for feature in features:
        size = sizes[feature.record]
        pieces.append(feature._replace(end=min(feature.end, size)))
        if feature.end > size:
            pieces.append(feature._replace(start=0, end=feature.end - size))
    with path.open("w", encoding="utf-8", newline="") as file:
        for record, start, end, name, strand, score in sorted(pieces):
            print(record, start, end, name, score, strand, sep="\t", file=file)
