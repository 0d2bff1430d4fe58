"""The progeny's pairs, pooled: the sizes of their inserts, and those that lie on two contigs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.refine.tally import Tally
from spantig.refine.thresholds import (
    INSERT_TAIL,
    MAX_PAIRED_OVERLAP,
    MIN_ALIGNED_MATE,
    MIN_INSERTS,
    MIN_SPANNING_DEPTH,
)


@dataclass(frozen=True)
class Inserts:
    """`density` has, for each length, the inward pairs of all progeny that start at a base."""

    density: Floats

    @cached_property
    def mean(self) -> float:
        return float(np.average(np.arange(len(self.density)), weights=self.density))

    @cached_property
    def sd(self) -> float:
        deviations = np.arange(len(self.density)) - self.mean
        return float(np.sqrt(np.average(deviations**2, weights=self.density)))

    def expected(self, gap: int) -> float:
        """The pairs that have a mate on each side of a gap, or beyond an overlap."""
        return float(self.expected_over(np.array(gap)))

    def expected_over(self, gaps: Ints) -> Floats:
        longer = np.append(self.density[::-1].cumsum().cumsum()[::-1], 0)
        return np.asarray(
            longer[(abs(gaps) + 2 * MIN_ALIGNED_MATE + 1).clip(max=len(self.density))]
        )

    def gaps(self, mean_inside: Floats) -> Floats:
        """From the mean bases of fragments on both sides. Long ones span a gap more often."""
        gaps = np.arange(len(self.density) - 2 * MIN_ALIGNED_MATE - 2, -MAX_PAIRED_OVERLAP, -1)
        lengths = np.arange(len(self.density), dtype=float)
        inside = [np.average(lengths, weights=self._spanning(gap)) - gap for gap in gaps.tolist()]
        overlapping = (mean_inside - inside[-1]).clip(0)
        return np.asarray(np.interp(mean_inside, np.maximum.accumulate(inside), gaps) - overlapping)

    def _spanning(self, gap: float) -> Floats:
        starts = np.arange(len(self.density)) - gap - 2 * MIN_ALIGNED_MATE
        return np.asarray(self.density * starts.clip(0))


@dataclass(frozen=True)
class SplitPairs:
    """Each array has a row for a pair, and a column for a mate. Places are the draft's."""

    starts: Ints
    outers: Ints
    reverse: Flags
    is_unique: Flags
    inserts: Inserts


def pool_pairs(tallies: Sequence[Tally], length: int) -> SplitPairs | None:
    """None if the reads are single, or their pairs too few or too short to span anything."""
    counts = np.zeros(1, np.int64)
    for own in (tally.inserts() for tally in tallies):
        counts = np.pad(counts, (0, max(0, len(own) - len(counts))))
        counts[: len(own)] += own
    if counts.sum() < MIN_INSERTS:
        return None
    longest = np.searchsorted(counts.cumsum(), (1 - INSERT_TAIL) * counts.sum())
    inserts = Inserts(counts[: longest + 1] / length)
    if inserts.expected(0) < MIN_SPANNING_DEPTH:
        return None
    pairs = np.concatenate([tally.split_pairs() for tally in tallies if tally.inserts().any()])
    return SplitPairs(pairs["start"], pairs["outer"], pairs["reverse"], pairs["is_unique"], inserts)
