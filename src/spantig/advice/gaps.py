"""The gaps of an assembly: whether chance made them, and how many more reads would leave."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spantig.advice.depth import LEVELS, PRIOR, depth_and_share, weigh_gradients
from spantig.advice.thresholds import (
    GAP_ALLOWANCE,
    HIDDEN_GAP_READS,
    HIDDEN_GAP_SHARE,
    MAX_GRADIENT_RATIO,
    MAX_REPEAT_READ_LENGTHS,
    MIN_CHANCE_OF_OBSTACLE,
    MIN_REPLICON_EVIDENCE,
)
from spantig.assemble.closing import map_to
from spantig.assemble.contigs import Contig, connected_components
from spantig.assemble.engine import Problem
from spantig.assemble.outcome import Outcome
from spantig.base.arrays import Floats
from spantig.check.coverage import coverage_of
from spantig.plan.covering import count_gaps, joining_overlap
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import chance_of_fewer, misfit
from spantig.stats.medians import weighted_median
from spantig.tiles.settings import Settings
from spantig.tiles.thresholds import MIN_SUPPORT


@dataclass(frozen=True)
class Gaps:
    """Those of the contigs that share one depth. Arrays have a row for each possible gradient."""

    contigs: list[Contig]
    count: float
    lengths: ReadLengths
    overlap: int
    min_reads: int  # that cover each base of a contig
    levels: Floats
    weights: Floats

    @cached_property
    def _depths_and_sizes(self) -> Floats:
        size = _length(self.contigs)
        found = [depth_and_share(_depth(self.contigs), own, self.min_reads) for own in self.levels]
        return np.array([(depth, size / share) for depth, share in found])

    @property
    def depth(self) -> float:
        return float(self.weights @ self._depths_and_sizes[:, 0])

    def _expected(self, times: float) -> Floats:
        """In a fresh run of so many times these reads."""
        return np.array(
            [
                count_gaps(size, self.lengths, self.overlap, times * depth * own)
                for (depth, size), own in zip(self._depths_and_sizes, self.levels, strict=True)
            ]
        )

    @cached_property
    def _now(self) -> Floats:
        return self._expected(1)

    @cached_property
    def by_chance(self) -> float:
        """The share of runs at this depth that have so many gaps, or more."""
        tails = [_tail(math.ceil(self.count), GAP_ALLOWANCE * mean) for mean in self._now]
        return float(self.weights @ tails)

    def chance_closed(self, times: float) -> float:
        """Further reads open no gap, and thin out those that there are as they would any."""
        reach = self.lengths.overhang(self.overlap) / self.lengths.mean
        is_thin = chance_of_fewer(HIDDEN_GAP_READS, self._depths_and_sizes[:, 0] * reach)
        hidden = HIDDEN_GAP_SHARE * self._now * is_thin
        staying = np.minimum(1, self._expected(times) / np.maximum(self._now, 1e-300))
        # That there are gaps at all speaks for the gradients that make them.
        weights = self.weights * np.maximum(-np.expm1(-self._now), 1e-300)
        return float(weights @ (1 - staying) ** (self.count + hidden) / weights.sum())


def find_gaps(outcome: Outcome, problem: Problem, lengths: ReadLengths) -> list[Gaps]:
    assembly, is_exact = outcome.assembly, outcome.resolved is None
    ends = [end for contig in assembly.contigs for end in contig.ends]
    # The stated ends of linear molecules are among the open ones, but nothing says which.
    given = problem.molecules.ends_given(ends.count("molecule")) - ends.count("molecule")
    share = max(0, 1 - given / max(1, ends.count("open")))

    def count(contigs: list[Contig]) -> float:
        own = [end for contig in contigs if not contig.circular for end in contig.ends]
        seen = share * own.count("open")
        hidden = 0 if seen else sum(contig.hides_end for contig in contigs)
        return (seen + hidden + own.count("collapsed") + own.count("unsure")) / 2

    components = connected_components(assembly.contigs, assembly.links)
    broken = [contig for component in components if count(component) for contig in component]
    found = []
    for contigs in _by_depth(broken, lengths):
        if not (number := count(contigs)):
            continue
        number = max(1, number)
        if is_exact:
            even = np.ones((1, 1))
            found.append(Gaps(contigs, number, lengths, assembly.k, 1, even, even[0]))
            continue
        gaps = Gaps(contigs, number, lengths, joining_overlap(lengths), MIN_SUPPORT, LEVELS, PRIOR)
        steepest = replace(gaps, levels=LEVELS[-1:], weights=np.ones(1))
        if steepest.by_chance >= MIN_CHANCE_OF_OBSTACLE:
            gaps = replace(gaps, weights=_gradients(contigs, outcome, problem, lengths))
        found.append(gaps)
    return found


def _gradients(
    contigs: list[Contig], outcome: Outcome, problem: Problem, lengths: ReadLengths
) -> Floats:
    settings = Settings.for_reads(problem.reads, outcome.error_rate)
    own = replace(outcome.assembly, contigs=contigs)
    mapping = map_to(own, problem.reads, settings, problem.threads)
    coverages = coverage_of(mapping, np.zeros((len(problem.reads), 2), bool))
    return weigh_gradients(coverages, lengths.mean)


def _by_depth(contigs: list[Contig], lengths: ReadLengths) -> list[list[Contig]]:
    """Replicons differ in depth. A contig is of the commonest unless its reads rule that out."""
    if not contigs:
        return []
    depths = np.array([contig.depth for contig in contigs])
    sizes = np.array([len(contig.sequence) for contig in contigs], float)
    usual, spans = weighted_median(depths, sizes), sizes / lengths.mean
    nearest = depths.clip(usual / MAX_GRADIENT_RATIO, usual * MAX_GRADIENT_RATIO)
    is_other = misfit(depths * spans, nearest * spans) > MIN_REPLICON_EVIDENCE
    is_other &= (depths < usual) | (spans > MAX_REPEAT_READ_LENGTHS)
    others = [contig for contig, other in zip(contigs, is_other, strict=True) if other]
    own = [contig for contig, other in zip(contigs, is_other, strict=True) if not other]
    return [own, *_by_depth(others, lengths)]


def _length(contigs: list[Contig]) -> int:
    return sum(len(contig.sequence) for contig in contigs)


def _depth(contigs: list[Contig]) -> float:
    """The mean, but for repeats."""
    depths = np.array([contig.depth for contig in contigs])
    sizes = np.array([len(contig.sequence) for contig in contigs], float)
    is_single = depths <= MAX_GRADIENT_RATIO * weighted_median(depths, sizes)
    return float(np.average(depths[is_single], weights=sizes[is_single]))


def _tail(count: int, mean: float) -> float:
    """The chance that a Poisson variable is `count` or more."""
    if not mean:
        return 0
    below = (n * math.log(mean) - mean - math.lgamma(n + 1) for n in range(count))
    return max(0, 1 - math.fsum(map(math.exp, below)))
