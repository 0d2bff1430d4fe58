"""Finding the places where a molecule, or the coverage, stops inside a repeat."""

import numpy as np

from spantig import _core
from spantig.assemble.flanks import Flanks
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import MAX_CHIMERAS, MAX_CHIMERIC_SHARE
from spantig.base.arrays import Floats, Ints
from spantig.stats.likelihood import AMPLE_DEPTH, ruled_out_among


def clip_tips(survey: Survey, longest: int) -> bool:
    """Remove the last few bases of a corrected read, where they fork from a longer path.

    The ends of a molecule are its least sure bases, and the closing check finds them again.
    """
    layout = survey.layout
    beyond = layout.length[layout.target] - layout.overlap
    is_tip = (layout.out_degree == 0) & (layout.in_degree == 1)
    beyond = np.where(is_tip[layout.target], beyond, _core.UNLIMITED)
    best = [max(own, key=beyond.__getitem__) for own in layout.out_edges if own]
    edges = np.setdiff1d(np.flatnonzero(beyond <= longest), best)
    nodes = layout.target[edges]
    survey.graph.remove(
        np.union1d(edges, layout.edge_mirror[edges]), np.union1d(nodes, layout.mirror[nodes])
    )
    survey.graph.condense()
    return len(edges) > 0


def cut_chimeric_ends(survey: Survey) -> bool:
    """Remove the edges by which a few reads go on from a deep node's end into another path.

    Many fragments stop at the end of a molecule, so chimeras join there, and have no rival.
    """
    layout, reads = survey.layout, survey.graph.edge_reads()
    depth = survey.rate * survey.sampling.mean_length * (survey.count >= AMPLE_DEPTH)
    rival = np.zeros(layout.size)
    np.maximum.at(rival, layout.target, reads)
    is_end = (layout.out_degree[layout.source] == 1) & (layout.overlap == 0)
    is_rare = reads <= MAX_CHIMERIC_SHARE * np.minimum(depth[layout.source], rival[layout.target])
    edges = np.flatnonzero(
        is_end & is_rare & (reads <= MAX_CHIMERAS) & (rival[layout.target] > reads)
    )
    if len(edges):
        survey.graph.remove(np.union1d(edges, layout.edge_mirror[edges]), np.zeros(0, np.int64))
        survey.graph.condense()
    return len(edges) > 0


def copy_terminal_repeats(survey: Survey) -> bool:
    """Where several paths merge and run to the end of a molecule, give each its own copy."""
    layout = survey.layout
    if not layout.free_ends:
        return False
    shared = (
        survey.ends_molecule & (layout.in_degree > 1) & (layout.mirror != np.arange(layout.size))
    )
    for node in np.flatnonzero(shared).tolist():
        for edge in layout.out_edges[layout.mirror[node]][1:]:
            survey.graph.end_in_target(int(layout.edge_mirror[edge]), int(layout.length[node]))
            survey.graph.start_in_source(edge, int(layout.length[node]))
    survey.graph.condense()
    return bool(shared.any())


def detach_dead_ends(survey: Survey) -> bool:
    """Detach each edge whose reads all stop soon after it merges with others.

    Where the free ends are just those that the molecules should have, the reads are taken to
    cover the genome, as in the paper, and nothing is detached.
    """
    layout = survey.layout
    if survey.has_gaps:
        margin = survey.sampling.bridging_margin
    elif survey.lacks_ends:
        margin = ruled_out_among(len(layout.source) // 2)
    else:
        return False

    reach = survey.reach
    # A node keeps the edge that reaches furthest, since its own reads came from somewhere.
    furthest = np.zeros(layout.size, np.int64)
    np.maximum.at(furthest, layout.target, reach)
    short = reach < furthest[layout.target]
    # Of edges that all run to the very end of a tip, any one may keep it.
    to_tip = np.flatnonzero(
        (reach == layout.length[layout.target]) & (layout.out_degree[layout.target] == 0)
    )
    short[np.delete(to_tip, np.unique(layout.target[to_tip], return_index=True)[1])] = True
    dead = short & (reach > layout.overlap) & (_surprise_at_reach(survey, furthest) >= margin)

    # Where the reads stop short on both sides, one side waits for the next round.
    dead &= ~dead[layout.edge_mirror] | (np.arange(len(dead)) < layout.edge_mirror)
    for edge in np.flatnonzero(dead).tolist():
        survey.graph.end_in_target(edge, int(reach[edge]))
        survey.graph.start_in_source(int(layout.edge_mirror[edge]), int(reach[edge]))
    survey.graph.condense()
    return bool(dead.any())


def _surprise_at_reach(survey: Survey, furthest: Ints) -> Floats:
    """Minus the log of the chance that no read of an edge goes further, if the molecule does.

    In a real sample an edge may be of a thin replicon, or one of two forms. It has the depth of its
    source if it is the only exit, and otherwise only its own reads tell. And correction may have
    cut all of a node's reads short, so none is expected beyond the `furthest` of any edge.
    """
    layout, sampling = survey.layout, survey.sampling
    if not sampling.corrected:
        return sampling.surprise_if_unspanned(survey.reach)
    overhang, flanks = sampling.distribution.overhang, Flanks.of(survey)
    never = (overhang(furthest) * (furthest <= layout.length))[layout.target]
    further = overhang(survey.reach) - never
    share = further / (overhang(layout.overlap) - never).clip(1e-9)
    by_own_reads = -survey.graph.edge_reads() * np.log1p(-share.clip(0, 1 - 1e-9))
    of_source = (flanks.rate * flanks.is_measured)[layout.mirror] * (layout.out_degree == 1)
    surprise = np.maximum(by_own_reads, of_source[layout.source] * further)
    return np.asarray(np.minimum(surprise, sampling.rate * further) / sampling.dispersion)
