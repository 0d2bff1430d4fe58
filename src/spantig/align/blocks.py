"""Cutting a reference into the blocks that PDR aligns (Xie 2019, section 2.2.3)."""

from dataclasses import dataclass

import numpy as np

from spantig.align.segments import END, RECORD, START
from spantig.base.arrays import Flags, Ints
from spantig.formats.records import Genome


@dataclass(frozen=True)
class Blocks:
    """Blocks in the order of the reference. At first they cover all of it but N."""

    record: Ints
    start: Ints
    end: Ints
    record_offsets: Ints

    def chosen(self, which: Flags) -> "Blocks":
        return Blocks(self.record[which], self.start[which], self.end[which], self.record_offsets)

    def flanked(self, reference: Genome, flank: int) -> tuple[Ints, Ints]:
        """Where each starts and ends with its flanks, which go on past the origin of a circle."""
        lengths = reference.lengths[self.record]
        room = np.minimum(flank, lengths) * reference.circular[self.record]
        return np.maximum(-room, self.start - flank), np.minimum(lengths + room, self.end + flank)

    def clip(self, segments: Ints) -> tuple[Ints, Ints, Ints]:
        """Cut segments at the blocks: the pieces, and the block and the segment of each."""
        ours, theirs = self.record_offsets[self.record], self.record_offsets[segments[:, RECORD]]
        first = np.searchsorted(self.end + ours, segments[:, START] + theirs, side="right")
        count = np.searchsorted(self.start + ours, segments[:, END] + theirs) - first
        segment, step = spread(count)
        block, pieces = first[segment] + step, segments[segment]
        pieces[:, START] = np.maximum(pieces[:, START], self.start[block])
        pieces[:, END] = np.minimum(pieces[:, END], self.end[block])
        return pieces, block, segment


def cut_blocks(reference: Genome, size: int) -> Blocks:
    """The last block before an N or a record's end has from half to one and a half sizes."""
    offsets = reference.offsets
    called = reference.bases != ord("N")
    bounds = np.union1d(np.flatnonzero(called[1:] != called[:-1]) + 1, offsets)
    called_start, called_end = bounds[:-1][called[bounds[:-1]]], bounds[1:][called[bounds[:-1]]]

    count = np.maximum(1, (called_end - called_start + size // 2) // size)
    stretch, step = spread(count)
    start = called_start[stretch] + step * size
    end = np.where(step == count[stretch] - 1, called_end[stretch], start + size)
    record = np.searchsorted(offsets, start, side="right") - 1
    return Blocks(record, start - offsets[record], end - offsets[record], offsets)


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Each (i, j) with j below counts[i]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
