"""The lengths that a gap may have, by random walks from fragment to fragment.

A walk picks any fragment that starts where it stands, and goes to that fragment's other mate. So it
follows each copy of a repeat as often as the genome does. The shortest path would instead take the
one rare copy that has a deletion.
"""

import numpy as np
from numpy.typing import NDArray

from spantig import _core
from spantig.base.arrays import Floats, Ints
from spantig.refine.pairs import Inserts
from spantig.refine.points import Jumps, Points
from spantig.refine.thresholds import MAX_PATH_LENGTH, MIN_ALIGNED_MATE, POINT_SPACING, WALKS


class Walks:
    """`spanning` counts the fragments over each stride of the draft."""

    def __init__(
        self, jumps: Jumps, points: Points, inserts: Inserts, spanning: NDArray[np.int32]
    ) -> None:
        self._points, self._spanning = points, spanning
        self._from_ends = _sorted(jumps.where(jumps.from_node >= 0), "from_node")
        self._jumps = _sorted(jumps.where(jumps.from_point >= 0), "from_point")
        self._stride = max(1, round((inserts.mean - 3 * MIN_ALIGNED_MATE) / POINT_SPACING))
        self._starting_share = POINT_SPACING / inserts.mean

    def lengths(self, source: int, target: int) -> tuple[Ints, Floats]:
        """From the end of one node to the start of another, each with its weight."""
        first, last = self._leaving(source), self._leaving(target ^ 1)
        if not (len(first.gap) and len(last.gap)):
            return np.zeros(0, np.int64), np.zeros(0)
        # A walk need not take one of the few fragments that reach the target. Its chance counts.
        entries, entry, counts = np.unique(
            last.to_point ^ 1, return_inverse=True, return_counts=True
        )
        left = np.bincount(entry, last.gap + last.after) / counts
        starts = np.arange(WALKS) % len(first.gap)
        at, walked = first.to_point[starts], (first.gap + first.after)[starts]
        random, found = np.random.default_rng(1), []
        for _ in range(MAX_PATH_LENGTH // (POINT_SPACING * self._stride)):
            low, high = np.searchsorted(self._jumps.from_point, [at, at + 1])
            ahead, staying = self._along(at)
            fragments = high - low + staying
            entry = np.searchsorted(entries, at).clip(max=len(entries) - 1)
            hit = entries[entry] == at
            found.append([(walked + left[entry])[hit], counts[entry[hit]] / fragments[hit]])

            chosen = low + (random.random(len(at)) * fragments).astype(np.int64)
            jump = self._jumps.where(chosen.clip(max=len(self._jumps.gap) - 1))
            jumps, along = chosen < high, self._stride * POINT_SPACING
            at = np.where(jumps, jump.to_point, ahead)
            walked = walked + np.where(jumps, jump.before + jump.gap + jump.after, along)
            at, walked = at[at >= 0], walked[at >= 0]
            if not len(at):
                break
        lengths, weights = np.concatenate(found, axis=1)
        return lengths.round().astype(np.int64), weights

    def _leaving(self, node: int) -> Jumps:
        own = self._from_ends.where(
            np.arange(*np.searchsorted(self._from_ends.from_node, [node, node + 1]))
        )
        return own.where(own.to_point >= 0)

    def _along(self, at: Ints) -> tuple[Ints, Floats]:
        """Where the fragments that stay on the segment lead, or -1, and how many they are."""
        points, (segment, place) = self._points, self._points.locate(at)
        steps = np.where(at % 2, -self._stride, self._stride)
        there = place + steps * POINT_SPACING
        is_inside = (points.starts[segment] <= there) & (there < points.ends[segment])
        middle = np.where(is_inside, (place + there) // 2, 0) // _core.TRACK_STRIDE
        ahead = np.where(is_inside & points.are_unmarked(place, there), at + 2 * steps, -1)
        return ahead, is_inside * self._spanning[middle] * self._starting_share


def _sorted(jumps: Jumps, column: str) -> Jumps:
    """Ties go by the other columns, so that the order of the progeny's files does not matter."""
    return jumps.where(np.lexsort((*jumps, getattr(jumps, column))))
