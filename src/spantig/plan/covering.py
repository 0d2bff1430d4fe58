"""The depth that leaves a real run no gap, from the size of its genome alone."""

import math
from collections.abc import Callable

import numpy as np

from spantig.base.arrays import Floats
from spantig.plan.thresholds import DEPTH_LEVELS, DEPTH_PRECISION, MAX_DEPTH, TYPICAL_GRADIENT
from spantig.stats.lengths import ReadLengths
from spantig.tiles.settings import Settings


def depth_to_cover(
    genome_size: int,
    lengths: ReadLengths,
    success: float = 0.9,
    gradient: float = TYPICAL_GRADIENT,
) -> float | None:
    """The mean depth at which reads with errors leave no gap. Repeats can only ask for more.

    None if the reads are too short to be joined.
    """
    lengths = lengths.capped(genome_size)
    overlap, levels = joining_overlap(lengths), depth_levels(gradient)

    def is_enough(depth: float) -> bool:
        return gap_risk(genome_size, lengths, overlap, depth * levels) <= -math.log(success)

    return least(is_enough, 1, MAX_DEPTH)


def joining_overlap(lengths: ReadLengths) -> int:
    """The bases by which reads with errors must overlap for the assembler to join them."""
    return Settings(0, lengths.n50, 0).overlap


def depth_levels(gradient: float | Floats) -> Floats:
    """Depth over its mean, in equal parts of a replicon. It falls by one factor for each base."""
    levels = gradient ** ((np.arange(DEPTH_LEVELS) + 0.5) / DEPTH_LEVELS)
    relative: Floats = levels / levels.mean(axis=-1, keepdims=True)
    return relative


def count_gaps(size: float, lengths: ReadLengths, overlap: int, depths: Floats) -> float:
    """The mean number in a genome whose equal parts have these depths (Lander and Waterman)."""
    rates = depths / lengths.mean
    starts = size * rates * lengths.share_above(overlap)
    return float((starts * np.exp(-rates * lengths.overhang(overlap))).mean())


def gap_risk(size: float, lengths: ReadLengths, overlap: int, depths: Floats) -> float:
    """Below one read to a window, gaps merge, and their number says nothing of their chance."""
    if depths.mean() * lengths.overhang(overlap) <= lengths.mean:
        return math.inf
    return count_gaps(size, lengths, overlap, depths)


def least(
    enough: Callable[[float], bool], low: float, high: float, precision: float = DEPTH_PRECISION
) -> float | None:
    """By bisection. None if not even `high` is enough."""
    if not enough(high):
        return None
    while high > low * (1 + precision):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
