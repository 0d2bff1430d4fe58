"""Steps in depth, between a stretch and its flanks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantig.audit.thresholds import FLANK_READS
from spantig.check.coverage import Coverage
from spantig.check.thresholds import READS_IN_BIN
from spantig.stats.likelihood import MIN_DEPTH_VARIANCE, against_ratio, excess_variance

_EDGES = 2  # of the stretch itself, which are no measure of how depth varies
_PLACES = 101  # at which the depth of a stretch is sampled


class Sampled(NamedTuple):
    """The mean depth of some stretches, and as how many independent depths that counts."""

    depth: float
    exposure: float
    dispersion: float
    variance: float


class Step(NamedTuple):
    inner: Sampled
    outer: Sampled

    @property
    def ratio(self) -> float:
        return self.inner.depth / max(self.outer.depth, 0.1)

    def against(self, ratio: float) -> float:
        """The log-likelihood that is lost by taking the step to be of this ratio."""
        a, b = self
        counts = a.depth * a.exposure, a.exposure, b.depth * b.exposure, b.exposure
        noise = max(a.dispersion, b.dispersion), max(a.variance, b.variance)
        return float(against_ratio(*counts, ratio, *noise))


def sample_depth(own: Coverage, stretches: Sequence[tuple[int, int]]) -> Sampled:
    inside = [(a, b) if own.circular else (max(0, a), min(own.length, b)) for a, b in stretches]
    inside = [(start, end) for start, end in inside if start < end]
    if not inside or not len(own.read):
        return Sampled(0, 1e-9, 1, MIN_DEPTH_VARIANCE)
    sizes = np.array([end - start for start, end in inside])
    depths = [own.depth_at(np.linspace(start, end - 1, _PLACES)).mean() for start, end in inside]
    # Depth is the same for about the length of the read that a base lies in.
    span = float((own.lengths.values**2.0 * own.lengths.shares).sum() / own.lengths.mean)
    counts = own.binned(max(READS_IN_BIN, round(own.depth * sizes.max() / own.lengths.mean)))
    pairs = counts[: len(counts) // 2 * 2].reshape(-1, 2).T
    variance = max(MIN_DEPTH_VARIANCE, excess_variance(pairs[0], pairs[1], own.dispersion, _EDGES))
    exposure = float(np.hypot(1, sizes.sum() / span))
    return Sampled(float(np.average(depths, weights=sizes)), exposure, own.dispersion, variance)


def flank_length(own: Coverage, length: int) -> int:
    """For a stretch of this length."""
    wanted = max(length, round(FLANK_READS * own.lengths.mean)) if len(own.read) else length
    return min(wanted, (own.length - length) // 2) if own.circular else wanted


def step_at(own: Coverage, start: int, end: int) -> Step:
    flank = flank_length(own, end - start)
    beside = (start - flank, start), (end, end + flank)
    return Step(sample_depth(own, [(start, end)]), sample_depth(own, beside))
