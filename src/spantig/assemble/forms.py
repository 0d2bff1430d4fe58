"""Mixtures: two paths through one place, whose depths sum to one copy, are forms of one replicon.

Left in the graph, they would pass for the two copies of a genome twice the size. So the graph keeps
the commonest form, and the closing check lists the others from the reads.
"""

import numpy as np

from spantig import _core
from spantig.assemble.flanks import Flanks
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import (
    COMMON_DEPTH_SHARE,
    MAX_HORIZON,
    MAX_RARE_ARM_SHARE,
    MAX_TANDEM_UNIT,
    MIN_LOOPING_SHARE,
    MIN_MEASURED_READS,
    OMISSION_COST,
    OWN_MOLECULE_COST,
    REPEAT_STEP,
    TANDEM_SIGMAS,
    TWO_COPIES_STEP,
)
from spantig.base.arrays import Flags, Floats, Ints
from spantig.graph.components import number_components
from spantig.graph.layout import Layout
from spantig.graph.network import Network
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import RULED_OUT, misfit
from spantig.stats.medians import weighted_median

_BACKBONE, _HIDDEN_END = 1e4, 1e2


def drop_minor_forms(survey: Survey) -> bool:
    """Leave one path at each fork of single-copy sequence, and return whether any other went."""
    layout = survey.layout
    forks = np.maximum(layout.in_degree, layout.out_degree) > 1
    if not forks.any():
        return False
    multiplicity = _min_multiplicities(layout, ~_into_rare_arms(survey))
    candidates = forks & (np.maximum(multiplicity, multiplicity[layout.mirror]) == 1)
    if not candidates.any():
        return False
    support = _support(survey)
    anchors = _at_one_copy(survey, candidates, support)

    # What is longer than a read, and than any anchor, is no form of one.
    longest = np.full(layout.size, survey.sampling.mean_length)
    np.maximum.at(longest, layout.component, layout.length * anchors)
    backbone = anchors | (layout.length > longest[layout.component])
    is_common = _is_common(survey)
    used = _best_paths(layout, anchors, backbone | is_common, support) > 0
    unused = ~(used | used[layout.edge_mirror])
    # Where one walk cannot take in all that every cell has, the forks are no mixture.
    stops = (layout.out_degree > 0) & (np.bincount(layout.source, ~unused, layout.size) == 0)
    is_lost = is_common & stops
    unused &= ~np.isin(layout.component[layout.source], layout.component[is_lost])
    at_fork = anchors[layout.source] & (layout.out_degree[layout.source] > 1)
    at_fork &= np.bincount(layout.source, ~unused, layout.size)[layout.source] > 0
    dropped = unused & (at_fork | at_fork[layout.edge_mirror])
    if not dropped.any():
        return False
    edges, _ = _with_stranded(layout, dropped, unused, backbone & ~anchors)
    # A form that entered a repeat also left it, and that junction must not outlive the first.
    entries = np.bincount(layout.target, ~edges, layout.size)
    is_left = candidates & (entries == 1) & (layout.in_degree > 1)
    is_left &= np.bincount(layout.source, ~unused, layout.size) > 0
    exits = unused & is_left[layout.source]
    edges, nodes = _with_stranded(
        layout, edges | exits | exits[layout.edge_mirror], unused, backbone & ~anchors
    )
    survey.graph.remove(np.flatnonzero(edges), np.flatnonzero(nodes))
    survey.graph.condense()
    return True


