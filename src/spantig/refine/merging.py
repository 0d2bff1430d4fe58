"""Merging neighbours by the overlap of least loss (Xie 2019, section 3.2.4)."""

from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from spantig.align.overlaps import find_overlaps
from spantig.base.arrays import Bases
from spantig.base.dna import reverse_complement
from spantig.refine.gaps import PAIRS, Gap
from spantig.refine.pairs import Inserts
from spantig.refine.segments import Segment
from spantig.refine.thresholds import (
    MAX_OVERLAP_LENGTH,
    MAX_PAIRED_OVERLAP,
    MIN_SPANNING_DEPTH,
)


class Merge(NamedTuple):
    """The bases of the overlap, those outside flexible ends that go with it, and all that go."""

    loss: int
    overlap: int
    left_overhang: int
    right_overhang: int

    @property
    def dropped(self) -> int:
        return self.overlap + self.left_overhang + self.right_overhang


@dataclass
class Part:
    """What a scaffold holds of a segment. `merge` or a gap joins it to the part before."""

    segment: Segment
    start: int
    end: int
    reverse: bool = False
    oriented: bool = True
    merge: Merge | None = None
    merged: tuple[int, int] | None = None  # the places of its copy of the overlap
    gap: Gap | None = None  # what is known of the one before it

    @property
    def known_gap(self) -> Gap | None:
        return self.gap if self.gap and self.gap.is_known and not self.merge else None

    @property
    def span(self) -> tuple[int, int]:
        """Its places, with those of its copy of the overlap."""
        low, high = self.merged or (self.start, self.end)
        return min(low, self.start), max(high, self.end)

    def spell(self, bases: Bases) -> bytes:
        text = bases[self.start : self.end].tobytes()
        return reverse_complement(text) if self.reverse else text

    def flipped(self) -> "Part":
        return replace(self, reverse=not self.reverse)

    def head(self, size: int) -> "Part":
        """Its first bases, in the scaffold's direction."""
        size = min(size, self.end - self.start)
        return (
            replace(self, start=self.end - size)
            if self.reverse
            else replace(self, end=self.start + size)
        )

    def loss(self, size: int) -> int | None:
        """In dropping its first bases. A marker shows that they are no repeat, and must stay."""
        dropped, (low, high) = self.head(size), self.segment.firm
        if np.diff(np.searchsorted(self.segment.markers, [dropped.start, dropped.end]))[0]:
            return None
        return max(0, min(dropped.end, high) - max(dropped.start, low))

    def drop(self, size: int, *, first: bool) -> tuple[int, int]:
        """Take bases off its start or end in the scaffold, and give their places."""
        if first != self.reverse:
            self.start += size
            return self.start - size, self.start
        self.end -= size
        return self.end, self.end + size


def merge_neighbours(parts: list[Part], bases: Bases, inserts: Inserts | None = None) -> None:
    """An overlap that fits one orientation alone settles that. One still unknown is forward."""
    for left, right in pairwise(parts):
        orientations = product(
            *([part] if part.oriented else [part, part.flipped()] for part in (left, right))
        )
        found = [
            (merge, one, other)
            for one, other in orientations
            if (merge := _best_merge(one, other, bases))
            and not _is_refuted(merge, right.gap, inserts)
            and not _may_lose_units(merge, other, right.gap, bases)
        ]
        if len(found) != 1:
            continue
        right.merge, one, other = found[0]
        left.reverse, right.reverse = one.reverse, other.reverse
        left.oriented = right.oriented = True
        left.drop(right.merge.left_overhang, first=False)
        right.drop(right.merge.right_overhang, first=True)
        right.merged = right.drop(right.merge.overlap, first=True)
    for part in parts:
        part.reverse &= part.oriented


def return_overhangs(scaffolds: list[list[Part]]) -> None:
    """An overlap shows where a misjoin lay. What was flexible beyond it is the other side's."""
    # The ends that are merged: a segment's start, and whether it is its first end in the draft.
    closed = set()
    for left, right in (pair for parts in scaffolds for pair in pairwise(parts) if pair[1].merge):
        closed |= {(left.segment.start, left.reverse), (right.segment.start, not right.reverse)}
    in_draft = sorted((part for parts in scaffolds for part in parts), key=lambda part: part.start)
    for left, right in pairwise(in_draft):
        one, other = left.segment, right.segment
        if one.contig != other.contig or one.end != other.start:
            continue
        if (other.start, True) not in closed:
            right.start = max(left.span[1], min(one.firm[1], one.end))
        elif (one.start, False) not in closed:
            left.end = min(right.span[0], max(other.firm[0], other.start))


def _best_merge(left: Part, right: Part, bases: Bases) -> Merge | None:
    """No more may be lost than is aligned."""
    tail, head = left.flipped(), right
    slack = max(_flexible(tail), _flexible(head))
    ends = (part.head(MAX_OVERLAP_LENGTH + slack) for part in (tail, head))
    merges = []
    for overhang, start, end in find_overlaps(
        next(ends).flipped().spell(bases), next(ends).spell(bases), slack
    ):
        one, other = tail.loss(overhang), head.loss(start)
        if one is not None and other is not None and one + other <= end - start:
            merges += [Merge(one + other, end - start, overhang, start)] * (
                end < head.end - head.start
            )
    return min(merges, key=lambda merge: (merge.loss, -merge.overlap), default=None)


def _is_refuted(merge: Merge, gap: Gap | None, inserts: Inserts | None) -> bool:
    """Two contigs may end in one short repeat and yet lie far apart. Then no pairs span it."""
    if (
        not inserts
        or merge.dropped > MAX_PAIRED_OVERLAP
        or inserts.expected(merge.dropped) < MIN_SPANNING_DEPTH
    ):
        return False
    if not gap or gap.sized_by != PAIRS:
        return True
    return not gap.shortest <= -merge.dropped <= (gap.longest or 0)


def _may_lose_units(merge: Merge, right: Part, gap: Gap | None, bases: Bases) -> bool:
    """An overlap within a tandem repeat fits as well with a unit less, unless pairs say no."""
    text = right.head(merge.right_overhang + merge.overlap).spell(bases)[merge.right_overhang :]
    period = text.find(text[: len(text) // 2], 1)
    if period < 0 or not text.startswith(text[period:]):
        return False
    return not gap or gap.sized_by != PAIRS or period - merge.dropped <= (gap.longest or 0)


def _flexible(part: Part) -> int:
    low, high = part.segment.firm
    return min(MAX_OVERLAP_LENGTH, max(0, part.end - high if part.reverse else low - part.start))
