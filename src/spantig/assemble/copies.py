"""How many times the genome traverses each part of the graph, and how sure that is.

The traversals are a circulation: as many leave a node as enter it. The cost of a circulation is
minus its log-likelihood, given each node's read count. A traversal may also stop or start anywhere,
at the price of the gap in coverage that would have hidden its continuation.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from spantig import _core
from spantig.assemble.flanks import Flanks, single_copy_depth
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import EXACT_COPIES, RATE_SIGMAS
from spantig.base.arrays import Flags, Floats, Ints
from spantig.graph.network import Network
from spantig.stats.likelihood import RULED_OUT, misfit, ruled_out_among
from spantig.stats.medians import weighted_medians

_PARSIMONY = 1e-6  # breaks ties towards fewer traversals


@dataclass(frozen=True)
class Copies:
    of_node: Ints
    of_edge: Ints
    limit: Ints  # the most traversals of each edge that are not ruled out
    settled: Flags  # edges for which every other number is ruled out
    may_end: Flags  # nodes in which a traversal may stop or start
    misfits: Flags  # nodes whose depth is no whole number of copies
    hides_end: Flags  # nodes in which a traversal must stop, though the graph shows no free end
    rate: Floats  # of a single copy, in each node's part of the graph


@dataclass(frozen=True)
class _Solution:
    rate: Floats
    nodes: Ints
    edges: Ints  # flow, may rise, may fall
    may_end: Flags
    hidden_ends: Ints  # at each node
    misfits: Flags


def count_copies(survey: Survey, ruled_out: float = RULED_OUT) -> Copies:
    layout = survey.layout
    rivals = (_at_local_rates if survey.sampling.corrected else _at_one_rate)(survey, ruled_out)
    best = rivals[0]

    flow, rises, falls = np.stack([rival.edges for rival in rivals]).T
    high = np.where(rises, _core.UNLIMITED, flow).max(axis=1, initial=0)
    low = (flow - falls).min(axis=1, initial=_core.UNLIMITED)
    too_deep = best.misfits & (survey.rate > best.rate * best.nodes)
    high[too_deep[layout.source] | too_deep[layout.target]] = _core.UNLIMITED
    high = np.maximum(high, high[layout.edge_mirror])
    may_end = np.any([rival.may_end for rival in rivals], axis=0)
    return Copies(
        of_node=np.maximum(best.nodes, best.nodes[layout.mirror]),
        of_edge=np.maximum(best.edges[:, 0], best.edges[layout.edge_mirror, 0]),
        limit=high,
        settled=high == np.minimum(low, low[layout.edge_mirror]),
        may_end=may_end | may_end[layout.mirror],
        misfits=best.misfits | best.misfits[layout.mirror],
        hides_end=best.hidden_ends + best.hidden_ends[layout.mirror] > 0,
        rate=best.rate,
    )


def _at_one_rate(survey: Survey, ruled_out: float) -> list[_Solution]:
    """The papers' model: the best solution, and those at either end of the likely rates."""
    best = _solve_at_best_rate(survey, ruled_out)
    reads = _sum_by_component(survey, survey.count) / 2
    spread = np.exp(RATE_SIGMAS * np.sqrt(survey.sampling.dispersion / np.maximum(reads, 4)))
    margin = max(0, ruled_out - RATE_SIGMAS**2 / 2)
    return [best, *(_solve(survey, best.rate * f, margin) for f in (spread, 1 / spread))]


def _at_local_rates(survey: Survey, ruled_out: float) -> list[_Solution]:
    """A real sample's: each node has the rate of its flanks, and their error in its dispersion."""
    single = single_copy_depth(survey, Flanks.of(survey))
    best = _solve(survey, single.rate, ruled_out, single.dispersion)
    return [replace(best, misfits=best.misfits | (single.steps & (best.nodes == 1)))]


def _solve_at_best_rate(survey: Survey, margin: float) -> _Solution:
    """Take most of each component to be single-copy, unless a lower rate explains it better."""
    layout = survey.layout
    fewest = np.maximum(layout.min_multiplicity, np.minimum(layout.in_degree, layout.out_degree))
    rate_if_fewest = survey.rate / fewest
    typical = weighted_medians(rate_if_fewest, survey.exposure, layout.component)[layout.component]
    first = _refine(survey, np.where(typical > 0, typical, survey.sampling.rate), margin)

    shallow = first.misfits & (rate_if_fewest < first.rate)
    if not shallow.any():
        return first
    second = _refine(survey, _pooled_rate(survey, shallow, fewest, first.rate), margin)
    faults = _sum_by_component(survey, second.misfits + second.hidden_ends)
    return _solve(survey, np.where(faults == 0, second.rate, first.rate), margin)


