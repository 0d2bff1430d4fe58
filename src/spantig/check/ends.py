"""The ends of linear molecules: places where many reads stop together."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Ints
from spantig.base.dna import reverse_complement
from spantig.check.coverage import Coverage, densest
from spantig.check.thresholds import (
    END_BASES_REDONE,
    END_VOTE_K,
    END_WIDTH,
    MAX_CLUMP,
    MAX_CROSSING_SHARE,
    MAX_END_CLIP,
    MAX_END_DEPTH_RATIO,
    MAX_END_OFFSET,
    MAX_END_VOTERS,
    MAX_TERMINAL_REPEAT,
    MIN_GOING_ON_SHARE,
    MIN_INDEPENDENT_READS,
    MIN_STOPPING_SHARE,
)
from spantig.formats.records import Records
from spantig.stats.likelihood import (
    MIN_DEPTH_VARIANCE,
    RULED_OUT,
    against_ratio,
    is_pile_up,
    misfit,
)


@dataclass(frozen=True)
class PileUp:
    position: int
    alignments: Ints


@dataclass(frozen=True)
class FacingEnds:
    """Reads start together at `start`, and stop together at `end`.

    Either the contig joins the two ends of a molecule, which overlap by a terminal repeat, or the
    stretch between is also a linear molecule of its own, such as a phage's DNA.
    """

    start: int
    end: int
    stopping: Ints  # alignments
    ends_contig: bool
    is_unspanned: bool  # so that no read tells the two apart


def pile_up_at_end(coverage: Coverage) -> PileUp | None:
    """At or near the right end of a linear contig, if few reads go further."""
    runs_off = coverage.end >= coverage.length - END_WIDTH
    stop = coverage.end + coverage.clipped[:, 1] * runs_off
    stops = runs_off | (coverage.clipped[:, 1] <= MAX_END_CLIP)
    near = np.flatnonzero(stops & (np.abs(stop - coverage.length) <= MAX_END_OFFSET))
    if not len(near):
        return None
    # A read's errors blur where it stops beyond the contig.
    width = END_WIDTH + max(0, int(np.median(stop[near])) - coverage.length) // 10
    for group in densest(stop[near], width, 1)[:3]:
        own, position = near[group], int(np.median(stop[near[group]]))
        inside = min(position, coverage.length) - MAX_END_CLIP
        depth = float(coverage.depth_at(inside))
        further = ((coverage.start < position) & (coverage.end > position + MAX_END_CLIP)).sum()
        by_chance = depth * width / coverage.lengths.mean
        if further <= MAX_CROSSING_SHARE * len(own) and is_pile_up(len(own), by_chance, depth, 10):
            return PileUp(position, own)
    return None


def facing_ends(coverage: Coverage) -> list[FacingEnds]:
    """Each place inside a contig where reads stop together, with the nearest where they start.

    A molecule has two ends. So where one is sure, less is enough to show the other.
    """
    size, found = coverage.length, []
    stops, starts = _pile_ups(coverage), _pile_ups(coverage.mirror)
    if is_one_sided := bool(stops) != bool(starts):
        starts = starts or _pile_ups(coverage.mirror, is_expected=True)[:1]
        stops = stops or _pile_ups(coverage, is_expected=True)[:1]
    max_gap = min(MAX_END_OFFSET, size // 4)
    for pile in stops:
        overlaps = [pile.position - (size - start.position) for start in starts]
        if coverage.circular:
            overlaps = [(overlap + max_gap) % size - max_gap for overlap in overlaps]
        near = [n for n, overlap in enumerate(overlaps) if -max_gap <= overlap <= size / 2]
        if near:
            nearest = min(near, key=lambda n: abs(overlaps[n]))
            start = pile.position - overlaps[nearest]
            found.append(_weighed(coverage, PileUp(start, starts[nearest].alignments), pile))
    return [one for one in found if one.ends_contig or not is_one_sided]


def _weighed(coverage: Coverage, first: PileUp, last: PileUp) -> FacingEnds:
    start, end = first.position, last.position
    low, high = min(start, end) - MAX_END_CLIP, max(start, end) + MAX_END_CLIP
    crossing = coverage.spanning(low, high).sum()
    coming = coverage.spanning(low, end - END_WIDTH).sum()
    coming += coverage.spanning(start + END_WIDTH, high).sum()
    usual = np.median(coverage.depth_at(np.linspace(0, coverage.length, 101)))
    ends_contig = crossing <= MAX_CROSSING_SHARE * min(coming / 2, usual)
    ends_contig &= len(last.alignments) <= MAX_END_DEPTH_RATIO * usual
    is_unspanned = coming < MIN_INDEPENDENT_READS
    if is_unspanned and ends_contig:
        ends_contig = (
            end - start <= MAX_TERMINAL_REPEAT
            and len(np.intersect1d(first.alignments, last.alignments)) < MIN_INDEPENDENT_READS
            and _against_two_copies(coverage, start, end) < RULED_OUT
        )
    return FacingEnds(start, end, last.alignments, bool(ends_contig), bool(is_unspanned))


def _against_two_copies(coverage: Coverage, start: int, end: int) -> float:
    """Away from the stretch's own ends, where a library may be thin."""
    mean = coverage.lengths.mean
    inner, flank = end - start - 2 * mean, min(end - start, (coverage.length - end + start) / 2)
    if inner < mean:
        return 0
    inside = coverage.mean_depth(start + mean, end - mean) * inner / mean
    beside = coverage.mean_depth([start - flank, end], [start, end + flank]).sum() * flank / mean
    return float(against_ratio(inside, inner, beside, 2 * flank, 2, 1, MIN_DEPTH_VARIANCE))


