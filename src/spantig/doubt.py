"""The measure of doubt that every decision from depth shares."""

import math

import numpy as np
from numpy.typing import ArrayLike

from spantig.arrays import Floats, Ints

# An explanation is ruled out when it is a thousand times less likely than the best one.
RULED_OUT = math.log(1000)


def ruled_out_among(tests: int) -> float:
    """The margin at which chance alone rules out any of so many things one time in a thousand."""
    return RULED_OUT + math.log(max(1, tests))


def misfit(count: ArrayLike, expected: ArrayLike) -> Floats:
    """How much likelier a Poisson count is at its own value than at `expected`, in log units."""
    count, expected = np.asarray(count, float), np.maximum(expected, 1e-12)
    excess: Floats = count * np.log(np.maximum(count, 1e-12) / expected) - count + expected
    return excess


def chance_of_fewer(count: int, mean: Floats) -> Floats:
    """That a Poisson variable is below `count`."""
    term = np.exp(-mean)
    total = term.copy()
    for seen in range(1, count):
        term *= mean / seen
        total += term
    return total


def weighted_medians(values: Floats, weights: Floats, group: Ints) -> Floats:
    """The median in each of the groups, which are numbered from 0 with none left out."""
    order = np.lexsort((values, group))
    totals = np.bincount(group, weights)
    last = np.cumsum(np.bincount(group)) - 1
    middle = np.searchsorted(np.cumsum(weights[order]), np.cumsum(totals) - totals / 2)
    return values[order[np.clip(middle, np.append(0, last[:-1] + 1), last)]]


def weighted_median(values: Floats, weights: Floats) -> float:
    return float(weighted_medians(values, weights, np.zeros(len(values), np.int64))[0])
