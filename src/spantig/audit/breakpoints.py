"""Places where reads leave a contig, and next to none go on along it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from statistics import median_low

import edlib
import numpy as np

from spantig.audit.copies import Array, Stretch, holds
from spantig.audit.draft import Draft
from spantig.audit.findings import Severity, severity_if
from spantig.audit.thresholds import (
    INDEL_TOLERANCE,
    MAX_BURST,
    MAX_DISSENT,
    MAX_ERROR_INDEL,
    MAX_MINOR_DISSENT,
    MIN_COPY,
    MIN_FORK_SHARE,
    MIN_INDEL_SHARE,
    MIN_READS_FOR_DISSENT,
    PROBE,
)
from spantig.check.coverage import densest
from spantig.check.junctions import Departure, Side, offset
from spantig.check.thresholds import (
    MAX_CLUMP,
    MIN_ALIGNMENT,
    MIN_DENSE_EDITS,
    MIN_INDEPENDENT_READS,
    MIN_JUNCTION_READS,
    MIN_REPEAT,
    NEAR,
)


@dataclass(frozen=True)
class Fork:
    """Reads that leave a contig at one place."""

    draft: Draft
    side: Side
    departures: list[Departure]
    indel: int | None = None  # the bases that the reads gain, if most come back nearby
    slide: int = 0  # how far before this place such an indel may lie as well
    sliding: frozenset[int] = frozenset()  # the reads that have it nearby

    @cached_property
    def repeat(self) -> int:
        """The bases before it that the reads have again where they go on."""
        return max(0, median_low([-one.between for one in self.departures if one.landing] or [0]))

    def leaving(self, repeat: int) -> frozenset[int]:
        """Those that are anchored before a repeat of this length."""
        return frozenset(one.read for one in self.departures if one.aligned > repeat + NEAR / 2)

    def staying(self, repeat: int) -> frozenset[int]:
        own, (_, facing, position) = self.draft.coverages[self.side.contig], self.side
        ends = position - facing * (repeat + MIN_ALIGNMENT), position + facing * MIN_ALIGNMENT
        start, end = np.sort(ends if own.circular else np.clip(ends, NEAR, own.length - NEAR))
        rows = own.holding(start, end)
        reads = frozenset(own.read[rows[~own.tied[rows]]].tolist()) - self.leaving(0) - self.sliding
        is_contested = self.indel is not None and 0 < len(reads) <= len(self.departures) * 2
        return reads - self._as_unlike() if is_contested else reads

    def _as_unlike(self) -> set[int]:
        """The reads that fit the contig here hardly better than those that leave it. Their errors
        have hidden a small difference."""
        contig, facing, position = self.side
        start, end = sorted([position - facing * PROBE, position + facing * NEAR])
        text, edits = self.draft.bases(contig, start, end), {}
        for read, window in self.draft.in_reads(contig, start, end, NEAR):
            edits[read] = edlib.align(text, window, "HW")["editDistance"]
        usual = self.draft.settings.error_rate * len(text)
        leaving = median_low([edits[read] for read in self.leaving(0) & edits.keys()] or [0])
        if leaving < 2 * usual + MIN_DENSE_EDITS:
            return set()
        return {read for read, own in edits.items() if own > (usual + 2 * leaving) / 3}

    def lands_at(self, other: "Fork") -> bool:
        """Whether most of the reads go on where those of the other fork leave."""
        return 2 * len(self.leaving(0) & other.leaving(0)) > len(self.leaving(0)) and any(
            one.landing and abs(offset(self.draft.mapping, other.side, one.landing)) <= NEAR
            for one in self.departures
        )

    @cached_property
    def is_strong(self) -> bool:
        """Whether as many leave as would from a second copy of a repeat."""
        reads = len({one.read for one in self.departures if not _is_misread(self.draft, one)})
        return reads >= max(MIN_INDEPENDENT_READS, MIN_FORK_SHARE * (reads + len(self.staying(0))))


@dataclass(frozen=True)
class Breakpoint:
    side: Side
    repeat: int  # the bases before it that tell nothing of which path a read is on
    severity: Severity
    reads: frozenset[int]
    agreeing: int
    is_tandem: bool = False  # whether the reads go back to the start of that repeat


def find_forks(draft: Draft, arrays: list[Array]) -> list[Fork]:
    by_side: dict[tuple[int, int], list[Departure]] = defaultdict(list)
    for one in (*draft.evidence.departures, *_inside_alignments(draft)):
        by_side[one.side[:2]].append(one)
    return [fork for _, own in sorted(by_side.items()) for fork in _forks(draft, own, arrays)]


def _forks(draft: Draft, departures: list[Departure], arrays: list[Array]) -> Iterator[Fork]:
    """Among those that leave one contig in one direction."""
    own = draft.coverages[departures[0].side.contig]
    departures = sorted(departures, key=lambda one: one.side.position % own.length)
    positions = np.array([one.side.position for one in departures]) % own.length
    sizes = np.array([_small_indel(draft, one) for one in departures], float)
    share = MIN_INDEL_SHARE + 2 * draft.settings.error_rate
    by_errors = share * own.depth_at(positions) * ~np.isnan(sizes)
    for group in _groups(positions, own.length * own.circular):
        is_lone = len(group) == 1 and -departures[group[0]].between < MIN_REPEAT
        if is_lone or len(group) < by_errors[group].mean():
            continue
        side = departures[0].side._replace(position=int(positions[group[len(group) // 2]]))
        # Near an end, a read that goes on along the contig may fit another copy of it better.
        if not (
            own.circular or NEAR < side.position + side.facing * MIN_ALIGNMENT < own.length - NEAR
        ):
            continue
        fork = Fork(draft, side, [departures[n] for n in group])
        if 2 * np.isnan(sizes[group]).sum() < len(group):
            size, slide = int(np.nanmedian(sizes[group])), _into_array(draft, side, arrays)
            reach = max(slide, MIN_COPY) + NEAR
            near = np.arange(*np.searchsorted(positions, side.position + np.array([-reach, reach])))
            same = near[np.abs(sizes[near] - size) <= INDEL_TOLERANCE * abs(size)]
            sliding = frozenset(departures[n].read for n in same)
            fork = replace(fork, indel=size, slide=slide, sliding=sliding)
        yield fork


def _groups(positions: np.ndarray, circle: int) -> list[np.ndarray]:
    """On a circle, the count starts in the widest gap between them."""
    if circle:
        rising = np.sort(positions)
        positions = (
            positions - rising[np.diff(rising, prepend=rising[-1] - circle).argmax()]
        ) % circle
    return densest(positions, NEAR, 1)


def _inside_alignments(draft: Draft) -> Iterator[Departure]:
    own, indels = draft.mapping.alignments, draft.mapping.indels
    first, last = np.searchsorted(own.read, [indels.read, indels.read + 1])
    indel = np.repeat(np.arange(len(first)), last - first)
    row = first[indel] + np.arange(len(indel)) - np.searchsorted(indel, indel)
    before = (indels.start[indel] - own.start[row]) % draft.mapping.contigs.lengths[own.contig[row]]
    after = own.end[row] - own.start[row] - before - (indels.end - indels.start)[indel]
    is_inside = (own.contig[row] == indels.contig[indel]) & (after > 0) & (own.tied[row] == 0)
    rows = np.column_stack([*astuple(indels.where(indel)), before, after])[is_inside]
    for read, contig, start, end, size, left, right in rows.tolist():
        one, other, between = Side(contig, 1, start), Side(contig, -1, end), end - start + size
        yield Departure(read, one, other, between, left)
        yield Departure(read, other, one, between, right)


def _is_misread(draft: Draft, one: Departure) -> bool:
    """Whether the read comes back after about as many bases as it has left out."""
    if one.landing is None or one.landing.facing == one.side.facing:
        return False
    skipped = offset(draft.mapping, one.side, one.landing)
    return abs(one.between - skipped) <= MAX_ERROR_INDEL + max(0, min(one.between, skipped))


def _small_indel(draft: Draft, one: Departure) -> int | None:
    if one.landing is None or one.landing.facing == one.side.facing:
        return None
    size = one.between - offset(draft.mapping, one.side, one.landing)
    return int(size) if abs(size) <= MAX_ERROR_INDEL and abs(one.between) <= MAX_BURST else None


def find_breakpoints(draft: Draft, forks: list[Fork]) -> list[Breakpoint]:
    found, longest = [], int(draft.reads.lengths.max())
    facing: dict[tuple[int, int], list[Fork]] = defaultdict(list)
    for fork in forks:
        facing[fork.side[:2]].append(fork)
    places = {key: np.array([fork.side.position for fork in own]) for key, own in facing.items()}
    for fork in forks:
        is_spanned = len(fork.leaving(fork.slide)) >= MIN_JUNCTION_READS
        repeat = max(fork.repeat, fork.slide * is_spanned)
        at_repeat = fork.repeat >= MIN_REPEAT and fork.indel is None
        point = _weighed(fork, repeat, fork.leaving(repeat), at_repeat)
        key, own = (fork.side.contig, -fork.side.facing), draft.coverages[fork.side.contig]
        if fork.indel is None and key in places and (not point or point.agreeing > 1):
            behind = (fork.side.position - places[key]) * fork.side.facing
            behind = behind % own.length if own.circular else behind
            is_near = (behind > repeat) & (behind < min(longest, own.length / (1 + own.circular)))
            others = [(int(behind[n]), facing[key][n]) for n in np.flatnonzero(is_near).tolist()]
            point = _across_repeat(fork, sorted(others, key=lambda other: other[0])) or point
        found += [point] if point else []
    return found


def _across_repeat(fork: Fork, others: list[tuple[int, Fork]]) -> Breakpoint | None:
    """A read that starts inside a repeat goes on along any copy. So where reads leave at both ends
    of a stretch, only those that span it count. `others` face the other way, so far behind."""
    for repeat, other in others:
        if not (ours := fork.leaving(repeat)):
            return None
        theirs, is_tandem = other.leaving(repeat), fork.lands_at(other)
        # Chimeras leave anywhere, and the longest reads may happen to be such.
        if theirs and (is_tandem or (fork.is_strong and other.is_strong)):
            point = _weighed(fork, repeat, ours | theirs, is_tandem and bool(ours & theirs))
            if point:
                return replace(point, is_tandem=is_tandem)
    return None


def _into_array(draft: Draft, side: Side, arrays: list[Array]) -> int:
    """How far a place lies inside an array."""
    contig, place = draft.contigs[side.contig], Stretch(side.contig, side.position, side.position)
    for stretch, _ in arrays:
        if holds(stretch, place, contig, NEAR):
            edge = side._replace(position=stretch.start if side.facing > 0 else stretch.end)
            return int(offset(draft.mapping, edge, side))
    return 0


def _weighed(fork: Fork, repeat: int, reads: frozenset[int], at_repeat: bool) -> Breakpoint | None:
    """No chimera joins two copies of a repeat at the same base, so there fewer reads are enough."""
    if len(reads) < 2 - at_repeat:
        return None
    own, agreeing = fork.draft.coverages[fork.side.contig], len(fork.staying(repeat))
    # The reads of a deep element may outnumber those of a contig that is right.
    beyond = int(own.depth_at(fork.side.position + 2 * fork.side.facing * MIN_ALIGNMENT))
    allowed = max(len(reads) >= MIN_READS_FOR_DISSENT, MAX_DISSENT * min(len(reads), beyond))
    if agreeing > allowed:
        is_minor = agreeing <= MAX_MINOR_DISSENT * min(len(reads), beyond)
        is_minor &= len(reads) >= MIN_READS_FOR_DISSENT
        return Breakpoint(fork.side, repeat, "doubt", reads, agreeing) if is_minor else None
    is_sure = len(reads) / min(own.dispersion, MAX_CLUMP) >= MIN_JUNCTION_READS - at_repeat
    return Breakpoint(fork.side, repeat, severity_if(is_sure), reads, agreeing)
