"""Evenly spaced points along each segment, and the pairs that lead from one to another.

A node is a segment read in one direction: twice its number, plus one if it is reversed. Points have
directions too, and are numbered alike.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.refine.pairs import SplitPairs
from spantig.refine.segments import Segment
from spantig.refine.thresholds import DIAGONAL_DEVIATIONS, MIN_ALIGNED_MATE, POINT_SPACING


class Points:
    """A marker of a `placed` segment shows single-copy sequence, which lies in no gap."""

    def __init__(self, segments: Sequence[Segment], placed: set[int]) -> None:
        self.starts, self.ends = np.array([(own.start, own.end) for own in segments]).T
        self.is_placed = np.isin(np.arange(len(segments)), list(placed))
        self._firsts = np.cumsum(np.append(0, (self.ends - self.starts) // POINT_SPACING + 1))
        self._markers = np.sort(np.concatenate([segments[own].markers for own in placed]))

    def nearest(self, segment: Ints, places: Ints) -> Ints:
        """Forwards."""
        inside = np.minimum(places, self.ends[segment]) - self.starts[segment]
        return np.asarray(2 * (self._firsts[segment] + inside // POINT_SPACING))

    def locate(self, points: Ints) -> tuple[Ints, Ints]:
        """The segment of each, and its place in the draft."""
        segment = np.searchsorted(self._firsts, points // 2, side="right") - 1
        inside = (points // 2 - self._firsts[segment]) * POINT_SPACING + POINT_SPACING // 2
        return segment, self.starts[segment] + inside

    def are_unmarked(self, one: Ints, other: Ints) -> Flags:
        """Whether no marker lies at two places, or between them."""
        low = np.searchsorted(self._markers, np.minimum(one, other) - POINT_SPACING // 2)
        high = np.searchsorted(self._markers, np.maximum(one, other) + POINT_SPACING // 2)
        return np.asarray(low == high)


class Jumps(NamedTuple):
    """A row for each split pair in each direction, from its first mate's contig to the other's.

    A mate that is certainly near the end of a placed segment has that node, and any other has -1.
    A mate has the point -1 if it lies at a marker.
    """

    from_node: Ints
    to_node: Ints
    from_point: Ints
    to_point: Ints
    before: Ints  # from the first point to the end of its segment
    gap: Ints  # from there to the start of the next, which is negative inside a repeat
    after: Ints  # from there to the second point
    pairs: Ints  # that put the two segments alike, and so have measured the gap together

    def where(self, wanted: Flags | Ints) -> "Jumps":
        return Jumps(*(column[wanted] for column in self))


def list_jumps(pairs: SplitPairs, points: Points) -> Jumps:
    segment = (np.searchsorted(points.starts, pairs.starts, side="right") - 1).clip(0)
    node = 2 * segment + pairs.reverse
    point = points.nearest(segment, pairs.starts + MIN_ALIGNED_MATE) + pairs.reverse
    place = points.locate(point)[1]
    to_end, inside = (
        np.where(pairs.reverse, at - points.starts[segment], points.ends[segment] - at)
        for at in (place, pairs.outers)
    )
    is_at_end = points.is_placed[segment] & pairs.is_unique & (inside < len(pairs.inserts.density))
    at_end = np.where(is_at_end, node, -1)
    point = np.where(points.are_unmarked(place, place), point, -1)

    total, tolerance = inside.sum(axis=1), DIAGONAL_DEVIATIONS * pairs.inserts.sd
    group = _diagonals(np.sort(node, axis=1), total, tolerance)
    counts = np.bincount(group)
    gaps = pairs.inserts.gaps(np.bincount(group, total) / counts).round().astype(np.int64)
    # Mates face each other, so the second is read in the other direction.
    nodes, ends = (np.concatenate([own, own[:, ::-1]]) ^ [0, 1] for own in (at_end, point))
    before, after = np.concatenate([to_end, to_end[:, ::-1]]).T
    gap, support = np.tile(gaps[group], 2), np.tile(counts[group], 2)
    return Jumps._make([*nodes.clip(-1).T, *ends.clip(-1).T, before, gap, after, support])


def _diagonals(nodes: Ints, insides: Ints, tolerance: float) -> Ints:
    """A number for each group of pairs that put the same two nodes at one distance."""
    order = np.lexsort((insides, *nodes.T))
    is_first = np.ones(len(order), bool)
    is_first[1:] = np.diff(nodes[order], axis=0).any(axis=1) | (np.diff(insides[order]) > tolerance)
    group = np.empty_like(order)
    group[order] = is_first.cumsum() - 1
    return group
