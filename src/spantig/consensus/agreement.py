"""Making the reads of one copy of a repeat agree on their path through it.

A copy that lies halfway between two arms of a bubble sends its reads down both, and would pass
for two copies. Reads that come out of one single-copy unitig are of one copy, so most are right.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache

import edlib
import numpy as np

from spantig import _core
from spantig.base.arrays import Flags
from spantig.base.dna import reverse_complement
from spantig.consensus.thresholds import MAX_DETOUR_UNITIGS, MAX_PATH_DIFFERENCE, MIN_MAJORITY
from spantig.tiles.settings import Settings
from spantig.tiles.unitigs import UnitigGraph, mirrored, routes_of

Walk = list[int]
AreAlike = Callable[[Walk, Walk], bool]


def reconcile(draft: _core.Draft, graph: UnitigGraph, settings: Settings) -> None:
    overlap, are_alike = settings.overlap, _likeness(draft, graph, settings)
    single = ~graph.may_repeat() & (graph.length > 2 * overlap)
    routes = routes_of(draft)
    paths, holding = dict(routes), defaultdict(set)
    for route, path in paths.items():
        for unitig in filter(single.__getitem__, path):
            holding[unitig // 2].add(route)

    commons = {}
    agreed: dict[int, list[Walk]] = defaultdict(list)
    for anchor in np.flatnonzero(single).tolist():
        turned = {route: anchor not in paths[route] for route in sorted(holding[anchor // 2])}
        own = {
            route: mirrored(paths[route]) if turn else paths[route]
            for route, turn in turned.items()
        }
        common, _ = commons[anchor] = _follow_majority(anchor, own, single, are_alike)
        paths.update(
            {route: mirrored(path) if turned[route] else path for route, path in own.items()}
        )
        for path in (common, mirrored(common)):
            for first, unitig in enumerate(path):
                agreed[unitig].append(path[first:])

    for route, path in paths.items():
        if not single[path].any():
            path = _nearest(path, agreed[path[0]], are_alike)
        if path != routes[route]:
            draft.reroute(route, np.array(path))
        first = len(path) - _agreeing(mirrored(path), commons, single, graph, overlap)
        last = _agreeing(path, commons, single, graph, overlap)
        if first < last and last - first < len(path):
            draft.shorten(route, first, last)


def _agreeing(
    path: Walk,
    commons: dict[int, tuple[Walk, list[float]]],
    single: Flags,
    graph: UnitigGraph,
    overlap: int,
) -> int:
    """How many unitigs to keep, if the read strays from the rest of its copy near its end."""
    anchor = max((i for i, unitig in enumerate(path) if single[unitig]), default=len(path) - 1)
    common, shares = commons.get(path[anchor], ([], []))
    for step, (ours, theirs) in enumerate(zip(path[anchor:], common, strict=False)):
        if ours != theirs:
            is_short = graph.length[path[anchor + step : -1]].sum() <= 2 * overlap
            return anchor + step if is_short and shares[step] >= MIN_MAJORITY else len(path)
    return len(path)


def _follow_majority(
    anchor: int, paths: dict[int, Walk], single: Flags, are_alike: AreAlike
) -> tuple[Walk, list[float]]:
    """The common path from an anchor, and each step's share of the votes.

    A read that leaves it and soon comes back is changed to follow it.
    """
    common, shares = [anchor], [1.0]
    # Where each read last agreed: in its own path, and in the common one.
    last = {
        route: (path.index(anchor), 0) for route, path in paths.items() if path.count(anchor) == 1
    }
    while len(common) == 1 or not single[common[-1]]:
        level = (
            paths[r][at + 1 : at + 2] for r, (at, step) in last.items() if step == len(common) - 1
        )
        if not (votes := Counter(unitig for ahead in level for unitig in ahead)):
            break
        common.append(chosen := max(votes, key=lambda unitig: (votes[unitig], -unitig)))
        shares.append(votes[chosen] / votes.total())
        for route, (at, step) in last.items():
            path = paths[route]
            if chosen not in (ahead := path[at + 1 : at + 1 + MAX_DETOUR_UNITIGS]):
                continue
            detour, straight = ahead[: ahead.index(chosen)], common[step + 1 : -1]
            if detour == straight or are_alike(detour, straight):
                paths[route] = path[: at + 1] + straight + path[at + 1 + len(detour) :]
                last[route] = at + 1 + len(straight), len(common) - 1
    return common, shares


def _likeness(draft: _core.Draft, graph: UnitigGraph, settings: Settings) -> AreAlike:
    """Whether a read could mistake two short paths. One more turn of a loop is no such mistake.

    Nor are paths of unlike bases. Reads that take both are of two copies, whatever depth says.
    """
    sequences = cache(draft.sequences)

    def spell(path: tuple[int, ...]) -> bytes:
        texts = ((sequences()[unitig // 2], unitig % 2) for unitig in path)
        return b"".join(reverse_complement(text) if turned else text for text, turned in texts)

    @cache
    def compare(ours: tuple[int, ...], theirs: tuple[int, ...]) -> bool:
        shorter, longer = sorted(int(graph.length[list(path)].sum()) for path in (ours, theirs))
        allowed = longer * MAX_PATH_DIFFERENCE
        if not shorter or longer > 2 * settings.overlap or longer - shorter > allowed:
            return False
        # An alignment runs through so many edits in a row, and a copy may lie so far from each.
        allowed = max(allowed, 2 * settings.for_raw.drop)
        return bool(edlib.align(spell(ours), spell(theirs))["editDistance"] <= allowed)

    return lambda ours, theirs: compare(tuple(ours), tuple(theirs))


def _nearest(path: Walk, agreed: list[Walk], are_alike: AreAlike) -> Walk:
    """For a read inside a repeat: the agreed path between its ends, if it differs by one detour."""
    if any(other[: len(path)] == path for other in agreed):
        return path
    for other in agreed:
        if path[-1] in other[1:]:
            other = other[: other.index(path[-1], 1) + 1]
            ours, theirs = ([c for c in a if c not in b] for a, b in ((path, other), (other, path)))
            if len(ours) == 1 and are_alike(ours, theirs):
                return other
    return path
