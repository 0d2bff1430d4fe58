"""Step 5 of MultiBridging: the joins that every Eulerian cycle makes, and no others."""

import numpy as np

from spantig.assemble.copies import Copies
from spantig.assemble.flanks import Flanks
from spantig.assemble.plasmids import spare_molecules
from spantig.assemble.survey import Survey
from spantig.assemble.tandem import array_loop, could_be_plasmid
from spantig.assemble.thresholds import MIN_SINGLE_COPY_SHARE, MIN_SINGLE_COPY_SHARE_OF_SAMPLE
from spantig.base.arrays import Flags
from spantig.graph.cut_nodes import edge_blocks
from spantig.graph.pairings import split_apart
from spantig.stats.likelihood import RULED_OUT


def join_forced(survey: Survey, copies: Copies) -> list[str]:
    """Resolve the unbridged repeats that allow one answer, and return what each join rests on.

    A repeat of two copies is interleaved with no other exactly when it is the only passage between
    two parts of the graph. One path through it then joins the parts, and the other separates them.
    """
    layout, graph, k = survey.layout, survey.graph, survey.sampling.k
    is_unsure = _depth_is_unsure(survey, copies) | copies.may_end
    two_paths = (layout.in_degree == 2) & (layout.out_degree == 2) & ~is_unsure
    nodes = np.flatnonzero(two_paths & (np.arange(layout.size) < layout.mirror)).tolist()
    if not nodes:
        return []
    block = edge_blocks(layout, copies.may_end | (layout.out_degree == 0))

    is_gap = (layout.out_degree == 0) & ~survey.ends_molecule & survey.has_gaps
    has_gap = np.isin(layout.component, layout.component[is_gap])
    flanks = Flanks.of(survey) if survey.sampling.corrected and is_gap.any() else None

    passages, arrays = [], []
    for node in nodes:
        crossing = graph.crossing(node)
        (entry, other_entry), exits = crossing.in_edges, crossing.out_edges
        if not copies.settled[[entry, other_entry, *exits]].all():
            continue
        if block[entry] == block[other_entry] or sorted(block[exits]) != sorted(
            block[[entry, other_entry]]
        ):
            continue
        back, onward = exits if block[exits[0]] == block[entry] else exits[::-1]
        if (copies.of_edge[exits] == 1).all():
            if not (flanks and has_gap[node]) or _is_level(
                survey, flanks, (entry, back), (other_entry, onward)
            ):
                passages.append((node, entry, back, onward))
        elif (loop := array_loop(survey, copies, node)) is not None and (
            survey.molecules.count or not could_be_plasmid(survey, loop)
        ):
            arrays.append((node, loop, int(copies.of_edge[loop])))

    grounds = []
    if spare := spare_molecules(survey):
        if spare != len(passages) or 2 * len(passages) != layout.is_x.sum():
            return []
        for node, entry, back, _ in passages:
            split_apart(graph, layout, entry, back)
            grounds.append(
                f"An unbridged repeat of {layout.length[node] + k - 1:,} bases is taken to lie in "
                "two circles, which rests on the number of molecules."
            )
    else:
        for node, entry, _, onward in passages:
            split_apart(graph, layout, entry, onward)
            grounds.append(
                f"The join at an unbridged repeat of {layout.length[node] + k - 1:,} bases rests "
                "on the number of molecules: with one more circle, it would take the other path."
            )
        for node, loop, times in arrays:
            graph.unroll(loop, times)
            graph.unroll(int(layout.edge_mirror[layout.loop_edges(loop)[-1]]), times)
            period = layout.turn_length(loop)
            grounds.append(
                f"The length of a tandem array, {layout.length[node] + k - 1 + times * period:,} "
                f"bases with a period of {period:,}, rests on its depth and on the number of "
                "molecules."
            )
    graph.condense()
    return grounds


def _is_level(survey: Survey, flanks: Flanks, *paths: tuple[int, int]) -> bool:
    """Whether it is ruled out that one of two paths through a repeat has half the other's depth.

    A gap is itself a sign of a thin replicon, so beside one it is not enough that no step shows.
    """
    layout = survey.layout
    ours, theirs = (
        [int(layout.mirror[layout.source[entry]]), int(layout.target[exit])]
        for entry, exit in paths
    )
    half, same, twice = (flanks.against(ours, theirs, ratio) for ratio in (0.5, 1, 2))
    return min(half, twice) - same > RULED_OUT


def _depth_is_unsure(survey: Survey, copies: Copies) -> Flags:
    """The nodes of components in which depth fits no whole numbers, or has little to go by.

    A circle with one variant base looks like a genome of twice the length that is all repeat.
    """
    component = survey.layout.component
    single = np.bincount(component, survey.exposure * (copies.of_node == 1))
    min_share = (
        MIN_SINGLE_COPY_SHARE_OF_SAMPLE if survey.sampling.corrected else MIN_SINGLE_COPY_SHARE
    )
    mostly_repeat = single < min_share * np.bincount(component, survey.exposure)
    unsure: Flags = (mostly_repeat | (np.bincount(component, copies.misfits) > 0))[component]
    return unsure
