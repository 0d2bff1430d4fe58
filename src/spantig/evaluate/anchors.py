"""The segments that show an assembly's layout, without the noise of repeats."""

import numpy as np

from spantig.align.segments import CONTIG, END, RECORD, START, in_contig
from spantig.base.arrays import Flags, Ints


def find_anchors(segments: Ints) -> Ints:
    """Drop collapsed repeats, and of the places of a duplicated stretch, all but the longest."""
    if not len(segments):
        return segments
    anchors = segments[~_Cuts(segments[:, CONTIG], *in_contig(segments)).mostly_shared()]
    if not len(anchors):
        return anchors
    cuts = _Cuts(anchors[:, RECORD], anchors[:, START], anchors[:, END])
    kept = ~cuts.mostly_shared()
    taken = cuts.depths(kept) > 0
    for row in sorted(
        np.flatnonzero(~kept), key=lambda row: anchors[row, START] - anchors[row, END]
    ):
        pieces = slice(cuts.first[row], cuts.last[row])
        if 2 * cuts.widths[pieces][taken[pieces]].sum() < cuts.widths[pieces].sum():
            kept[row] = taken[pieces] = True
    chosen: Ints = anchors[kept]
    return chosen


class _Cuts:
    """Intervals on several sequences, cut into pieces at all of their ends."""

    def __init__(self, sequence: Ints, start: Ints, end: Ints) -> None:
        # Ranking the sequences first keeps the coordinates within 64 bits.
        origin = np.unique(sequence, return_inverse=True)[1] * (end.max() - start.min() + 1)
        points, rank = np.unique([origin + start, origin + end], return_inverse=True)
        self.first, self.last = rank.reshape(2, -1)
        self.widths = np.diff(points)

    def depths(self, which: Flags) -> Ints:
        size = len(self.widths) + 1
        steps = np.bincount(self.first[which], minlength=size) - np.bincount(
            self.last[which], minlength=size
        )
        return np.cumsum(steps)[:-1]

    def mostly_shared(self) -> Flags:
        shared = self.depths(np.ones(len(self.first), bool)) > 1
        excess = np.append(0, np.cumsum(np.where(shared, self.widths, -self.widths)))
        mostly: Flags = excess[self.last] > excess[self.first]
        return mostly
