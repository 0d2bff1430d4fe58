"""Depth where each node starts. A copy number is a step against a node's own flanks.

Along a replicon, depth drifts: from the origin of replication to the terminus, and with GC. So two
nodes are compared only where they meet, and with the variance that the reads show beyond Poisson's.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import (
    FIRST_WINDOW_READS,
    MAX_DRIFT,
    MIN_MEASURED_READS,
    MIN_MEASURED_SHIFTS,
    MIN_STEP_EVIDENCE,
)
from spantig.base.arrays import Flags, Floats
from spantig.stats.likelihood import MIN_DEPTH_VARIANCE, RULED_OUT, against_ratio


@dataclass(frozen=True)
class Flanks:
    """The reads in the longest window, from each node's start, over which depth is level."""

    count: Floats
    exposure: Floats
    dispersion: float
    variance: float  # of the true depth between neighbouring windows, over its square
    is_measured: Flags

    @classmethod
    def of(cls, survey: Survey) -> "Flanks":
        size, dispersion = survey.layout.size, survey.sampling.dispersion
        first = FIRST_WINDOW_READS * dispersion / survey.sampling.rate
        levels = 2 + int(np.log2(max(1, survey.layout.length.max() / first)))
        level = np.log2(np.maximum(2 * survey.start / first, 1)).astype(np.int64)
        counts = np.bincount(survey.node * levels + level, survey.weight, size * levels)
        counts = counts.reshape(size, levels).T
        within = [survey.exposure_within(round(first * 2**n)) for n in range(levels)]
        exposures = np.diff(within, axis=0, prepend=0)
        count, exposure, is_level = counts[0].copy(), exposures[0].copy(), np.ones(size, bool)
        for more, further in zip(counts[1:], exposures[1:], strict=True):
            is_level &= against_ratio(count, exposure, more, further, 1, dispersion) < MAX_DRIFT
            count += more * is_level
            exposure += further * is_level
        # Near a fork, reads are cut back to it, so few start in a node that is only a junction.
        shortest = survey.sampling.k + MIN_MEASURED_SHIFTS * (
            survey.sampling.corrected.shift if survey.sampling.corrected else 0
        )
        is_measured = (count >= MIN_MEASURED_READS) & (survey.layout.length >= shortest)
        return cls(
            count,
            exposure,
            dispersion,
            max(MIN_DEPTH_VARIANCE, survey.sampling.variance),
            is_measured,
        )

    @cached_property
    def rate(self) -> Floats:
        return self.count / np.maximum(self.exposure, 1e-9)

    def rate_of(self, nodes: Sequence[int]) -> float:
        return float(self.count[list(nodes)].sum() / max(1e-9, self.exposure[list(nodes)].sum()))

    def against(self, ours: Sequence[int], theirs: Sequence[int], ratio: float) -> float:
        """The log-likelihood lost by taking some starts to be `ratio` times as deep as others."""
        a, b = list(ours), list(theirs)
        sides = (
            self.count[a].sum(),
            self.exposure[a].sum(),
            self.count[b].sum(),
            self.exposure[b].sum(),
        )
        return float(against_ratio(*sides, ratio, self.dispersion, self.variance))


@dataclass(frozen=True)
class SingleCopy:
    rate: Floats  # of one copy, in each node
    dispersion: Floats  # of each node's count about a multiple of that
    steps: Flags  # unbranched nodes that are level with none of their neighbours


def single_copy_depth(survey: Survey, flanks: Flanks) -> SingleCopy:
    """The longest unbranched node is one copy, and so is each that goes on level with one."""
    layout, mirror = survey.layout, survey.layout.mirror
    measured = (layout.in_degree <= 1) & (layout.out_degree <= 1) & flanks.is_measured
    measured &= measured[mirror]
    is_single, is_level = np.zeros(layout.size, bool), np.zeros(layout.size, bool)
    # What the single-copy nodes that lead to each node say of its depth.
    rates, variances, heard = np.zeros((3, layout.size))
    seen = set()
    for seed in np.argsort(-layout.length * measured, kind="stable")[: measured.sum()].tolist():
        if layout.component[seed] in seen:
            continue
        seen.add(layout.component[seed])
        ahead = [seed, int(mirror[seed])]
        is_single[ahead] = True
        while ahead:
            end = int(mirror[source := ahead.pop()])
            for node in _up_to_the_next(survey, source, measured):
                rates[node] += flanks.rate[end]
                variances[node] += flanks.dispersion / max(1, flanks.count[end])
                heard[node] += 1
                if not measured[node] or is_single[node]:
                    continue
                half, same, twice = (flanks.against([node], [end], r) for r in (0.5, 1, 2))
                is_level[node] |= same < MIN_STEP_EVIDENCE
                if same < MIN_STEP_EVIDENCE and min(half, twice) - same > RULED_OUT:
                    is_single[[node, mirror[node]]] = True
                    ahead += [node, int(mirror[node])]

    # A long node drifts from its start to its mean.
    drift = np.where(measured & (flanks.count > 0), survey.rate / flanks.rate.clip(1e-12), 1)
    rates, variances, told = (own + own[mirror] for own in (rates * drift, variances, heard))
    typical = survey.typical_rate
    rate = np.where(rates > 0, rates / told.clip(1), typical)
    rate = np.where(is_single, survey.rate, np.where(rate > 0, rate, survey.sampling.rate))
    variance = flanks.variance + np.where(is_single, 0, variances / told.clip(1) ** 2)
    steps = measured & ~is_single & (heard > 0) & ~is_level
    return SingleCopy(rate, flanks.dispersion + survey.count * variance, steps & steps[mirror])


def _up_to_the_next(survey: Survey, source: int, measured: Flags) -> Iterator[int]:
    """The nodes that follow one, as far as the first measured node on each path."""
    layout, ahead, seen = survey.layout, [source], set()
    while ahead:
        for node in layout.target[layout.out_edges[ahead.pop()]].tolist():
            if node not in seen:
                seen.add(node)
                yield node
                ahead += [] if measured[node] else [node]
