"""Making the reads of one copy of a repeat agree on their way through it.

A copy that lies halfway between two arms of a bubble sends its reads down both, and would pass
for two copies. Reads that come out of one single-copy unitig are of one copy, so most are right.
"""

from collections import Counter, defaultdict

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags
from spantig.consensus.thresholds import MAX_DETOUR_UNITIGS, MAX_LENGTH_DIFFERENCE, MIN_MAJORITY
from spantig.tiles.unitigs import UnitigGraph, mirrored, routes_of

Way = list[int]


def reconcile(draft: _core.Draft, graph: UnitigGraph, overlap: int) -> None:
    single = ~graph.may_repeat() & (graph.length > 2 * overlap)
    routes = routes_of(draft)
    ways, holding = dict(routes), defaultdict(set)
    for route, way in ways.items():
        for unitig in filter(single.__getitem__, way):
            holding[unitig // 2].add(route)

    commons = {}
    agreed: dict[int, list[Way]] = defaultdict(list)
    for anchor in np.flatnonzero(single).tolist():
        turned = {route: anchor not in ways[route] for route in sorted(holding[anchor // 2])}
        own = {
            route: mirrored(ways[route]) if turn else ways[route] for route, turn in turned.items()
        }
        common, _ = commons[anchor] = _follow_the_most(anchor, own, single, graph, overlap)
        ways.update({route: mirrored(way) if turned[route] else way for route, way in own.items()})
        for way in (common, mirrored(common)):
            for first, unitig in enumerate(way):
                agreed[unitig].append(way[first:])

    for route, way in ways.items():
        if not single[way].any():
            way = _nearest(way, agreed[way[0]], graph, overlap)
        if way != routes[route]:
            draft.reroute(route, np.array(way))
        first = len(way) - _agreeing(mirrored(way), commons, single, graph, overlap)
        last = _agreeing(way, commons, single, graph, overlap)
        if first < last and last - first < len(way):
            draft.shorten(route, first, last)


def _agreeing(
    way: Way,
    commons: dict[int, tuple[Way, list[float]]],
    single: Flags,
    graph: UnitigGraph,
    overlap: int,
) -> int:
    """How many unitigs to keep, if the read strays from the rest of its copy near its end."""
    anchor = max((i for i, unitig in enumerate(way) if single[unitig]), default=len(way) - 1)
    common, shares = commons.get(way[anchor], ([], []))
    for step, (ours, theirs) in enumerate(zip(way[anchor:], common, strict=False)):
        if ours != theirs:
            is_short = graph.length[way[anchor + step : -1]].sum() <= 2 * overlap
            return anchor + step if is_short and shares[step] >= MIN_MAJORITY else len(way)
    return len(way)


def _follow_the_most(
    anchor: int, ways: dict[int, Way], single: Flags, graph: UnitigGraph, overlap: int
) -> tuple[Way, list[float]]:
    """The way on from an anchor, and each step's share of the votes.

    A read that leaves it and soon comes back is changed to follow it.
    """
    common, shares = [anchor], [1.0]
    # Where each read last agreed: in its own way, and in the common one.
    last = {route: (way.index(anchor), 0) for route, way in ways.items() if way.count(anchor) == 1}
    while len(common) == 1 or not single[common[-1]]:
        level = (
            ways[r][at + 1 : at + 2] for r, (at, step) in last.items() if step == len(common) - 1
        )
        if not (votes := Counter(unitig for ahead in level for unitig in ahead)):
            break
        common.append(chosen := max(votes, key=lambda unitig: (votes[unitig], -unitig)))
        shares.append(votes[chosen] / votes.total())
        for route, (at, step) in last.items():
            way = ways[route]
            if chosen not in (ahead := way[at + 1 : at + 1 + MAX_DETOUR_UNITIGS]):
                continue
            detour, straight = ahead[: ahead.index(chosen)], common[step + 1 : -1]
            if detour == straight or _are_alike(detour, straight, graph, overlap):
                ways[route] = way[: at + 1] + straight + way[at + 1 + len(detour) :]
                last[route] = at + 1 + len(straight), len(common) - 1
    return common, shares


def _are_alike(ours: Way, theirs: Way, graph: UnitigGraph, overlap: int) -> bool:
    """Two short ways that a read could mistake. One more turn of a loop is no such mistake."""
    a, b = (int(graph.length[way].sum()) for way in (ours, theirs))
    return (
        bool(ours and theirs)
        and max(a, b) <= 2 * overlap
        and abs(a - b) <= max(a, b) * MAX_LENGTH_DIFFERENCE
    )


def _nearest(way: Way, agreed: list[Way], graph: UnitigGraph, overlap: int) -> Way:
    """For a read inside a repeat: the agreed way between its ends, if it differs by one detour."""
    if any(other[: len(way)] == way for other in agreed):
        return way
    for other in agreed:
        if way[-1] in other[1:]:
            other = other[: other.index(way[-1], 1) + 1]
            ours, theirs = ([c for c in a if c not in b] for a, b in ((way, other), (other, way)))
            if len(ours) == 1 and _are_alike(ours, theirs, graph, overlap):
                return other
    return way
