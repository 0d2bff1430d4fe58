"""Piper on one tangle (Bresler 2014, chapter 3)."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.formats.contig_graph import END, Walk, mirrored
from spantig.resolve.evidence import Evidence
from spantig.resolve.likelihood import Likelihood, weigh_pathlets
from spantig.resolve.pathlets import Pathlet, condensed, supported_walks
from spantig.resolve.program import build_program
from spantig.resolve.search import OutOfWorkError, Search
from spantig.resolve.tangles import Tangle
from spantig.resolve.thresholds import (
    LONG_SEGMENT,
    MAX_ANSWERS,
    MAX_FREE_LISTING_STEPS,
    MAX_LISTING_STEPS,
    MAX_PATHLETS,
    MAX_PATHLETS_AT_ONCE,
    MAX_SOLVER_WORK,
    MAX_STRICT_PATHLETS_AT_ONCE,
    MIN_INSERT_RATIO,
    MIN_SEARCHED_SHARE,
    MISFIT_COPIES,
    MISFIT_DEVIATIONS,
    MISFIT_SHARE,
    MOLECULE_COST,
    PROBED_TOURS,
    SEARCH_MARGIN,
)
from spantig.resolve.tours import find_tours
from spantig.stats.likelihood import RULED_OUT

State = Literal["resolved", "tied", "unsolved"]


class Answer(NamedTuple):
    walks: tuple[Walk, ...]
    log_likelihood: float
    posterior: float
    tied: bool  # it is not ruled out by the best


@dataclass(frozen=True)
class Solution:
    """If the answers are not `complete`, each that is missing is made of `possible` pathlets."""

    tangle: Tangle
    answers: list[Answer] = field(default_factory=list)
    complete: bool = True
    possible: list[Pathlet] = field(default_factory=list)
    certain: list[Pathlet] = field(default_factory=list)
    failure: str = ""

    @property
    def tied(self) -> list[Answer]:
        return [answer for answer in self.answers if answer.tied]

    @property
    def state(self) -> State:
        if not self.answers:
            return "unsolved"
        return "resolved" if self.complete and len(self.tied) == 1 else "tied"


class _Model(NamedTuple):
    pathlets: list[Pathlet]
    likelihood: Likelihood
    prior: Floats
    search: Search


def temperature(evidence: Evidence, tangle: Tangle) -> float:
    """By how much counts vary more than Poisson's: from uneven depth, and from the rate's error."""
    depths = evidence.depths
    own_reads = sum(depths.low[n] * depths.unit_reads[n] for n in tangle.segments)
    unit_reads = 2 * sum(library.rate for library in evidence.libraries) * evidence.measured_bases
    return evidence.dispersion * (1 + float(own_reads) / unit_reads)


def solve_tangle(evidence: Evidence, tangle: Tangle, work_limit: float) -> Solution:
    """Where pathlets are many, they must first have the links that single-copy segments show.

    A mixed sample shows links that no one walk has, so they are let go if they break a walk.
    """
    if not tangle.ports and not tangle.tips:
        return Solution(tangle, failure="No single-copy contig or free end leads into it.")
    reach = max(library.inserts.longest for library in evidence.libraries)
    walks = supported_walks(evidence, tangle, reach, ([], 0), MAX_FREE_LISTING_STEPS, strict=False)
    if _are_within(evidence, tangle, walks, reach, MAX_PATHLETS_AT_ONCE):
        return _solved(evidence, tangle, work_limit, strict=False)
    strict = _solved(evidence, tangle, work_limit, strict=True)
    if strict.answers and not _is_broken(evidence, strict.answers[0]):
        return strict
    free = _solved(evidence, tangle, work_limit, strict=False)
    return free if free.answers or not strict.answers else strict


def _solved(evidence: Evidence, tangle: Tangle, work_limit: float, *, strict: bool) -> Solution:
    try:
        model = _best_model(evidence, tangle, work_limit, strict=strict)
    except OutOfWorkError:
        return Solution(tangle, failure="It has too many paths for the work limit.")
    for segment, copies in _depth_conflicts(evidence, tangle, model):
        if evidence.graph.lengths[segment] >= LONG_SEGMENT:
            name, depth = evidence.graph.names[segment], evidence.depths.low[segment]
            problem = f"the best has {copies} of segment {name}, and depth says {depth:.1f}"
            return Solution(tangle, failure=f"No answer fits the reads: {problem}.")
    return _ranked(evidence, tangle, model)


def _is_broken(evidence: Evidence, answer: Answer) -> bool:
    """Whether a walk stops, though the graph goes on, before it is through the tangle."""
    strands = (strand for walk in answer.walks for strand in (walk, mirrored(walk)))
    return any(
        evidence.graph.successors[walk[-1]]
        and (len(walk) == 1 or not evidence.anchors[walk[-1] // 2])
        for walk in strands
    )


def _are_within(
    evidence: Evidence, tangle: Tangle, walks: list[Walk] | None, reach: int, limit: int
) -> bool:
    if walks is None:
        return False
    return len(condensed(evidence, tangle, walks, reach, may_break=False)) <= limit


def _best_model(evidence: Evidence, tangle: Tangle, work_limit: float, *, strict: bool) -> _Model:
    """Where pathlets are many, shorter libraries first rule out what they can."""
    reaches = sorted({library.inserts.longest for library in evidence.libraries})
    steps = int(min(MAX_LISTING_STEPS * work_limit, 1e15))
    at_once = MAX_STRICT_PATHLETS_AT_ONCE if strict else MAX_PATHLETS_AT_ONCE
    known: tuple[list[Walk], int] = [], 0
    while True:
        walks = supported_walks(evidence, tangle, reaches[-1], known, steps, strict=strict)
        shorter = [reach for reach in reaches if known[1] < reach <= reaches[-1] / MIN_INSERT_RATIO]
        if walks is not None and (
            not shorter or _are_within(evidence, tangle, walks, reaches[-1], at_once)
        ):
            return _fit(evidence, tangle, walks, reaches[-1], work_limit)
        if not shorter:
            raise OutOfWorkError
        walks = supported_walks(evidence, tangle, shorter[0], known, steps, strict=strict)
        if walks is None:
            raise OutOfWorkError
        model = _fit(evidence, tangle, walks, shorter[0], work_limit)
        model.search.narrow(SEARCH_MARGIN + MOLECULE_COST)
        possible = _chosen(model.pathlets, model.search.upper)
        known = (
            [strand.walk for pathlet in possible for strand in pathlet.both_strands()],
            shorter[0],
        )


def _fit(
    evidence: Evidence, tangle: Tangle, walks: Sequence[Walk], reach: int, work_limit: float
) -> _Model:
    """If the best answer leaves something out, a link may be missing, and walks may end early."""
    libraries = [library for library in evidence.libraries if library.inserts.longest <= reach]
    for may_break in (False, True):
        pathlets = condensed(evidence, tangle, walks, reach, may_break=may_break)
        if not pathlets:
            continue
        if len(pathlets) > MAX_PATHLETS * work_limit:
            break
        likelihood = weigh_pathlets(evidence, pathlets, libraries)
        breaks = np.array([pathlet.breaks(evidence.graph) for pathlet in pathlets])
        prior = MOLECULE_COST / 2 * (breaks + [pathlet.walk.count(END) for pathlet in pathlets])
        program = build_program(
            evidence, pathlets, likelihood, prior, temperature(evidence, tangle)
        )
        model = _Model(pathlets, likelihood, prior, Search(program, MAX_SOLVER_WORK * work_limit))
        if may_break or not (
            breaks[model.search.best > 0].any() or _depth_conflicts(evidence, tangle, model)
        ):
            return model
    raise OutOfWorkError


def _depth_conflicts(evidence: Evidence, tangle: Tangle, model: _Model) -> list[tuple[int, int]]:
    """The segments whose depth belies their copies in the best answer, with those copies."""
    visits: Counter[int] = Counter()
    for pathlet, copies in zip(model.pathlets, model.search.best.tolist(), strict=True):
        for strand in pathlet.both_strands() if copies else ():
            visits.update([node // 2 for node in strand.added if node != END] * copies)
    depths, found = evidence.depths, []
    for segment in tangle.segments:
        copies, low, high = visits[segment] // 2, depths.low[segment], depths.high[segment]
        spread = (evidence.dispersion * max(copies, low) / depths.unit_reads[segment]) ** 0.5
        slack = MISFIT_COPIES + MISFIT_SHARE * max(copies, low) + MISFIT_DEVIATIONS * spread
        if not low - slack <= copies <= high + slack:
            found.append((segment, copies))
    return found


def _ranked(evidence: Evidence, tangle: Tangle, model: _Model) -> Solution:
    """List the best solutions, turn them into walks, and rescore those by the full likelihood."""
    pathlets, likelihood, prior, search = model
    scale, margin = temperature(evidence, tangle), SEARCH_MARGIN
    if all(find_tours(evidence, pathlets, search.best, PROBED_TOURS).walk_sets.values()):
        margin += MOLECULE_COST
    search.narrow(margin)
    identity = _identity_in(evidence, tangle)
    found: dict[tuple[Walk, ...], tuple[float, float, tuple[Walk, ...]]] = {}
    best_cost, missed = (
        math.inf,
        math.inf,
    )  # the costs of the best answer, and of the best not listed
    for copies, cost in search.solutions(margin):
        if cost > best_cost + SEARCH_MARGIN or len(found) >= MAX_ANSWERS:
            break
        tours = find_tours(evidence, pathlets, copies, MAX_ANSWERS - len(found))
        missed = missed if tours.complete else min(missed, cost)
        fit = likelihood.of(copies)
        for walks, has_circle in tours.walk_sets.items():
            best_cost = min(best_cost, cost + MOLECULE_COST * has_circle)
            score = fit / scale - float((prior * copies).sum()) - MOLECULE_COST * has_circle
            entry = round(score, 6), fit, walks
            key = tuple(sorted(map(identity, walks)))
            found[key] = max(found.get(key, entry), entry)
    if not found:
        return Solution(tangle, failure="It has too many paths for the work limit.")

    entries = sorted(found.values(), key=lambda entry: (-entry[0], entry[2]))[:MAX_ANSWERS]
    odds = np.exp(np.array([entry[0] for entry in entries]) - entries[0][0])
    answers = [
        Answer(walks, fit, float(weight / odds.sum()), bool(weight > math.exp(-RULED_OUT)))
        for (_, fit, walks), weight in zip(entries, odds, strict=True)
    ]
    complete = min(missed, search.frontier) > best_cost + MIN_SEARCHED_SHARE * SEARCH_MARGIN
    possible, certain = _chosen(pathlets, search.upper), _chosen(pathlets, search.lower)
    return Solution(tangle, answers, complete, possible, certain)


def _identity_in(evidence: Evidence, tangle: Tangle) -> Callable[[Walk], Walk]:
    """Walks that differ only in the direction of a palindrome are one."""
    graph = evidence.graph
    same = {
        n
        for n in tangle.segments
        if graph.lengths[n] < LONG_SEGMENT and graph.sequence(2 * n + 1) == graph.segments[n]
    }

    def plain(walk: Walk) -> Walk:
        return tuple(node & ~1 if node // 2 in same else node for node in walk)

    return cache(lambda walk: min(plain(walk), plain(mirrored(walk))))


def _chosen(pathlets: Sequence[Pathlet], copies: Ints) -> list[Pathlet]:
    return [pathlets[number] for number in np.flatnonzero(copies).tolist()]
