"""Separating circles that share a repeat, where their depths show that they are two molecules."""

import math
from collections.abc import Callable

import numpy as np

from spantig.assemble.flanks import Flanks
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import PLASMID_MARGIN
from spantig.graph.pairings import split_apart
from spantig.stats.likelihood import RULED_OUT, against_ratio, misfit
from spantig.stats.medians import weighted_medians


def spare_molecules(survey: Survey) -> int:
    """How many more circles the user stated than the graph has pieces."""
    if survey.molecules.linear or survey.molecules.count is None:
        return 0
    return max(0, survey.molecules.count - int(survey.layout.component.max()) - 1)


def detach_plasmid(survey: Survey) -> bool:
    """Close one cycle of unusual depth as a molecule of its own, and return whether one was.

    At a whole multiple of the depth around it, a cycle may as well be a tandem array, and it is
    left unless the stated number of molecules needs it.
    """
    if survey.sampling.corrected:
        return _detach_at_steps(survey)
    layout = survey.layout
    unbranched = (layout.in_degree <= 1) & (layout.out_degree <= 1) & (survey.exposure > 0)
    typical = weighted_medians(survey.rate, survey.exposure * unbranched, layout.component)
    strain = misfit(survey.count, typical[layout.component] * survey.exposure)
    unusual = unbranched & (strain / survey.sampling.dispersion > RULED_OUT)

    for first in np.flatnonzero(unusual & layout.is_plain & ~layout.is_circle).tolist():

        def is_level(_: int, node: int, first: int = first) -> bool:
            return bool(unusual[node]) and _against_ratio(survey, [first], [node], 1) < RULED_OUT

        cycle = _level_cycle(survey, first, is_level)
        if not cycle:
            continue
        rest = np.flatnonzero(unbranched & ~unusual & (layout.component == layout.component[first]))
        if not survey.count[rest].any():
            continue
        own = [int(layout.source[entry]) for entry, _ in cycle]
        ratio = _rate(survey, own) / _rate(survey, rest.tolist())
        whole: list[float] = [math.floor(ratio), math.ceil(ratio)]
        if 0 < ratio < 1:
            whole = [1 / math.floor(1 / ratio), 1 / math.ceil(1 / ratio)]
        if spare_molecules(survey) or all(
            _against_ratio(survey, own, rest.tolist(), r) > PLASMID_MARGIN for r in whole
        ):
            _close(survey, cycle)
            return True
    return False


def _detach_at_steps(survey: Survey) -> bool:
    """The same where depth drifts: the cycle is level across each repeat, and all else is not."""
    layout, mirror = survey.layout, survey.layout.mirror
    if not layout.is_x.any():
        return False
    flanks = Flanks.of(survey)

    def is_level(source: int, start: int) -> bool:
        return flanks.against([mirror[source]], [start], 1) < RULED_OUT

    candidates = np.flatnonzero(layout.is_plain & ~layout.is_circle & (survey.count > 0))
    for first in candidates[np.argsort(layout.length[candidates], kind="stable")].tolist():
        cycle = _level_cycle(survey, first, is_level)
        if cycle and all(_is_apart(survey, flanks, *edges) for edges in cycle):
            _close(survey, cycle)
            return True
    return False


def _is_apart(survey: Survey, flanks: Flanks, entry: int, exit: int) -> bool:
    """Whether a path through an X-node steps from each other path, and by no whole multiple."""
    layout = survey.layout
    repeat = layout.target[entry]
    ours = [int(layout.mirror[layout.source[entry]]), int(layout.target[exit])]
    sides = layout.out_edges[repeat] + layout.out_edges[layout.mirror[repeat]]
    theirs = [int(layout.target[e]) for e in sides if e not in (exit, layout.edge_mirror[entry])]
    # Two molecules that were mostly one repeat would be near-copies of each other.
    if (
        not flanks.is_measured[ours + theirs].all()
        or layout.length[repeat] > layout.length[ours + theirs].max()
    ):
        return False
    thin, deep = sorted([ours, theirs], key=flanks.rate_of)
    # A window takes in some drift, so the reads that enter and leave the repeat must step too.
    reads = survey.graph.edge_reads()
    at_repeat = {int(layout.target[edge]): reads[edge] for edge in sides}
    counts = [sum(at_repeat[node] for node in own) for own in (deep, thin)]
    step = against_ratio(counts[0], len(deep), counts[1], len(thin), 1, flanks.dispersion)
    if counts[0] / len(deep) < counts[1] / len(thin) or step < RULED_OUT / 2:
        return False
    ratio, ratios = flanks.rate_of(deep) / flanks.rate_of(thin), [1]
    # Only the shorter of the two could be the unit of a tandem array in the other.
    if layout.length[deep].max() < layout.length[thin].max() and not spare_molecules(survey):
        ratios += [math.floor(ratio), math.ceil(ratio)]
    return all(flanks.against(deep, thin, r) > RULED_OUT * (2 if r == 1 else 1) for r in ratios)


def _close(survey: Survey, cycle: list[tuple[int, int]]) -> None:
    for entry, exit in cycle:
        split_apart(survey.graph, survey.layout, entry, exit)
    survey.graph.condense()


def _level_cycle(
    survey: Survey, first: int, alike: Callable[[int, int], bool]
) -> list[tuple[int, int]]:
    """The (entry, exit) edges at each X-node of the cycle through `first`, or nothing.

    `alike` says whether the end of one node has the depth of the start of another.
    """
    layout = survey.layout
    cycle: list[tuple[int, int]] = []
    visited: set[int] = set()
    node = first
    while not cycle or node != first:
        entry = layout.out_edges[node][0]
        repeat = int(layout.target[entry])
        if not layout.is_x[repeat] or repeat in visited or repeat == layout.mirror[repeat]:
            return []
        visited.update((repeat, int(layout.mirror[repeat])))
        crossing = survey.graph.crossing(repeat)
        rows = [alike(node, layout.mirror[layout.source[edge]]) for edge in crossing.in_edges]
        columns = [alike(node, layout.target[edge]) for edge in crossing.out_edges]
        joins_others = np.reshape(crossing.bridged, (len(rows), -1))[
            np.not_equal.outer(rows, columns)
        ]
        if sum(rows) != 1 or sum(columns) != 1 or joins_others.any():
            return []
        exit = crossing.out_edges[columns.index(True)]
        node = int(layout.target[exit])
        if not layout.is_plain[node]:
            return []
        cycle.append((entry, exit))
    return cycle


def _rate(survey: Survey, nodes: list[int]) -> float:
    return float(survey.count[nodes].sum() / survey.exposure[nodes].sum())


def _against_ratio(survey: Survey, ours: list[int], theirs: list[int], ratio: float) -> float:
    """The log-likelihood lost by taking one set of nodes to be `ratio` times as deep as another."""
    counts = np.array([survey.count[ours].sum(), survey.count[theirs].sum()])
    shares = np.array([survey.exposure[ours].sum() * ratio, survey.exposure[theirs].sum()])
    lost = misfit(counts, counts.sum() * shares / shares.sum()).sum()
    return float(lost) / survey.sampling.dispersion
