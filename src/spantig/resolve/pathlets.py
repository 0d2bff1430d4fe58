"""The pathlets of a tangle, whose multiplicities are Piper's variables.

A joint is a shortest walk that no pair reaches over, and a pathlet runs from one joint to the
next. Unlike the thesis's, these read the same from either strand.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spantig.formats.contig_graph import END, ContigGraph, Walk, canonical_walk, mirrored
from spantig.resolve.evidence import Evidence
from spantig.resolve.tangles import Tangle
from spantig.resolve.thresholds import HARD_BOUND_MARGIN, MAX_BOUND_DISPERSION

_OPEN_END: Walk = (END,)


class Pathlet(NamedTuple):
    """`first` and `last` are the joints with which the walk starts and ends."""

    walk: Walk
    first: Walk
    last: Walk

    @property
    def added(self) -> Walk:
        return self.walk[len(self.first) :]

    def both_strands(self) -> tuple["Pathlet", "Pathlet"]:
        return self, Pathlet(mirrored(self.walk), mirrored(self.last), mirrored(self.first))

    def breaks(self, graph: ContigGraph) -> int:
        """How often a molecule ends here though the graph goes on."""
        walks = self.walk, mirrored(self.walk)
        return sum(walk[-1] == END and bool(graph.successors[walk[-2]]) for walk in walks)


def is_terminal(evidence: Evidence, joint: Walk) -> bool:
    return joint[0] == END or bool(evidence.anchors[joint[0] // 2])


def supported_walks(
    evidence: Evidence,
    tangle: Tangle,
    reach: int,
    known: tuple[Sequence[Walk], int],
    steps: int,
    *,
    strict: bool,
) -> list[Walk] | None:
    """The pathlets that meet the hard constraints. `known` has a shorter reach's, and that.

    If `strict`, a walk must also go wherever the pairs on its single-copy segments lead.
    """
    depths, margin = (
        evidence.depths,
        HARD_BOUND_MARGIN * min(MAX_BOUND_DISPERSION, evidence.dispersion),
    )
    limits = depths.low, margin, depths.max_copies, evidence.anchors, evidence.single_copy & strict
    found = evidence.placed.pathlets(*limits, tangle.ports, tangle.tips, reach, *known, steps)
    return None if found is None else list(map(tuple, found))


def condensed(
    evidence: Evidence, tangle: Tangle, walks: Iterable[Walk], reach: int, *, may_break: bool
) -> list[Pathlet]:
    """Each unbranched path of pathlets as one, in one of its directions.

    Molecules end at tips and anchors. With `may_break`, also wherever pathlets end or branch.
    """
    graph = evidence.graph
    found = {
        Pathlet(walk, _joint(graph, walk, reach), mirrored(_joint(graph, mirrored(walk), reach)))
        for walk in walks
        if may_break or walk[-1] != END or not graph.successors[walk[-2]]
    }
    found = {strand for pathlet in found for strand in pathlet.both_strands()}
    stops: set[Walk] = {(port,) for port in tangle.ports}
    if may_break:
        leaving = _by_first(found)
        joints = {pathlet.last for pathlet in found if not is_terminal(evidence, pathlet.last)}
        stops |= {j for j in joints if not len(leaving[j]) == len(leaving[mirrored(j)]) == 1}
    found |= {strand for j in stops for strand in Pathlet((*j, END), j, _OPEN_END).both_strands()}
    leaving = _by_first(found)
    _drop_dead_ends(evidence, leaving)

    def is_unbranched(joint: Walk) -> bool:
        unbranched = len(leaving[joint]) == len(leaving[mirrored(joint)]) == 1
        return unbranched and not is_terminal(evidence, joint)

    merged = []
    for head in [
        pathlet for first in list(leaving) if not is_unbranched(first) for pathlet in leaving[first]
    ]:
        walk, last = list(head.walk), head.last
        while is_unbranched(last):
            (following,) = leaving[last]
            walk += following.added
            last = following.last
        merged.append(Pathlet(tuple(walk), head.first, last))
    return sorted(pathlet for pathlet in merged if pathlet.walk == canonical_walk(pathlet.walk))


def _joint(graph: ContigGraph, walk: Walk, reach: int) -> Walk:
    """The one with which the walk starts."""
    span = 0
    for size, node in enumerate(walk, 1):
        if node == END:
            return walk[:size]
        span += graph.lengths[node // 2] - (
            graph.successors[walk[size - 2]][node] if size > 1 else 0
        )
        if span >= reach:
            return walk[:size]
    return walk


def _by_first(pathlets: Iterable[Pathlet]) -> defaultdict[Walk, set[Pathlet]]:
    leaving = defaultdict(set)
    for pathlet in pathlets:
        leaving[pathlet.first].add(pathlet)
    return leaving


def _drop_dead_ends(evidence: Evidence, leaving: defaultdict[Walk, set[Pathlet]]) -> None:
    waiting = [pathlet.first for group in leaving.values() for pathlet in group]
    while waiting:
        joint = waiting.pop()
        if not is_terminal(evidence, joint) and not leaving[mirrored(joint)]:
            for pathlet in list(leaving[joint]):
                for strand in pathlet.both_strands():
                    leaving[strand.first].discard(strand)
                waiting.append(pathlet.last)
