"""The sites in doubt, their alleles, and how the evidence of long reads and of pairs adds up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.polish.thresholds import (
    ALLOWED_BY_COPY,
    DECISIVE,
    MAX_TIED_EVIDENCE,
    MIN_ANCHORED_READS,
    MIN_CERTAIN_READS,
    MIN_CERTAIN_SHARE,
    MIN_DECISIVE_READS,
    MIN_MIXED_SHARE,
    MIN_SPLITTING_HOMOPOLYMER,
)
from spantig.stats.likelihood import RULED_OUT


@dataclass(frozen=True)
class Support:
    """The columns of the core's Support, for one library."""

    anchored: Floats
    tied: Floats
    mixed: Floats
    forward_reads: Floats
    reverse_reads: Floats
    tied_reads: Floats

    @property
    def reads(self) -> Floats:
        return self.forward_reads + self.reverse_reads


@dataclass(frozen=True)
class Alleles:
    """The columns of the core's AlleleRow. A library that was not given supports nothing."""

    contig: Ints
    start: Ints
    end: Ints
    is_first: Ints
    edits: Ints
    depth: Ints
    homopolymer: Ints
    motifs_gained: Ints
    text_end: Ints
    text: bytes
    long: Support
    pairs: Support

    @cached_property
    def first(self) -> Ints:
        """The row of each site's own allele."""
        return np.flatnonzero(self.is_first)

    @cached_property
    def site(self) -> Ints:
        return np.cumsum(self.is_first).astype(np.int64) - 1

    @cached_property
    def gained(self) -> Ints:
        sizes: Ints = np.diff(self.text_end, prepend=0)
        return sizes - (self.end - self.start)

    def bases(self, row: int) -> bytes:
        return self.text[self.text_end[row - 1] if row else 0 : self.text_end[row]]

    def total(self, values: Floats) -> Floats:
        """For each site."""
        return np.bincount(self.site, values, len(self.first)).astype(float)

    def best(self, scores: Floats) -> Ints:
        """The row with each site's highest score, or the first of those."""
        return np.lexsort((-scores, self.site))[self.first]

    def below_best(self, scores: Floats) -> Floats:
        return scores - scores[self.best(scores)][self.site]

    def posterior(self, scores: Floats) -> Floats:
        odds = np.exp(self.below_best(scores))
        return odds / self.total(odds)[self.site]

    @cached_property
    def is_repeat(self) -> Flags:
        """The sites that hardly any reads show but those which fit elsewhere too."""
        anchored = self.total(self.long.reads + self.pairs.reads)
        tied = self.total(self.long.tied_reads + self.pairs.tied_reads)
        return (anchored < MIN_ANCHORED_READS) & (tied > 0)

    @cached_property
    def reads(self) -> Floats:
        """That show each allele. Tied ones count only at those sites."""
        tied = self.long.tied_reads + self.pairs.tied_reads
        return self.long.reads + self.pairs.reads + self.is_repeat[self.site] * tied

    @cached_property
    def conflicts(self) -> Flags:
        """The sites at which pairs rule out a substitution of which the long reads are certain."""
        long, ours = self.long, self.best(self.long.anchored)
        is_certain = np.minimum(long.forward_reads, long.reverse_reads)[ours] >= MIN_CERTAIN_READS
        is_certain &= long.reads[ours] >= MIN_CERTAIN_SHARE * self.total(long.reads)
        is_denied = self.below_best(self.pairs.anchored)[ours] < -DECISIVE
        is_denied &= self.pairs.reads[ours] <= (1 - MIN_CERTAIN_SHARE) * self.total(
            self.pairs.reads
        )
        theirs = self.best(self.pairs.anchored)
        found: Flags = is_certain & is_denied & (self.gained[ours] == self.gained[theirs])
        return found

    @cached_property
    def log_odds(self) -> Floats:
        """Of all the reads, for each allele against the contig's."""
        # Reads that each have another error there agree on nothing, and outweigh no tied ones.
        is_reached = (self.long.reads[self.best(self.long.reads)] >= MIN_ANCHORED_READS)[self.site]
        # A tied long read was placed where it fits best, so it leans to whatever the contig has.
        seconding = self.long.reads[self.best(self.long.tied)][self.site]
        limit = np.where(is_reached, MAX_TIED_EVIDENCE * (1 + 2 * seconding), np.inf)
        long = self.long.anchored + np.maximum(self.below_best(self.long.tied), -limit)
        pairs = self.below_best(self.pairs.anchored)
        # Long reads can all be wrong together, so no number of them outvotes pairs that are sure.
        is_overruled = self._has_pairs[self.site] & (pairs < -DECISIVE)
        long -= np.maximum(0, long - long[self.best(pairs)][self.site] - DECISIVE / 2) * (
            is_overruled & ~self.conflicts[self.site]
        )
        pairs += np.maximum(
            self.below_best(self.pairs.tied), np.where(is_reached, -ALLOWED_BY_COPY, -np.inf)
        )
        scores = long + pairs * ~self.conflicts[self.site]
        scores -= scores[self.first][self.site]
        return np.where(self._is_mixed[self.site] & (self.is_first == 0), -np.inf, scores)

    @cached_property
    def _has_pairs(self) -> Flags:
        return self.total(self.pairs.reads) >= MIN_DECISIVE_READS

    @property
    def _is_mixed(self) -> Flags:
        """The sites at which the contig has one of two alleles that are both in the sample."""
        # Long reads split over a long homopolymer in any sample.
        longest = self.homopolymer[self.best(self.homopolymer.astype(float))]
        is_slip = longest >= MIN_SPLITTING_HOMOPOLYMER
        long, pairs = self._is_mixed_in(self.long) & ~is_slip, self._is_mixed_in(self.pairs)
        return np.where(self._has_pairs, pairs, long)

    def _is_mixed_in(self, own: Support) -> Flags:
        found: Flags = own.mixed[self.best(own.mixed)] > RULED_OUT
        found &= own.reads[self.first] >= MIN_MIXED_SHARE * self.total(own.reads)
        for strand in (own.forward_reads, own.reverse_reads):
            found &= strand[self.first] >= MIN_MIXED_SHARE / 2 * self.total(strand)
        return found