def _pile_ups(coverage: Coverage, *, is_expected: bool = False) -> list[PileUp]:
    """Of right ends. Reads fold back at any palindrome, so those do not count."""
    stops = np.flatnonzero((coverage.clipped[:, 1] <= MAX_END_CLIP) & ~coverage.folded[:, 1])
    if not coverage.circular:
        stops = stops[coverage.end[stops] < coverage.length - 2 * MAX_END_CLIP]
    # A pile-up on the origin of a circle is seen whole on the second of two turns.
    turns = (0, coverage.length // 2) if coverage.circular else (0,)
    found: list[PileUp] = []
    min_reads = max(
        MIN_INDEPENDENT_READS, int(coverage.depth * MIN_STOPPING_SHARE * (not is_expected))
    )
    for turn in turns:
        stop = (coverage.end[stops] + turn) % (coverage.length + (not coverage.circular))
        for group in densest(stop, END_WIDTH, min_reads):
            position = int(np.median(stop[group]) - turn) % coverage.length
            depth = float(coverage.depth_at(position - END_WIDTH))
            by_chance = depth * END_WIDTH / coverage.lengths.mean
            clump, tests = min(coverage.dispersion, MAX_CLUMP), coverage.length // END_WIDTH
            reads, by_chance = len(group) / clump, by_chance / clump
            if is_pile_up(reads, by_chance, depth / 2 / clump, tests) or (
                is_expected and reads > by_chance and misfit(reads, by_chance) > math.log(1 + tests)
            ):
                found.append(PileUp(position, stops[group]))
    found.sort(key=lambda pile: -len(pile.alignments))
    return [
        pile
        for number, pile in enumerate(found)
        if not any(np.isin(pile.alignments, other.alignments).any() for other in found[:number])
    ]


def with_last_bases(contig: bytes, coverage: Coverage, pile: PileUp, reads: Records) -> bytes:
    """The contig, cut back or extended to where the reads of a pile-up stop."""
    kept = max(END_VOTE_K, min(pile.position, len(contig)) - END_BASES_REDONE)
    tails, places = [], []
    for number in pile.alignments[:MAX_END_VOTERS].tolist():
        read = reads[int(coverage.read[number])]
        tails.append(reverse_complement(read) if coverage.reverse[number] else read)
        places.append(len(read) - int(coverage.clipped[number, 1] + coverage.end[number]) + kept)
    grown = contig[kept - END_VOTE_K : kept]
    reached = [0] * len(tails)
    while True:
        votes: Counter[bytes] = Counter()
        # A read only moves on. In a telomere it could otherwise slip back by a unit for ever.
        behind = reached.copy()
        for size in (END_VOTE_K, END_VOTE_K // 2):
            for number, tail in enumerate(tails):
                at = _after_nearest(grown[-size:], tail, places[number], size)
                if at is not None and at > behind[number]:
                    places[number] = reached[number] = at
                    votes[tail[at : at + 1]] += 1
            if votes.total() >= 3:
                break
        going_on = sum(place < len(tail) for place, tail in zip(places, tails, strict=True))
        votes.pop(b"", 0)
        base, count = max(votes.items(), key=lambda vote: vote[::-1], default=(b"", 0))
        if going_on < MIN_GOING_ON_SHARE * len(tails) or 2 * count <= votes.total():
            return contig[: kept - END_VOTE_K] + grown
        grown += base
        places = [place + 1 for place in places]


def _after_nearest(kmer: bytes, text: bytes, place: int, reach: int) -> int | None:
    """The end of the occurrence that ends nearest to a place."""
    for shift in range(reach):
        for at in (place - shift, place + shift):
            if 0 < at <= len(text) and text.endswith(kmer, 0, at):
                return at
    return None
