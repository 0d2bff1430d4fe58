"""Alignments, joined across the short stretches that a read has wrong.

A read with a burst of errors every few kilobases would otherwise span no long repeat.
"""

from dataclasses import replace

import numpy as np

from spantig.audit.thresholds import MAX_BURST, MAX_ERROR_INDEL
from spantig.check.mapping import Alignments, Indels, Mapping


def stitched(mapping: Mapping) -> Mapping:
    """Each such stretch becomes an indel, of no size if the read has as many other bases."""
    own = mapping.alignments
    if len(own.read) < 2:
        return mapping
    first = np.arange(len(own.read) - 1)
    reverse, sizes = own.reverse[first], mapping.contigs.lengths[own.contig[first]]
    start = own.end[first + reverse] % sizes
    skipped = own.start[first + 1 - reverse] - start
    is_circle = mapping.circular[own.contig[first]]
    skipped = np.where(is_circle, (skipped + sizes // 2) % sizes - sizes // 2, skipped)
    between = own.read_start[1:] - own.read_end[:-1]
    is_joined = ~np.diff([own.read, own.contig, own.reverse]).any(axis=0)
    is_joined &= (np.abs(between - skipped) <= MAX_ERROR_INDEL) & (np.abs(between) <= MAX_BURST)
    is_joined &= is_circle | (own.end[first + reverse] < sizes)

    heads = np.flatnonzero(np.append(True, ~is_joined))
    tails = np.append(heads[1:], len(own.read)) - 1
    spans = np.add.reduceat(own.end - own.start + np.append(skipped * is_joined, 0), heads)
    starts = own.start[np.where(own.reverse[heads] == 1, tails, heads)]
    alignments = Alignments(
        *(own.read[heads], own.read_start[heads], own.read_end[tails], own.contig[heads]),
        *(starts, starts + spans, own.reverse[heads], np.minimum.reduceat(own.tied, heads)),
    )
    gaps = Indels(own.read[first], own.contig[first], start, start + skipped, between - skipped)
    indels = mapping.indels.followed_by(gaps.where(is_joined)).in_order_of_reads()
    return replace(mapping, alignments=alignments, indels=indels)
