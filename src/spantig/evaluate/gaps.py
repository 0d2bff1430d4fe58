"""Runs of N, and whether one accounts for a shift between two alignments."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.align.segments import (
    CONTIG,
    DIRECTION,
    END,
    RECORD,
    START,
    footprint,
    in_contig,
)
from spantig.base.arrays import Flags, Ints
from spantig.evaluate.thresholds import MAX_GAP_ERROR, MIN_GAP
from spantig.formats.records import Genome


@dataclass(frozen=True)
class Stretches:
    """Apart and in order, by their places in a genome's concatenated bases."""

    starts: Ints
    ends: Ints

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def _sums(self) -> Ints:
        return np.append(0, np.cumsum(self.ends - self.starts))

    def within(self, start: Ints, end: Ints) -> Ints:
        """How many of their bases lie in each interval."""
        count = np.searchsorted(self.starts, places := np.array([start, end]))
        before = self._sums[count] - np.maximum(0, np.append(0, self.ends)[count] - places)
        return np.asarray(np.maximum(0, before[1] - before[0]))


def count_ambiguous(genome: Genome) -> int:
    return int(np.count_nonzero(genome.bases == ord("N"))) if genome.has_n else 0


def find_gaps(genome: Genome) -> Stretches:
    if not genome.has_n:
        return Stretches(genome.offsets[:0], genome.offsets[:0])
    is_n = genome.bases == ord("N")
    bounds = np.union1d(np.flatnonzero(is_n[1:] != is_n[:-1]) + 1, genome.offsets)
    is_gap = is_n[bounds[:-1]] & (np.diff(bounds) >= MIN_GAP)
    return Stretches(bounds[:-1][is_gap], bounds[1:][is_gap])


def gap_between(assembly: Genome, one: Ints, other: Ints) -> Ints:
    """The bases of gaps between each segment and the next in its contig."""
    origin = assembly.offsets[one[:, CONTIG]]
    return find_gaps(assembly).within(origin + in_contig(one)[1], origin + in_contig(other)[0])


def explained_by_gaps(
    reference: Genome, assembly: Genome, anchors: Ints, rows: Ints, shift: Ints
) -> tuple[Flags, Flags]:
    """Whether a gap of the contig, or one of the reference, has the wrong length after each row.

    `anchors` are in the contigs' order. `shift` is the bases that the contig has too many there.
    A scaffold that goes back, or leaps far over what lies elsewhere, has a false join at its gap.
    """
    one, other = anchors[rows], anchors[rows + 1]
    skipped = in_contig(other)[0] - in_contig(one)[1] - shift
    in_order = (one[:, [RECORD, DIRECTION]] == other[:, [RECORD, DIRECTION]]).all(axis=1)
    in_order &= skipped > -np.minimum(MAX_GAP_ERROR, other[:, END] - other[:, START])

    origin, length = reference.offsets[one[:, RECORD]], reference.lengths[one[:, RECORD]]
    start = np.where(one[:, DIRECTION] > 0, one[:, END], one[:, START] - skipped)

    def in_skipped(stretches: Stretches) -> Ints:
        laps = (np.array([start, start + skipped]) + lap * length for lap in (-1, 0, 1))
        before, on, after = (stretches.within(*origin + lap.clip(0, length)) for lap in laps)
        return before + on + after

    held = footprint(anchors)
    placed = in_skipped(Stretches(*reference.offsets[held[:, RECORD]] + held[:, [START, END]].T))
    ours, theirs = gap_between(assembly, one, other), in_skipped(find_gaps(reference))
    is_near = (shift >= -MAX_GAP_ERROR) | (2 * placed < skipped)
    return (
        in_order & (ours > 0) & is_near & (shift <= ours + MAX_GAP_ERROR),
        in_order & (theirs > 0) & (-shift <= theirs + MAX_GAP_ERROR),
    )
