"""Short stretches of a contig where its reads have other bases, too unlike for polishing to see.

A copy of a repeat gets them from another, if its own were pruned as the lesser arm of a bubble.
A tandem repeat loses copies, if its loop was taken for another form.
"""

from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Ints
from spantig.base.dna import reverse_complement
from spantig.check.coverage import Coverage, densest
from spantig.check.mapping import Mapping
from spantig.check.thresholds import (
    MAX_PATCH,
    MAX_PATCH_DISSENT,
    MIN_ALIGNMENT,
    MIN_CLOSING_SHARE,
    MIN_INDEPENDENT_READS,
    MIN_JUNCTION_READS,
    NEAR,
)
from spantig.check.variants import Variant
from spantig.formats.records import Records


class Patch(NamedTuple):
    contig: int
    start: int
    end: int
    bases: bytes  # of one read, with its errors


def find_patches(mapping: Mapping, coverages: list[Coverage]) -> list[Patch]:
    own = mapping.alignments
    first = np.flatnonzero(np.diff([own.read, own.contig, own.reverse]).any(axis=0) == 0)
    reverse, contig = own.reverse[first], own.contig[first]
    start = own.end[first + reverse] % mapping.contigs.lengths[contig]
    end = own.start[first + 1 - reverse]
    between = own.read_start[first + 1] - own.read_end[first]
    is_local = np.maximum(end - start, between) <= MAX_PATCH
    is_local &= np.minimum(end - start, between) >= -NEAR

    found = []
    for number in np.unique(contig[is_local]).tolist():
        gaps, coverage = np.flatnonzero(is_local & (contig == number)), coverages[number]
        for group in densest(start[gaps], NEAR, MIN_JUNCTION_READS):
            gap = gaps[group[np.argsort((between - end + start)[gaps[group]])[len(group) // 2]]]
            low, high = sorted([int(start[gap]), int(end[gap])])
            # Few reads span a long stretch, even if most cells have it. So its edges are counted.
            edges = (
                coverage.spanning(at - MIN_ALIGNMENT, at + MIN_ALIGNMENT) for at in (low, high)
            )
            if min((spans & ~coverage.tied).sum() for spans in edges) <= MAX_PATCH_DISSENT * len(
                group
            ):
                at, size = int(own.read_end[first[gap]]), int(between[gap])
                bases = mapping.reads[int(own.read[first[gap]])][at : at + size] * (size > 0)
                bases = reverse_complement(bases) if reverse[gap] else bases
                found.append(Patch(number, int(start[gap]), int(end[gap]) - min(0, size), bases))
    return found


def closed_circle(contig: bytes, own: Coverage, reads: Records) -> bytes | None:
    """A linear contig with its ends joined, if most reads there run on from one into the other."""
    leaving = np.flatnonzero((own.end > own.length - NEAR) & (own.clipped[:, 1] >= MIN_ALIGNMENT))
    entering = np.flatnonzero((own.start < NEAR) & (own.clipped[:, 0] >= MIN_ALIGNMENT))
    first, last, between = _in_one_read(own, leaving, entering, reads)
    joining = np.flatnonzero((first != last) & (between >= -NEAR) & (between <= MAX_PATCH))
    at_ends = (own.end > own.length - NEAR).sum() + (own.start < NEAR).sum()
    if len(joining) < max(MIN_INDEPENDENT_READS, MIN_CLOSING_SHARE * at_ends / 2):
        return None
    gained = (between + own.end[first] - own.start[last])[joining]
    median = joining[np.argsort(gained)[len(joining) // 2]]
    first, last, size = first[median], last[median], int(between[median])
    read = reads[int(own.read[first])]
    read = reverse_complement(read) if own.reverse[first] else read
    bridge = read[len(read) - own.clipped[first, 1] :][: max(0, size)]
    return contig[own.start[last] : own.end[first] + min(0, size)] + bridge


def lost_copies(
    mapping: Mapping, coverages: list[Coverage], variants: list[Variant]
) -> list[Patch]:
    """Tandem repeats that the contig has once, where the reads that span them agree on more."""
    found = []
    for one in (one for one in variants if one.kind == "duplication"):
        coverage = coverages[one.contig]
        if coverage.spanning(one.start - MIN_ALIGNMENT, one.end + MIN_ALIGNMENT).any():
            continue
        copies = _copies_in_reads(mapping, coverage, one.start, one.end)
        if len(copies) >= MIN_JUNCTION_READS and min(copies) == max(copies) > 1:
            unit = (mapping.contigs[one.contig] * 2)[one.start : one.end]
            found.append(Patch(one.contig, one.start, one.start, unit * (copies[0] - 1)))
    return found


def _in_one_read(
    own: Coverage, before: Ints, after: Ints, reads: Records
) -> tuple[Ints, Ints, Ints]:
    """The pairs of these alignments that one strand of a read has, and its bases between them."""
    strand = 2 * own.read + own.reverse
    _, first, last = np.intersect1d(strand[before], strand[after], return_indices=True)
    first, last = before[first], after[last]
    between = own.clipped[first, 1] + own.clipped[last, 0] - reads.lengths[own.read[first]]
    return first, last, between


def _copies_in_reads(mapping: Mapping, own: Coverage, start: int, end: int) -> list[int]:
    """Of a stretch, in each read that holds both of its flanks."""
    entering = np.flatnonzero(own.spanning(start - MIN_ALIGNMENT, start) & ~own.tied)
    leaving = np.flatnonzero(own.spanning(end, end + MIN_ALIGNMENT) & ~own.tied)
    first, last, between = _in_one_read(own, entering, leaving, mapping.reads)
    bases = (own.end[first] - start) % own.length + between + (end - own.start[last]) % own.length
    return [round(count / (end - start)) for count in bases.tolist()]
