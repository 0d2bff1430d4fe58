"""The reads along one contig."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from spantig.base.arrays import Flags, Floats, Ints
from spantig.check.mapping import Mapping
from spantig.check.thresholds import MIN_UNSHARED_SHARE
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import dispersion_of

_PLACES = 1000  # at which depth is sampled


@dataclass(frozen=True)
class Coverage:
    """Columns of two hold what is true of an alignment's left end and of its right end."""

    length: int
    circular: bool
    read: Ints
    start: Ints
    end: Ints
    reverse: Flags
    tied: Flags
    clipped: Ints  # the read's bases beyond each end
    folded: Flags  # whether the read folded back there

    @cached_property
    def mirror(self) -> "Coverage":
        """Along the other strand."""
        start = (self.length - self.end) % self.length
        placed = self.read, start, start + self.end - self.start, ~self.reverse, self.tied
        return Coverage(
            self.length, self.circular, *placed, self.clipped[:, ::-1], self.folded[:, ::-1]
        )

    @cached_property
    def depth(self) -> float:
        """The mean, apart from repeats, where the reads may be another replicon's."""
        places = np.linspace(0, self.length, _PLACES, endpoint=False).astype(np.int64)
        tied = replace(self, start=self.start[self.tied], end=self.end[self.tied])
        is_own = tied.depth_at(places) == 0
        if is_own.all() or is_own.mean() < MIN_UNSHARED_SHARE:
            return float((self.end - self.start).sum() / self.length)
        return float(self.depth_at(places[is_own]).mean())

    @cached_property
    def lengths(self) -> ReadLengths:
        return ReadLengths.of(self.end - self.start)

    @cached_property
    def dispersion(self) -> float:
        """How many reads count as one, as a duplex read and its parents do."""
        counts = self.binned(8)
        return dispersion_of(*counts[: len(counts) // 2 * 2].reshape(-1, 2).T)

    def binned(self, reads: int) -> Floats:
        """The alignments whose middle is in each bin, for bins that hold about so many."""
        bins = max(1, len(self.start) // reads)
        middle = (self.start + self.end) // 2 % self.length
        return np.bincount(middle * bins // self.length, minlength=bins).astype(float)

    @cached_property
    def _by_start(self) -> Ints:
        return np.argsort(self.start, kind="stable")

    @cached_property
    def _longest(self) -> int:
        return int((self.end - self.start).max(initial=0))

    @cached_property
    def laps(self) -> tuple[Ints, Ints]:
        """The starts and ends in the order of the starts, with laps before and after a circle."""
        order = self._by_start
        turns = int(self.end.max(initial=0)) // self.length
        shifts = self.length * (np.arange(-turns - 1, 2) if self.circular else np.arange(1))
        start, end = (np.add.outer(shifts, own[order]).ravel() for own in (self.start, self.end))
        return start, end

    @cached_property
    def _sorted_ends(self) -> Ints:
        return np.sort(self.laps[1])

    def depth_at(self, positions: ArrayLike) -> Ints:
        at = np.asarray(positions, np.int64)
        at = at % self.length if self.circular else at.clip(0, self.length - 1)
        started = np.searchsorted(self.laps[0], at, side="right")
        return started - np.searchsorted(self._sorted_ends, at, side="right")

    def mean_depth(self, start: ArrayLike, end: ArrayLike) -> Floats:
        depth: Floats = self.depth_at(np.linspace(np.asarray(start), np.asarray(end), 9)).mean(
            axis=0
        )
        return depth

    def spanning(self, start: int, end: int) -> Flags:
        """The alignments that hold all of a stretch."""
        before = (start - self.start) % self.length if self.circular else start - self.start
        spans: Flags = (before >= 0) & (self.start + before + end - start <= self.end)
        return spans

    def touching(self, start: int, end: int) -> tuple[Ints, Ints, Ints]:
        """The alignments on a stretch, once for each lap, and their starts and ends on that lap."""
        shift = start - start % self.length if self.circular else 0
        starts, ends = self.laps
        near = np.arange(*np.searchsorted(starts, [start - shift - self._longest, end - shift]))
        near = near[ends[near] > start - shift]
        return (
            self._by_start[near % max(1, len(self.read))],
            starts[near] + shift,
            ends[near] + shift,
        )

    def holding(self, start: int, end: int) -> Ints:
        """The same alignments as `spanning`, in a time that does not grow with the contig."""
        rows, _, ends = self.touching(start, start + 1)
        return rows[ends >= end]

    def in_reads(self, start: int, end: int, read_lengths: Ints) -> list[tuple[int, int, int]]:
        """Each alignment that holds a stretch, and about where its read has it, on this strand."""
        rows, starts, ends = self.touching(start, start + 1)
        rows, starts, ends = (column[ends >= end] for column in (rows, starts, ends))
        aligned = read_lengths[self.read[rows]] - self.clipped[rows].sum(axis=1)
        low, high = (
            self.clipped[rows, 0] + (at - starts) * aligned // (ends - starts)
            for at in (start, end)
        )
        return list(zip(rows.tolist(), low.tolist(), high.tolist(), strict=True))


def coverage_of(mapping: Mapping, folded: Flags) -> list[Coverage]:
    """For each contig. `folded` has a row for each read, for its start and its end."""
    order = np.argsort(mapping.alignments.contig, kind="stable")
    own = mapping.alignments.where(order)
    reverse = own.reverse == 1
    clipped = np.column_stack([own.read_start, mapping.reads.lengths[own.read] - own.read_end])
    clipped, folds = (
        np.where(reverse[:, None], n[:, ::-1], n) for n in (clipped, folded[own.read])
    )
    bounds = np.searchsorted(own.contig, np.arange(len(mapping.contigs) + 1))
    coverages = []
    for contig, length in enumerate(mapping.contigs.lengths.tolist()):
        rows, circular = slice(*bounds[contig : contig + 2]), bool(mapping.circular[contig])
        placed = own.read[rows], own.start[rows], own.end[rows], reverse[rows], own.tied[rows] == 1
        coverages.append(Coverage(length, circular, *placed, clipped[rows], folds[rows]))
    return coverages


def densest(positions: Ints, width: int, min_size: int) -> list[Ints]:
    """Groups of at least so many positions that lie within `width`, the largest first."""
    order = np.argsort(positions, kind="stable")
    sizes = np.searchsorted(positions[order], positions[order] + width, side="right")
    sizes -= np.arange(len(order))
    is_taken, groups = np.zeros(len(order), bool), []
    for first in np.argsort(-sizes, kind="stable")[: (sizes >= min_size).sum()].tolist():
        if not is_taken[first : first + sizes[first]].any():
            is_taken[first : first + sizes[first]] = True
            groups.append(order[first : first + sizes[first]])
    return groups
