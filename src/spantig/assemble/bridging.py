"""Step 4 of MultiBridging: resolving the X-nodes that reads bridge.

The paper assumes that every triple repeat is all-bridged. Here a path through a node that no read
takes is dropped only once it is ruled out: a read would have shown it, or depth leaves no room.
"""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from spantig import _core
from spantig.assemble.copies import Copies, count_copies
from spantig.assemble.sampling import Sampling
from spantig.assemble.survey import Survey
from spantig.assemble.tandem import settle_arrays
from spantig.assemble.thresholds import (
    DEPTH_MARGINS,
    JOINT_ODDS,
    MIN_TRIED_BRIDGES,
    PHASED_JOINT_ODDS,
    TRIED_LOOP_MARGIN,
)
from spantig.base.arrays import Flags

# Whether an algorithm may split a node, given the paths through it that are not ruled out.
SplitRule = Callable[[int, Flags], bool]

_NO_FURTHER_COPY = (
    "A bridged repeat is taken to have no further copy. One would escape both the reads and their "
    "depth less than once in {odds:,} times."
)


def resolve_bridged(
    graph: _core.SequenceGraph,
    sampling: Sampling,
    may_split: SplitRule | None,
    min_surprise: float = -math.inf,
    risks: list[float] | None = None,
) -> bool:
    """Split X-nodes for as long as any can be, and return whether any was.

    Those at which an unbridged copy would be less of a surprise are passed over. `risks` gains the
    chance that two paths which no read takes were dropped, as a genome of the same length needs.
    """
    changed = False
    while len(x_nodes := graph.take_new_x_nodes()):
        surprise = sampling.surprise_if_unbridged(x_nodes[:, 1])
        node, _, every_edge_bridged = x_nodes[surprise >= min_surprise].T
        short = surprise[surprise >= min_surprise] >= sampling.bridging_margin
        if risks is not None:
            risks.append(float(np.exp(-2 * surprise[surprise >= sampling.bridging_margin]).sum()))
        all_bridged = short & (every_edge_bridged == 1) & (may_split is None)
        graph.split_by_reads(node[all_bridged])
        changed |= bool(all_bridged.any())
        for row in np.flatnonzero(~all_bridged):
            changed |= _split_by_elimination(graph, int(node[row]), bool(short[row]), may_split)
        graph.condense()
    return changed


def limit_multiplicities(survey: Survey, copies: Copies) -> None:
    layout = survey.layout
    may_end = copies.may_end[layout.source] | copies.may_end[layout.target]
    survey.graph.set_limits(copies.limit, may_end)


def resolve_on_joint_evidence(survey: Survey, may_split: SplitRule | None) -> list[str]:
    """Rule out a further copy that neither bridging nor depth rules out alone.

    It would have to go unbridged, and have a depth that speaks against it by some margin. The
    second has a chance of at most that of a normal variable beyond the root of twice the margin.
    Returns what any split rests on.
    """
    graph = survey.graph

    def is_all_bridged(node: int, possible: Flags) -> bool:
        bridged = np.reshape(graph.crossing(node).bridged, possible.shape) > 0
        return np.array_equal(bridged, possible) and (not may_split or may_split(node, possible))

    layout = survey.layout
    highest = survey.sampling.surprise_if_unbridged(layout.length[layout.is_x]).max(initial=0)
    tests = [(JOINT_ODDS, may_split)]
    # A further copy must also match one of the others at each site. The paper makes no test at all.
    if (corrected := survey.sampling.corrected) and corrected.witnesses > 1:
        tests.append((PHASED_JOINT_ODDS, is_all_bridged))
    for odds, rule in tests:
        for margin in DEPTH_MARGINS:
            min_surprise = math.log(odds * NormalDist().cdf(-math.sqrt(2 * margin)))
            if min_surprise > highest:
                break
            limit_multiplicities(survey, count_copies(survey, margin))
            if resolve_bridged(graph, survey.sampling, rule, min_surprise):
                return [_NO_FURTHER_COPY.format(odds=odds)]
    return [] if survey.sampling.corrected else _resolve_bridged_loops(survey, may_split)


def _resolve_bridged_loops(survey: Survey, may_split: SplitRule | None) -> list[str]:
    """For a loop the joint chance is known exactly, once the genome is finished (`loops.py`).

    So the likeliest number of turns is tried, and that check decides.
    """
    layout, sampling = survey.layout, survey.sampling
    may_bridge = sampling.surprise_if_unbridged(layout.length) >= MIN_TRIED_BRIDGES
    if not any(map(layout.loops, np.flatnonzero(layout.is_x & may_bridge).tolist())):
        return []
    limit_multiplicities(survey, settle_arrays(survey, count_copies(survey), TRIED_LOOP_MARGIN))
    is_split = resolve_bridged(survey.graph, sampling, may_split, MIN_TRIED_BRIDGES)
    return [_NO_FURTHER_COPY.format(odds=JOINT_ODDS)] * is_split


def _split_by_elimination(
    graph: _core.SequenceGraph, node: int, short: bool, may_split: SplitRule | None
) -> bool:
    crossing = graph.crossing(node)
    bridged = np.reshape(crossing.bridged, (len(crossing.in_edges), -1))
    entering, leaving = bridged.sum(axis=1), bridged.sum(axis=0)
    needs_partner = np.logical_or.outer(entering == 0, leaving == 0)
    if crossing.may_end and needs_partner.any():
        return False

    room = np.minimum.outer(crossing.in_limits - entering, crossing.out_limits - leaving)
    # To turn back inside a palindrome is to use one edge twice.
    needed = 1 + np.equal.outer(crossing.u_turns, range(len(leaving)))
    possible = (bridged > 0) | ((room >= needed) & (needs_partner | (not short)))
    exits, entries = possible.sum(axis=1), possible.sum(axis=0)
    if not (exits.all() and entries.all()) or (may_split and not may_split(node, possible)):
        return False
    # Step 4(iv): an edge that has one partner left takes it, though no read joins them.
    certain = (bridged > 0) | np.logical_or.outer(exits == 1, entries == 1)
    return graph.split(
        node, possible.ravel().astype(int).tolist(), certain.ravel().astype(int).tolist()
    )
