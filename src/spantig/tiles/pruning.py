"""Clearing from a tile graph the branches that errors, adapters and chimeras made."""

import heapq
from itertools import pairwise

import networkx as nx
import numpy as np

from spantig import _core
from spantig.tiles.settings import Settings
from spantig.tiles.thresholds import (
    LONG_FLANKS,
    MAX_BUBBLE_OVERLAPS,
    MAX_COPIES_LONG_FLANKS,
    MAX_COPIES_SHORT_FLANKS,
    MAX_DETOUR_OVERLAPS,
    MAX_DETOUR_UNITIGS,
    MAX_SKIPPED_UNITIGS,
    MIN_JUMPING_READS,
    MIN_OWN_TIP_TILES,
    MIN_SUPPORT,
    MIN_TWO_LETTER_OVERLAPS,
    OWN_TIP_SHARE,
    STRAY_DEPTH_SHARE,
    VERY_WEAK_SHARE,
    WEAK_SHARE,
)
from spantig.tiles.unitigs import UnitigGraph


def clip_tips(tiling: _core.Tiling, settings: Settings) -> None:
    """Where two unitigs grew past each other's ends, the tips would draw reads from the join."""
    graph, longest, tips = UnitigGraph.of(tiling, settings.read_length), settings.longest_tip, []
    for tip in np.argsort(graph.length, kind="stable")[: (graph.length <= longest).sum()].tolist():
        if not graph.leaving[tip] and len(graph.leaving[tip ^ 1]) == 1:
            source = next(iter(graph.leaving[tip ^ 1])) ^ 1
            if len(graph.leaving[source]) > 1:
                graph.cut(source, tip)
                tips.append(tip)
    tiling.remove(np.array(tips, np.int64), np.zeros((0, 3), np.int64))


def prune(tiling: _core.Tiling, settings: Settings) -> None:
    """A branch goes only if reads have a better path at each end, so pruning opens no gap."""
    tiling.drop_unsupported(MIN_SUPPORT)
    while len((graph := UnitigGraph.of(tiling, settings.read_length)).length):
        for last in (False, True):
            links, unitigs = (
                _weak_links(graph, settings, last),
                _weak_unitigs(graph, settings, last),
            )
            if links or unitigs:
                break
        else:
            return
        tiling.remove(np.array(unitigs, np.int64), np.array(links, np.int64).reshape(-1, 3))


def _weak_links(graph: UnitigGraph, settings: Settings, last: bool) -> list[tuple[int, int, int]]:
    links = [(n, source, to) for source, own in graph.leaving.items() for to, n in own.items()]
    weak = []
    for support, source, target in sorted(links):
        if target in graph.leaving[source] and _may_go(graph, [source, target], settings, last):
            graph.cut(source, target)
            weak.append((source, target, support))
    return weak


def _weak_unitigs(graph: UnitigGraph, settings: Settings, last: bool) -> list[int]:
    weak, short = [], MAX_BUBBLE_OVERLAPS * settings.overlap
    for unitig in (2 * np.argsort((graph.length * graph.depth)[::2], kind="stable")).tolist():
        before, after = [n ^ 1 for n in graph.leaving[unitig ^ 1]], list(graph.leaving[unitig])
        length, path = graph.length[unitig], [*before, unitig, *after]
        is_stray = graph.depth[unitig] <= STRAY_DEPTH_SHARE * graph.usual_depth and not (
            before and after
        )
        if len(before) > 1 or len(after) > 1 or {unitig, unitig ^ 1} & {*before, *after}:
            doomed = False
        elif before and after:
            # The loop inside an inverted repeat has its own mirror image for a rival.
            is_arm = length <= short and before[0] != after[0] ^ 1
            doomed = is_arm and _may_go(graph, path, settings, last)
        elif before or after:
            source, tip = (after[0] ^ 1, unitig ^ 1) if after else path
            rival, support = graph.rival(source, tip), graph.leaving[source][tip]
            is_weak = length <= short and _is_weak(support, rival, graph.single[unitig])
            # Reads leave a mere copy of its rival for the longer path. This one has its own.
            is_own = length > MIN_OWN_TIP_TILES * settings.tile and support > OWN_TIP_SHARE * rival
            is_slight = length <= settings.longest_tip or is_stray
            doomed = rival > 0 and (is_weak or (is_slight and not is_own))
        else:
            doomed = is_stray
        # Junk reads of two letters align with each other, and so make components of their own.
        if graph.component_length[unitig] < settings.overlap * (
            MIN_TWO_LETTER_OVERLAPS if graph.is_two_lettered[unitig] else 1
        ):
            weak.append(unitig)
        elif doomed:
            weak.append(unitig)
            for source, target in pairwise(path):
                graph.cut(source, target)
    return weak


