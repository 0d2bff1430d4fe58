"""Whether the progeny's pairs link two pieces of a scaffold, and how far apart they put them.

Pairs either span the gap, or lead from each side into a repeat. The draft has that repeat in other
contigs, whole or in parts, and more pairs lead through those.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.refine.pairs import SplitPairs
from spantig.refine.paths import Paths
from spantig.refine.points import Jumps, Points, list_jumps
from spantig.refine.read_breaks import ReadSupport
from spantig.refine.segments import Segment
from spantig.refine.thresholds import (
    MAX_PAIRED_OVERLAP,
    MAX_REPEAT_STEP,
    MIN_LINKING_PAIRS,
    MIN_SPANNING_SHARE,
    SPANNING_BY_CHANCE,
    USUAL_SPANNING_SHARE,
)
from spantig.refine.walks import Walks


class Span(NamedTuple):
    """The pairs with a mate on each side of a gap, and its length: below 0 for an overlap."""

    pairs: int
    gap: int


class PairLinks:
    def __init__(
        self, pairs: SplitPairs, support: ReadSupport, segments: Sequence[Segment], placed: set[int]
    ) -> None:
        points = Points(segments, placed)
        jumps, self.inserts = list_jumps(pairs, points), pairs.inserts
        self._walks = Walks(jumps, points, pairs.inserts, support.spanning)
        self._spans = _spans(jumps)
        self.paths = _paths(jumps.where(jumps.pairs >= MIN_LINKING_PAIRS), points, placed)

    def span(self, source: int, target: int) -> Span | None:
        """A few pairs, where there should be many, are of a repeat in which both ends lie."""
        if not (span := self._spans.get((source, target))):
            return None
        enough = max(MIN_LINKING_PAIRS, MIN_SPANNING_SHARE * self.inserts.expected(span.gap))
        return span if span.pairs >= enough else None

    def possible_lengths(self, source: int, target: int) -> tuple[Ints, Floats]:
        """Of a gap that too few pairs span, in order, and the log odds of each."""
        lengths, weights = self._walks.lengths(source, target)
        lengths, walk = np.unique(lengths, return_inverse=True)
        expected = USUAL_SPANNING_SHARE * self.inserts.expected_over(lengths) + SPANNING_BY_CHANCE
        seen = self._spans.get((source, target), Span(0, 0)).pairs
        return lengths, np.log(np.bincount(walk, weights)) + seen * np.log(expected) - expected


def _spans(jumps: Jumps) -> dict[tuple[int, int], Span]:
    own = jumps.where(
        (jumps.from_node >= 0) & (jumps.to_node >= 0) & (jumps.gap > -MAX_PAIRED_OVERLAP)
    )
    rows, counts = np.unique(
        np.column_stack([own.from_node, own.to_node, own.gap]), axis=0, return_counts=True
    )
    # Of two distances, the one with more pairs comes later, and stands.
    ranked = sorted(zip(counts.tolist(), rows.tolist(), strict=True))
    return {(source, target): Span(count, gap) for count, (source, target, gap) in ranked}


def _paths(jumps: Jumps, points: Points, placed: set[int]) -> Paths:
    exits: dict[int, dict[int, int]] = {2 * own + end: {} for own in placed for end in (0, 1)}
    first = jumps.where((jumps.from_node >= 0) & (jumps.to_point >= 0))
    for node, point, distance in zip(
        first.from_node, first.to_point, first.gap + first.after, strict=True
    ):
        exits[int(node)][int(point)] = int(distance)
    entries = {node ^ 1: {point ^ 1: own[point] for point in own} for node, own in exits.items()}
    inner = jumps.where((jumps.from_point >= 0) & (jumps.to_point >= 0))
    distances = (inner.before + inner.gap + inner.after).clip(0)
    steps = np.unique(np.column_stack([inner.from_point, inner.to_point, distances]), axis=0)
    return Paths(np.concatenate([steps, _steps_along(jumps.to_point, points)]), exits, entries)


def _steps_along(reached: Ints, points: Points) -> Ints:
    """In both directions, from each point that pairs reach to the next on its segment."""
    forwards = np.unique(reached[reached >= 0] & ~1)
    segment, places = points.locate(forwards)
    is_open = (np.diff(segment) == 0) & points.are_unmarked(places[:-1], places[1:])
    rows = np.column_stack([forwards[:-1], forwards[1:], np.diff(places)])
    rows = rows[is_open & (rows[:, 2] <= MAX_REPEAT_STEP)]
    return np.concatenate([rows, rows[:, [1, 0, 2]] ^ [1, 1, 0]])