def _support(survey: Survey) -> Floats:
    """The rate of reads over each edge. A deep small plasmid's reads are shorter than the rest."""
    layout, support = survey.layout, survey.graph.edge_reads().astype(float)
    of_edge, of_read = layout.component[layout.source], layout.component[survey.node]
    for component in np.unique(layout.component[layout.out_degree > 1]).tolist():
        lengths = survey.sampling.lengths[np.unique(survey.read[of_read == component] // 2)]
        own = ReadLengths.of(lengths) if len(lengths) else survey.sampling.distribution
        support[of_edge == component] /= own.overhang(
            layout.overlap[of_edge == component] + 2
        ).clip(1e-9)
    return support


def _is_common(survey: Survey) -> Flags:
    """The nodes between two forks that are too deep to be the lesser of two forms.

    Beside a gap, two copies of a repeat fork as two forms do, and the doubt goes to the copies.
    """
    layout = survey.layout
    usual = survey.typical_rate
    is_measured = (survey.count >= 10 * MIN_MEASURED_READS) & layout.is_plain
    is_common: Flags = is_measured & (survey.rate >= COMMON_DEPTH_SHARE * usual)
    return is_common | (_may_be_whole_copy(survey) & _may_hide_end(survey))


def _may_be_whole_copy(survey: Survey) -> Flags:
    """The long unbranched nodes whose depth does not show that they are in some cells only."""
    layout, usual = survey.layout, survey.typical_rate
    is_long = layout.length > MAX_TANDEM_UNIT * survey.sampling.mean_length
    shortfall = misfit(survey.count, usual * survey.exposure) / survey.sampling.dispersion
    is_deep = (REPEAT_STEP * survey.rate >= usual) | (shortfall < RULED_OUT)
    return np.asarray(is_long & is_deep & (np.maximum(layout.in_degree, layout.out_degree) <= 1))


def _may_hide_end(survey: Survey) -> Flags:
    """The nodes of components in which a gap may hide an entry to a repeat, or an exit.

    Those have a gap whose other side is unknown, or an odd number of molecule ends.
    """
    layout = survey.layout
    is_end = (layout.out_degree == 0) & (REPEAT_STEP * survey.rate >= survey.typical_rate)
    is_end &= layout.length > MAX_TANDEM_UNIT * survey.sampling.mean_length
    gaps = np.bincount(layout.component, is_end & ~survey.ends_molecule)
    ends = np.bincount(layout.component, is_end | survey.ends_molecule)
    return np.asarray((gaps > 0) | (ends % 2 == 1))[layout.component]


def _network(layout: Layout, hidden_end: float) -> Network:
    """Node v runs from vertex 2v to 2v + 1. A path that stops goes round through a hub."""
    entry, hub, network = 2 * np.arange(layout.size), 2 * layout.size, Network()
    network.add(entry + 1, hub, 0, _core.UNLIMITED, (layout.out_degree > 0) * hidden_end)
    network.add(hub, entry, 0, _core.UNLIMITED, (layout.in_degree > 0) * hidden_end)
    return network


def _into_rare_arms(survey: Survey) -> Flags:
    """The edges into short, rare arms of bubbles. Such an arm is no copy of a repeat's own."""
    layout, reads = survey.layout, survey.graph.edge_reads()
    leaving = np.bincount(layout.source, reads, layout.size)
    is_arm = layout.is_plain & (layout.length < survey.sampling.mean_length)
    rare: Flags = is_arm[layout.target] & (reads <= MAX_RARE_ARM_SHARE * leaving[layout.source])
    return rare | rare[layout.edge_mirror]


def _min_multiplicities(layout: Layout, usable: Flags) -> Ints:
    """Of each node, in the genome that repeats and omits the least, whatever its depth."""
    overlaps = layout.out_overlap + layout.out_overlap[layout.mirror]
    own, entry = np.maximum(1, layout.length - overlaps / 2), 2 * np.arange(layout.size)
    network = _network(layout, OMISSION_COST * own.sum())
    network.add(2 * layout.source + 1, 2 * layout.target, 0, _core.UNLIMITED * usable, 0)
    first = network.add(entry, entry + 1, 0, 1, -OMISSION_COST * own)
    again = network.add(entry, entry + 1, 0, _core.UNLIMITED, own)
    flows = network.solve(0, 0)[:, 0]
    return flows[first] + flows[again]


def _at_one_copy(survey: Survey, candidates: Flags, support: Floats) -> Flags:
    """Without those that are deeper at a fork than what follows it, as a tandem repeat is."""
    layout, flanks = survey.layout, Flanks.of(survey)
    leaving = np.bincount(layout.source, support, layout.size)
    # The reads across a fork, and those that end before it, both measure the depth there.
    width = survey.sampling.mean_length
    at_end = (flanks.count[layout.mirror] + leaving * width) / (
        flanks.exposure[layout.mirror] + width
    )
    steps = np.zeros(layout.size, bool)
    for node in np.flatnonzero(candidates & (layout.out_degree > 1)).tolist():
        ahead = _depth_ahead(survey, flanks, support, node)
        looping = sum(
            support[e] for e in layout.out_edges[node] if _past_junction(layout, e) == node
        )
        at_most = survey.rate[node] * (1 + TANDEM_SIGMAS / np.sqrt(max(1, survey.count[node])))
        may_be_two = at_most >= 2 * ahead or survey.count[node] < MIN_MEASURED_READS
        is_tandem = ahead < np.inf and may_be_two and looping >= MIN_LOOPING_SHARE * leaving[node]
        steps[node] = is_tandem or at_end[node] >= REPEAT_STEP * ahead
        # Two whole copies merge here, and one soon runs into a gap.
        steps[node] |= (
            leaving[node]
            >= TWO_COPIES_STEP * max(survey.rate[node], flanks.rate[layout.mirror[node]])
            > 0
            and survey.count[node] >= 10 * MIN_MEASURED_READS
        )
    steps |= np.maximum(leaving, survey.rate * flanks.is_measured) >= REPEAT_STEP * _beside(
        survey, flanks
    )
    steps |= _two_copies_beside_a_gap(survey, flanks, support)
    anchors = candidates & ~(steps | steps[layout.mirror])
    # An element that can leave its place may replicate apart, at any depth.
    for node in np.flatnonzero(candidates & ~anchors).tolist():
        after = [_past_junction(layout, edge) for edge in layout.out_edges[node]]
        anchors[node] = node in after and any(
            anchors[other] and layout.in_degree[other] > 1 for other in after if other != node
        )
    return anchors & anchors[layout.mirror]


def _two_copies_beside_a_gap(survey: Survey, flanks: Flanks, support: Floats) -> Flags:
    """The forks whose branches sum to well over one copy, in a part of the graph that has a gap.

    A gap can hide a repeat's second exit. The repeat is then only the end of a long node, and its
    reads taper towards the gap, so that it shows no step of its own.
    """
    layout = survey.layout
    usual = survey.typical_rate
    # A branch's own sequence has more reads to measure it by than its edge has.
    is_own = (flanks.is_measured & (layout.in_degree == 1))[layout.target]
    depths = np.where(is_own, survey.rate[layout.target], support)
    is_deep = np.bincount(layout.source, depths, layout.size) >= REPEAT_STEP * usual
    return np.asarray(is_deep & _may_hide_end(survey) & (layout.out_degree > 1))


def _beside(survey: Survey, flanks: Flanks) -> Floats:
    """For each short node, the highest rate at which a long one leaves its tangle of short ones.

    Inside a tandem array, all that lies ahead is as deep as the node itself.
    """
    layout = survey.layout
    is_long = layout.length > MAX_TANDEM_UNIT * survey.sampling.mean_length
    inner = ~is_long[layout.source] & ~is_long[layout.target]
    tangle = number_components(layout.source[inner], layout.target[inner], layout.mirror)
    leaves = ~is_long[layout.source] & is_long[layout.target]
    highest = np.zeros(layout.size)
    np.maximum.at(highest, tangle[layout.source[leaves]], flanks.rate[layout.target[leaves]])
    return np.where(is_long | (highest[tangle] == 0), np.inf, highest[tangle])


def _past_junction(layout: Layout, edge: int) -> int:
    """Where an edge leads, passing over an unbranched node that is shorter than its source."""
    node = int(layout.target[edge])
    if layout.is_plain[node] and layout.length[node] <= layout.length[layout.source[edge]]:
        return int(layout.target[layout.out_edges[node][0]])
    return node


def _depth_ahead(survey: Survey, flanks: Flanks, support: Floats, start: int) -> float:
    """The median along the best path from a node, over twice the node's length.

    A node that is most of its own circle is the measure of one copy, and can be no step. Nor can
    one from which the other paths soon run into a gap, as those of a rare form do.
    """
    layout, node = survey.layout, start
    left = np.clip(2 * layout.length[start], 10 * survey.sampling.mean_length, MAX_HORIZON)
    seen, rates, weights = {start}, [], []
    while left > 0 and (edges := layout.out_edges[node]):
        to = {edge: _past_junction(layout, edge) for edge in edges}
        edge = max(edges, key=lambda e: (to[e] not in seen, to[e] == start, support[e]))
        node = int(layout.target[edge])
        rate = flanks.rate[node] if flanks.is_measured[node] else support[edge]
        rates.append(np.inf if node == start else rate)
        weights.append(min(left, max(1, layout.length[node] - layout.overlap[edge])))
        left -= weights[-1]
        if node in seen:
            break
        seen.add(node)
    is_gap = not layout.out_edges[node] and not survey.ends_molecule[node]
    if is_gap and 2 * sum(weights) < layout.length[start]:
        return np.inf
    return weighted_median(np.array(rates), np.array(weights, float))


def _best_paths(layout: Layout, anchors: Flags, backbone: Flags, support: Floats) -> Ints:
    """The flow through each edge, if each anchor is traversed once and the longer choose first."""
    closes = np.array([_past_junction(layout, e) for e in range(len(support))]) == layout.source
    merit = np.log(support.clip(1e-9)) - OWN_MOLECULE_COST * closes
    best = np.full(layout.size, -np.inf)
    np.maximum.at(best, layout.source, merit)
    say = anchors * layout.length / layout.length.max()
    cost = say[layout.source] * (best[layout.source] - merit)
    # The same for an edge and its mirror image, and different for all others, so that none tie.
    cost += 1e-9 * np.random.default_rng(0).random(len(cost))
    entry, network = 2 * np.arange(layout.size), _network(layout, _HIDDEN_END)
    edges = network.add(
        2 * layout.source + 1,
        2 * layout.target,
        0,
        _core.UNLIMITED,
        cost + cost[layout.edge_mirror],
    )
    network.add(entry, entry + 1, 0, backbone, -_BACKBONE)
    network.add(entry, entry + 1, 0, _core.UNLIMITED * ~anchors, 0)
    return network.solve(0, 0)[edges, 0]


def _with_stranded(layout: Layout, edges: Flags, unused: Flags, kept: Flags) -> tuple[Flags, Flags]:
    """Those edges, and the nodes and edges that only they lead to or from."""
    while True:
        entered = np.bincount(layout.target, ~edges, layout.size) > 0
        in_use = np.bincount(layout.source, ~unused, layout.size) > 0
        nodes = (layout.in_degree > 0) & ~entered & ~in_use & ~kept
        nodes |= nodes[layout.mirror]
        more = edges | nodes[layout.source] | nodes[layout.target]
        if np.array_equal(more, edges):
            return edges, nodes
        edges = more
