"""The number of turns in a tandem array, by the exact likelihood of the reads inside it.

Counting reads by the node in which they start loses how far they run, and in a short array that is
much of the evidence: a read that leaves the array gains nothing from one more turn.
"""

from dataclasses import replace

import numpy as np

from spantig import _core
from spantig.assemble.copies import Copies
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import TURNS_TRIED
from spantig.base.arrays import Floats, Ints
from spantig.stats.likelihood import RULED_OUT


def array_loop(survey: Survey, copies: Copies, node: int) -> int | None:
    """The loop of an X-node that the genome enters once, goes round, and leaves."""
    layout = survey.layout
    if layout.in_degree[node] != 2 or layout.out_degree[node] != 2:
        return None
    leaving = layout.out_edges[node]
    loops = [
        loop
        for loop in layout.loops(node)
        for onward in leaving
        if onward != loop and copies.settled[onward] and copies.of_edge[onward] == 1
    ]
    return min(loops, key=layout.turn_length, default=None)


def could_be_plasmid(survey: Survey, loop: int) -> bool:
    """Whether a loop has bases that its X-node lacks, as a plasmid has and a whole unit has not."""
    layout = survey.layout
    return (
        layout.turn_length(loop) > int(layout.length[layout.source[loop]]) + survey.sampling.k - 1
    )


def settle_arrays(survey: Survey, copies: Copies, ruled_out: float = RULED_OUT) -> Copies:
    """Count again the turns that the circulation left unsettled."""
    layout = survey.layout
    of_node, of_edge = copies.of_node.copy(), copies.of_edge.copy()
    limit, settled = copies.limit.copy(), copies.settled.copy()
    for node in np.flatnonzero(layout.is_x & (np.arange(layout.size) < layout.mirror)).tolist():
        loop = array_loop(survey, copies, node)
        if loop is None or copies.settled[loop]:
            continue
        edges = np.array(layout.loop_edges(loop))
        nodes = layout.target[edges]
        if copies.may_end[nodes].any() or copies.misfits[nodes].any():
            continue
        first = max(layout.min_edge_multiplicity[edges].max(), copies.of_edge[loop] - TURNS_TRIED)
        turns = np.arange(first, copies.of_edge[loop] + TURNS_TRIED + 1)
        likelihood = _log_likelihood(survey, copies, edges, turns)
        plausible = turns[likelihood > likelihood.max() - ruled_out]
        best = turns[likelihood.argmax()]

        edges = np.append(edges, layout.edge_mirror[edges])
        of_edge[edges] = best
        of_node[np.append(nodes, layout.mirror[nodes])] = best
        of_node[[node, layout.mirror[node]]] = best + 1
        limit[edges] = plausible[-1] if plausible[-1] < turns[-1] else _core.UNLIMITED
        settled[edges] = len(plausible) == 1 and abs(best - copies.of_edge[loop]) < TURNS_TRIED
    return replace(copies, of_node=of_node, of_edge=of_edge, limit=limit, settled=settled)


def _log_likelihood(survey: Survey, copies: Copies, edges: Ints, turns: Ints) -> Floats:
    """For each number of turns, with the read rate at its best for that number."""
    layout, loop = survey.layout, int(edges[0])
    node, period = int(layout.source[loop]), layout.turn_length(loop)
    placed = _staying_in(survey, edges)
    ending = survey.read[_staying_in(survey, layout.edge_mirror[edges])] ^ 1
    placed = placed[np.isin(survey.read[placed], ending)]
    # A read that also fits in a resolved repeat elsewhere counts in part.
    reads, first, which = np.unique(survey.read[placed], return_index=True, return_inverse=True)
    weight = np.bincount(which, survey.weight[placed], len(reads))
    weight[np.bincount(which, survey.counted[placed], len(reads)) == 0] = 1
    placed = placed[first]

    into_turn = (survey.node[placed] != node) * (layout.length[node] - layout.overlap[loop])
    phase = (survey.start[placed] + into_turn) % period
    end = phase + survey.end[placed] - survey.start[placed]
    places = np.add.outer(turns * period + layout.length[node], -end) // period + 1
    component = layout.component == layout.component[node]
    positions = (survey.exposure * copies.of_node)[component].sum() / 2
    positions = np.maximum(1, positions + (turns - copies.of_edge[loop]) * period)
    likelihood: Floats = (np.log(np.maximum(places, 1e-9)) * weight).sum(axis=1)
    likelihood -= survey.count[component].sum() / 2 * np.log(positions)
    return likelihood / survey.sampling.dispersion


def _staying_in(survey: Survey, edges: Ints) -> Ints:
    """The placements that start in a loop's nodes, and leave them by its edges if at all."""
    placed = np.concatenate([survey.placed_in(node) for node in survey.layout.target[edges]])
    return placed[np.isin(survey.exit[placed], [-1, *edges])]
