"""Joining walks into contigs, at the segments that occur only once."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spantig.formats.contig_graph import ContigGraph, Walk, mirrored


class Contig(NamedTuple):
    walk: Walk
    circular: bool = False

    def spell(self, graph: ContigGraph) -> bytes:
        text = graph.spell(self.walk)
        return text[
            : len(text) - self.circular * graph.successors[self.walk[-1]].get(self.walk[0], 0)
        ]


def stitch(pivots: Iterable[int], pieces: Iterable[Walk]) -> Iterator[Contig]:
    """Each pivot is a segment that is in one contig. No two pieces leave it by the same end."""
    left = dict.fromkeys(pivots)
    onward: dict[int, Walk] = {}
    for piece in pieces:
        strands = [strand for strand in (piece, mirrored(piece)) if strand[0] // 2 in left]
        onward |= {strand[0]: strand for strand in strands if len(strand) > 1}
        if not strands:
            yield Contig(piece)

    def follow(start: int) -> tuple[list[int], bool]:
        walk = [start]
        while piece := onward.get(walk[-1]):
            if piece[-1] == start:
                return [*walk, *piece[1:-1]], True
            if piece[-1] == walk[-1] ^ 1:  # a hairpin would lead back along the other strand
                break
            walk += piece[1:]
        return walk, False

    for pivot in list(left):
        if pivot in left:
            walk, circular = follow(2 * pivot)
            before = () if circular else mirrored(follow(2 * pivot + 1)[0][1:])
            for node in (*before, *walk):
                left.pop(node // 2, None)
            yield Contig((*before, *walk), circular)


def contig_graph(
    graph: ContigGraph, contigs: list[Contig], links: Iterable[tuple[int, int]]
) -> ContigGraph:
    """The contigs as segments, linked wherever one of `links` runs from one's end to a start."""
    starting: dict[int, list[int]] = {}
    joined = []
    for number, (walk, circular) in enumerate(contigs):
        if circular:
            joined.append((2 * number, 2 * number, graph.successors[walk[-1]][walk[0]]))
        else:
            starting.setdefault(walk[0], []).append(2 * number)
            starting.setdefault(walk[-1] ^ 1, []).append(2 * number + 1)
    for source, target in links:
        for first in starting.get(source ^ 1, ()):
            joined += [
                (first ^ 1, n, graph.successors[source][target]) for n in starting.get(target, ())
            ]
    names = [str(number) for number in range(1, len(contigs) + 1)]
    return ContigGraph.of(names, [graph.spell(contig.walk) for contig in contigs], joined)
