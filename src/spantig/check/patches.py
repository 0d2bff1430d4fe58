"""Short stretches of a contig where its reads have other bases, too unlike for polishing to see.

A copy of a repeat gets them from another, if its own were pruned as the lesser arm of a bubble.
"""

from typing import NamedTuple

import numpy as np

from spantig.check.coverage import Coverage, densest
from spantig.check.junctions import NEAR
from spantig.check.mapping import MIN_ALIGNMENT, Mapping
from spantig.dna import reverse_complement

_MAX_PATCH = 2000  # bases, of the contig or of a read
_MIN_READS = 3
_MAX_CROSSING = 0.2  # reads that have the contig's bases, for each that has not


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
    is_local = np.maximum(end - start, between) <= _MAX_PATCH
    is_local &= np.minimum(end - start, between) >= -NEAR

    found = []
    for number in np.unique(contig[is_local]).tolist():
        gaps, coverage = np.flatnonzero(is_local & (contig == number)), coverages[number]
        for group in densest(start[gaps], NEAR, _MIN_READS):
            gap = gaps[group[np.argsort((between - end + start)[gaps[group]])[len(group) // 2]]]
            low, high = sorted([int(start[gap]), int(end[gap])])
            crossing = coverage.spanning(low - MIN_ALIGNMENT, high + MIN_ALIGNMENT) & ~coverage.tied
            if crossing.sum() <= _MAX_CROSSING * len(group):
                at, size = int(own.read_end[first[gap]]), int(between[gap])
                bases = mapping.reads[int(own.read[first[gap]])][at : at + size] * (size > 0)
                bases = reverse_complement(bases) if reverse[gap] else bases
                found.append(Patch(number, int(start[gap]), int(end[gap]) - min(0, size), bases))
    return found