def _is_weak(support: int, rival: int, single: float) -> bool:
    return support <= WEAK_SHARE * min(rival, single) or support <= VERY_WEAK_SHARE * rival


def _may_go(graph: UnitigGraph, path: list[int], settings: Settings, last: bool) -> bool:
    """Long jumps that several reads make wait until the graph shows what they jump over."""
    if not _is_needless(graph, path, settings):
        return False
    support = graph.leaving[path[0]][path[1]]
    is_jump = support >= MIN_JUMPING_READS and not _has_detour(
        graph, path, MAX_DETOUR_OVERLAPS * settings.overlap
    )
    return not is_jump or (last and not _skips_loop(graph, path))


def _skips_loop(graph: UnitigGraph, path: list[int]) -> bool:
    """Whether the other paths go through a cycle. That some cells lack it tells a prophage, which
    replicates as a circle, from a tandem array."""
    inside: nx.DiGraph[int] = nx.DiGraph()
    ahead = [unitig for unitig in graph.leaving[path[0]] if unitig not in path[1:]]
    while ahead and len(inside) <= MAX_SKIPPED_UNITIGS and path[0] not in inside:
        following = graph.leaving[unitig := ahead.pop()].keys() - {path[-1]}
        ahead += following - set(inside)
        inside.add_edges_from((unitig, other) for other in following)
    return not ahead and path[0] not in inside and not nx.is_directed_acyclic_graph(inside)


def _is_needless(graph: UnitigGraph, path: list[int], settings: Settings) -> bool:
    """Whether a path is weak, or the lesser arm of a single copy."""
    first, last = path[0], path[-1]
    support = min(graph.leaving[source][target] for source, target in pairwise(path))
    rival = min(graph.rival(first, path[1]), graph.rival(last ^ 1, path[-2] ^ 1))
    if not rival or _is_weak(support, rival, graph.single[first]):
        return rival > 0
    flanks = graph.length[[first, last]]
    depth = np.average(graph.copies[[first, last]], weights=flanks)
    max_copies = (
        MAX_COPIES_LONG_FLANKS
        if flanks.sum() > LONG_FLANKS * settings.read_length
        else MAX_COPIES_SHORT_FLANKS
    )
    return (
        support <= rival
        and bool(depth < max_copies)
        and _has_detour(graph, path, MAX_DETOUR_OVERLAPS * settings.overlap)
    )


def _has_detour(graph: UnitigGraph, path: list[int], longest: int) -> bool:
    ahead = [(0, unitig) for unitig in graph.leaving[path[0]] if unitig != path[1]]
    seen = {path[0], *path[1:-1]}
    while ahead and len(seen) < MAX_DETOUR_UNITIGS:
        distance, unitig = heapq.heappop(ahead)
        if unitig == path[-1]:
            return True
        if unitig not in seen and (distance := distance + int(graph.length[unitig])) <= longest:
            seen.add(unitig)
            for target in graph.leaving[unitig]:
                heapq.heappush(ahead, (distance, target))
    return False
