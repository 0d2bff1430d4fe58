"""Weighted medians."""

import numpy as np

from spantig.base.arrays import Floats, Ints


def weighted_medians(values: Floats, weights: Floats, group: Ints) -> Floats:
    """The median in each of the groups, which are numbered from 0 with none left out."""
    order = np.lexsort((values, group))
    totals = np.bincount(group, weights)
    last = np.cumsum(np.bincount(group)) - 1
    middle = np.searchsorted(np.cumsum(weights[order]), np.cumsum(totals) - totals / 2)
    return values[order[np.clip(middle, np.append(0, last[:-1] + 1), last)]]


def weighted_median(values: Floats, weights: Floats) -> float:
    return float(weighted_medians(values, weights, np.zeros(len(values), np.int64))[0])