def _refine(survey: Survey, rate: Floats, margin: float) -> _Solution:
    for _ in range(2):
        rough = _solve(survey, rate, margin=0)
        rate = _pooled_rate(survey, ~rough.misfits, rough.nodes, rate)
    return _solve(survey, rate, margin)


def _pooled_rate(survey: Survey, used: Flags, copies: Ints, otherwise: Floats) -> Floats:
    count = _sum_by_component(survey, survey.count * used)
    exposure = _sum_by_component(survey, survey.exposure * copies * used)
    return np.where(count > 0, count / np.maximum(exposure, 1e-9), otherwise)


def _sum_by_component(survey: Survey, values: Floats | Ints) -> Floats:
    return np.bincount(survey.layout.component, values).astype(float)[survey.layout.component]


def _solve(
    survey: Survey, rate: Floats, margin: float, dispersion: Floats | None = None
) -> _Solution:
    """Node v runs from vertex 2v to 2v + 1. A traversal that stops goes round through a hub."""
    layout, sampling, many = survey.layout, survey.sampling, _core.UNLIMITED
    dispersion = np.full(layout.size, sampling.dispersion) if dispersion is None else dispersion
    entry = 2 * np.arange(layout.size)
    gap = rate * sampling.mean_length / sampling.dispersion
    if not survey.has_gaps:
        gap = np.maximum(gap, RULED_OUT)
    # The ends that linear molecules still owe are free, and may be anywhere: one hub counts them.
    hub = 2 * layout.size + 2 * layout.component * (not survey.lacks_ends)
    end_cost = np.where(survey.lacks_ends, _PARSIMONY, gap)

    network = Network()
    edges = network.add(
        2 * layout.source + 1, 2 * layout.target, layout.min_edge_multiplicity, many, _PARSIMONY
    )
    # To stop just inside a node adds nothing to its depth, so a traversal may stop at either side.
    either_side = np.stack([entry, entry + 1]).ravel()
    stops = network.add(either_side, np.tile(hub, 2), 0, many, np.tile(end_cost, 2))
    starts = network.add(np.tile(hub, 2) + 1, either_side, 0, many, np.tile(end_cost, 2))
    network.add(entry + 1, hub, layout.out_degree == 0, layout.out_degree == 0, 0)
    network.add(hub + 1, entry, layout.in_degree == 0, layout.in_degree == 0, 0)
    hubs = np.unique(hub)
    network.add(hubs, hubs + 1, 0, survey.molecules.ends if survey.lacks_ends else many, 0)
    beyond_owed = network.add(hubs, hubs + 1, 0, many, 2 * gap.max())
    steps = _add_node_costs(network, survey, rate, dispersion)

    flows = network.solve(starts.stop, margin)
    nodes = sum((flows[step, 0] for step in steps), start=layout.min_multiplicity * 0)
    hidden = flows[stops, 0].reshape(2, -1).sum(axis=0)
    hidden *= not survey.lacks_ends or bool(flows[beyond_owed, 0].any())
    strain = misfit(survey.count, rate * survey.exposure * nodes) / dispersion
    measured = np.bincount(layout.component, survey.count >= 1).astype(int) // 2
    return _Solution(
        rate=rate,
        nodes=nodes,
        edges=flows[edges],
        may_end=flows[stops.start : starts.stop, :2].reshape(4, -1, 2).sum(axis=(0, 2)) > 0,
        hidden_ends=hidden,
        misfits=strain > np.array([ruled_out_among(n) for n in measured])[layout.component],
    )


def _add_node_costs(
    network: Network, survey: Survey, rate: Floats, dispersion: Floats
) -> list[slice]:
    """The cost is convex in the copies, so parallel arcs of rising cost stand for it."""
    entry, proven = 2 * np.arange(survey.layout.size), survey.layout.min_multiplicity

    def slope(low: Ints, high: Ints) -> Floats:
        gain = survey.count * np.log(high / low) / np.maximum(1, high - low)
        cost: Floats = (rate * survey.exposure - gain) / dispersion
        return cost

    estimate = np.minimum(survey.rate / rate, 1e9).astype(np.int64)
    first = np.maximum(proven, estimate - EXACT_COPIES)
    knots = [proven, *(np.maximum(proven, first * eighths // 8) for eighths in (2, 4, 6, 7))]
    knots += [first + step for step in range(2 * EXACT_COPIES + 1)]
    last = np.maximum(0, slope(knots[-1], knots[-1] + 1))
    return [
        network.add(entry, entry + 1, proven, proven, 0),
        *(network.add(entry, entry + 1, 0, b - a, slope(a, b)) for a, b in pairwise(knots)),
        network.add(entry, entry + 1, 0, _core.UNLIMITED, last),
    ]
