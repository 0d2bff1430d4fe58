"""Writing GFA 1."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple


class Link(NamedTuple):
    """The end of `source` is the start of `target`, for `overlap` bases. Signs are + or -."""

    source: str
    source_sign: str
    target: str
    target_sign: str
    overlap: int

    def mirrored(self) -> "Link":
        flip = {"+": "-", "-": "+"}
        return Link(
            self.target, flip[self.target_sign], self.source, flip[self.source_sign], self.overlap
        )


def write_gfa(
    path: Path, segments: Iterable[tuple[str, bytes, float]], links: Iterable[Link]
) -> None:
    """Write (name, sequence, depth) segments. `DP` is the tag from which Bandage takes depth."""
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write("H\tVN:Z:1.0\n")
        for name, sequence, depth in segments:
            file.write(f"S\t{name}\t{sequence.decode()}\tLN:i:{len(sequence)}\tDP:f:{depth:.1f}\n")
        for link in links:
            file.write("L\t{}\t{}\t{}\t{}\t{}M\n".format(*link))
