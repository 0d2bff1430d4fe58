"""The likelihoods of read counts, which every decision from depth shares."""

import math

import numpy as np
from numpy.typing import ArrayLike

from spantig.base.arrays import Floats, Ints

# An explanation is ruled out when it is a thousand times less likely than the best one.
RULED_OUT = math.log(1000)
# The depth beyond which more reads say little more about a genome.
AMPLE_DEPTH = 30
# Real depth is never level to better than about 4%.
MIN_DEPTH_VARIANCE = 0.04**2


def ruled_out_among(tests: int) -> float:
    """The margin at which chance alone rules out any of so many things one time in a thousand."""
    return RULED_OUT + math.log(max(1, tests))


def misfit(count: ArrayLike, expected: ArrayLike) -> Floats:
    """How much likelier a Poisson count is at its own value than at `expected`, in log units."""
    count, expected = np.asarray(count, float), np.maximum(expected, 1e-12)
    excess: Floats = count * np.log(np.maximum(count, 1e-12) / expected) - count + expected
    return excess


def against_ratio(
    count: ArrayLike,
    exposure: ArrayLike,
    other_count: ArrayLike,
    other_exposure: ArrayLike,
    ratio: float,
    dispersion: float,
    variance: float = 0,
) -> Floats:
    """The log-likelihood lost by taking one rate of reads to be `ratio` times another.

    A count's variance is `dispersion` times its mean, plus `variance` times the square of that.
    """
    sides = np.array(np.broadcast_arrays(count, other_count, exposure, other_exposure), float)
    counts = sides[:2]
    weights = 1 / (dispersion + variance * counts)
    shares = np.array([sides[2] * ratio, sides[3]]) * weights
    expected = (counts * weights).sum(axis=0) * shares / shares.sum(axis=0).clip(1e-12)
    lost: Floats = misfit(counts * weights, expected).sum(axis=0)
    return lost


def dispersion_of(left: Ints | Floats, right: Ints | Floats) -> float:
    """Above 1 if reads come in clumps, as duplicates do, from the counts of neighbouring bins."""
    if len(left) < 10:
        return 1.0
    # The cap keeps a few steps in copy number from passing for noise.
    estimate = float(np.minimum((left - right) ** 2 / np.maximum(left + right, 1), 25).mean())
    return estimate if estimate > 1 + 3 * math.sqrt(2 / len(left)) else 1.0


def excess_variance(
    left: Ints | Floats, right: Ints | Floats, dispersion: float, outliers: int = 0
) -> float:
    """How far the true depth of neighbouring bins varies, over its square, from their counts."""
    if len(left) < 5:
        return 0
    total = np.maximum(left + right, 1)
    # The cap keeps a few steps in copy number from passing for noise.
    excess = np.minimum((left - right) ** 2 / total, 9 * dispersion + total / 20) - dispersion
    return max(0, float(np.sort(excess)[: len(excess) - outliers].mean() / (total.mean() / 2)))


def is_pile_up(stopping: float, by_chance: float, depth: float, tests: int) -> bool:
    """Whether so many reads stop at one place that a molecule must end there."""
    enough = stopping >= max(4, depth / 4, by_chance)
    return enough and float(misfit(stopping, by_chance)) > ruled_out_among(tests)


def chance_of_fewer(count: int, mean: Floats) -> Floats:
    """That a Poisson variable is below `count`."""
    term = np.exp(-mean)
    total = term.copy()
    for seen in range(1, count):
        term *= mean / seen
        total += term
    return total
