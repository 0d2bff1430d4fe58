"""The depth of a genome that its contigs cover only in part, and how far that depth drifts."""

from collections.abc import Sequence

import numpy as np

from spantig.advice.thresholds import GRADIENT_ODDS, MIN_WINDOWED_SHARE, WINDOW_READ_LENGTHS
from spantig.base.arrays import Floats
from spantig.check.coverage import Coverage
from spantig.plan.covering import depth_levels, least
from spantig.stats.likelihood import MIN_DEPTH_VARIANCE, chance_of_fewer, misfit

# A row for each gradient, and the chance of each before any read is seen.
LEVELS = np.array([depth_levels(gradient) for gradient in GRADIENT_ODDS])
PRIOR: Floats = np.array([*GRADIENT_ODDS.values()]) / sum(GRADIENT_ODDS.values())
_MIN_DEPTH = 0.5


def depth_and_share(seen: float, levels: Floats, min_reads: int) -> tuple[float, float]:
    """The mean depth, and the share of the genome in contigs, from the depth `seen` in those.

    Contigs hold what `min_reads` or more cover, so theirs is the mean of a truncated Poisson law.
    """

    def share(depth: float) -> float:
        return float(1 - chance_of_fewer(min_reads, depth * levels).mean())

    def is_enough(depth: float) -> bool:
        own = depth * levels
        lost = chance_of_fewer(min_reads - 1, own) if min_reads > 1 else 0
        return bool((own * (1 - lost)).mean() >= seen * share(depth))

    depth = least(is_enough, _MIN_DEPTH, max(1, 2 * seen)) or seen
    return depth, share(depth)


def weigh_gradients(coverages: Sequence[Coverage], read_length: float) -> Floats:
    """The chance of each row of `LEVELS`, from the reads in windows along one replicon."""
    width, windows = WINDOW_READ_LENGTHS * read_length, []
    for own in coverages:
        # Depth falls towards a gap, whatever the gradient.
        count = int((own.length - 2 * read_length) // width)
        edges = own.length / 2 + width * (np.arange(max(0, count) + 1) - count / 2)
        middles = np.sort(own.start + own.end) / 2
        windows.append(np.diff(np.searchsorted(middles, edges)))
    counts = np.concatenate(windows)
    covered = len(counts) * width / sum(own.length for own in coverages)
    if covered < MIN_WINDOWED_SHARE or not counts.any():
        return PRIOR
    mean = counts.mean()
    dispersion = max(coverages, key=lambda own: own.length).dispersion + MIN_DEPTH_VARIANCE * mean
    values, times = np.unique(counts, return_counts=True)
    likelihood = np.exp(-misfit(values, mean * LEVELS[..., None]) / dispersion).mean(axis=1)
    # The floor keeps a collapsed repeat or a hole from passing for a steep gradient.
    support = np.log(likelihood + 0.1 / len(counts)) @ times
    odds = PRIOR * np.exp(support - support.max())
    weights: Floats = odds / odds.sum()
    return weights
