"""Crossing a repeat from its far side.

A long insert judges a base only if the path has single-copy sequence one insert behind it. Near a
short seed it has none, and the copies of a repeat recombine into more paths than a search can keep.
But the reads from there also have mates one insert ahead. So a contig is grown from the mates of
the last anchors, and then back to the path, with its own reads as the anchors.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.base.dna import reverse_complement
from spantig.extend.beam import telescope
from spantig.extend.linkage import single_copy_stretches
from spantig.extend.model import Model
from spantig.extend.steps import Steps, cut
from spantig.extend.stopping import Limits
from spantig.extend.thresholds import (
    LAST_ANCHORS,
    MAX_FAR_CONTIGS,
    MAX_FAR_SEEDS,
    MIN_ANCHORED_SHARE,
    MIN_FAR_LINKS,
    MIN_FAR_SHARE,
    MIN_LINK_KMERS,
)
from spantig.pairs.indexing import LibraryCount
from spantig.pairs.inserts import Inserts
from spantig.stats.likelihood import RULED_OUT


class _Mates(NamedTuple):
    reads: Ints
    flipped: Flags  # on the path

    def count_on(self, model: Model, text: bytes) -> int:
        return int(np.count_nonzero(np.isin(self.reads, model.pairs.index.place(text)[:, 0])))


def far_side_may_help(model: Model, text: bytes, start: int) -> bool:
    """Whether some base from `start` on had too little single-copy sequence one insert back.

    If none had, the far side would only offer the pairs that the search has already weighed. It
    also takes a library of shorter inserts, with which to grow a contig there.
    """
    inserts, count = _longest_library(model)
    if not any(own and own.longest < inserts.mean for own in model.inserts):
        return False
    single = np.append(0, np.cumsum(model.pairs.single_copy(text)))
    read_ends = np.minimum(np.arange(len(text)) + count.read_length, len(text))
    firsts = np.minimum(np.arange(len(text)) + model.pairs.k - 1, read_ends)
    anchored = np.append(0, np.cumsum(single[read_ends] > single[firsts]))
    back, spread = np.arange(start, len(text) + 1) - round(inserts.mean), round(inserts.sd) + 1
    low, high = (anchored[np.clip(back + own, 0, len(text))] for own in (-spread, spread))
    return bool(np.any(high - low < MIN_ANCHORED_SHARE * 2 * spread))


def fill_gap(model: Model, text: bytes) -> Steps:
    """The steps from the text's end to a place about one insert on, or none."""
    mates, (_, ends) = _far_mates(model, text), single_copy_stretches(model, text)
    if len(mates.reads) < MIN_FAR_LINKS or not len(ends):
        return ()
    # Growth back must spell an end of the text that the genome has only once.
    joint = reverse_complement(text[ends[-1] - MIN_LINK_KMERS - model.pairs.k + 1 :])
    tried: list[bytes] = []
    for seed in _far_seeds(model, mates)[:MAX_FAR_SEEDS]:
        if len(tried) == MAX_FAR_CONTIGS or any(seed in contig for contig in tried):
            continue
        contig = telescope(model, seed, Limits(model.reach)).sequence
        if mates.count_on(model, contig) < MIN_FAR_LINKS:
            continue
        room = len(contig) + model.reach + len(joint)
        back = telescope(model, reverse_complement(contig), Limits(room))
        tried.append(reverse_complement(back.sequence))
        met = back.sequence.find(joint, len(contig))
        if met < 0:
            continue
        if mates.count_on(model, tried[-1][-met:]) >= MIN_FAR_SHARE * len(mates.reads):
            steps = cut(back.steps, 0, met - len(contig))[::-1]
            return tuple(replace(step, bases=reverse_complement(step.bases)) for step in steps)
    return ()


def _longest_library(model: Model) -> tuple[Inserts, LibraryCount]:
    return max(
        ((own, count) for own, count in zip(model.inserts, model.pairs.counts, strict=True) if own),
        key=lambda library: library[0].mean,
    )


def _surely_single(model: Model, text: bytes) -> Flags:
    """For each K-mer. A long repeat has a few as thin as single-copy ones, which would mislead."""
    lead = model.pairs.unit_depth - math.log(2) * model.pairs.index.depths(text)
    return model.pairs.single_copy(text) & (lead > RULED_OUT)  # Poisson odds against two copies


def _far_mates(model: Model, text: bytes) -> _Mates:
    """Of the longest library's last single-copy anchors."""
    inserts, count = _longest_library(model)
    places = model.pairs.index.place(text)
    read, start, end, flipped = places[np.argsort(places[:, 1], kind="stable")].T
    anchors = (count.first_read <= read) & (read < count.first_read + 2 * count.pairs)
    anchors &= (flipped == (inserts.orientation == "outward")) & (start > len(text) - inserts.mean)
    anchors &= ~np.isin(read ^ 1, read)  # anywhere, so that a circle is not gone round again
    single = np.append(0, np.cumsum(_surely_single(model, text)))
    anchors &= single[end] - single[start + model.pairs.k - 1] >= MIN_LINK_KMERS
    kept = np.flatnonzero(anchors)[-LAST_ANCHORS:]
    return _Mates(read[kept] ^ 1, flipped[kept] == 0)


def _far_seeds(model: Model, mates: _Mates) -> list[bytes]:
    """The mates that have single-copy K-mers, as the path would spell them, the surest first."""
    texts = [
        reverse_complement(own) if flipped else own
        for own, flipped in zip(
            map(model.pairs.index.read, mates.reads.tolist()), mates.flipped, strict=True
        )
    ]
    kmers = [np.unique(model.pairs.index.kmers(own)[_surely_single(model, own)]) for own in texts]
    distinct, counts = np.unique(np.concatenate(kmers), return_counts=True)
    # A chimeric pair's mate overlaps no other.
    support = [counts[np.searchsorted(distinct, own)].sum() for own in kmers]
    return [texts[n] for n in np.argsort(support, kind="stable")[::-1] if support[n]]
