"""How the reads sample the genome, as learned from the reads alone. Lengths count K-mers."""

import logging
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.assemble.thresholds import GAP_MARGIN_SHARE, MAX_SPECTRUM_READS, SPECTRUM_DISPERSION
from spantig.base.arrays import Floats, Ints
from spantig.base.dna import reverse_complement
from spantig.base.errors import InputError
from spantig.formats.records import Reads
from spantig.graph.kmer_graph import KmerGraph
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import RULED_OUT, chance_of_fewer, dispersion_of, excess_variance
from spantig.stats.medians import weighted_median
from spantig.tiles.settings import Settings

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Corrected:
    """How corrected reads fall short of exact ones."""

    bases: int  # that a read needs beyond a repeat to bridge it
    witnesses: int  # the reads that must bridge it
    shift: int  # how far the end of a read may have been cut back
    open_arrays: Sequence[bytes]  # tandem arrays whose length they do not show
    min_k: int  # a shorter K-mer would join what the tiles kept apart, as at a hairpin
    settings: Settings  # of those tiles


@dataclass(frozen=True)
class Sampling:
    k: int
    lengths: Ints  # of each read
    rate: float  # reads that start at one position of a single-copy stretch
    dispersion: float  # the variance of read counts over their mean; log-likelihoods divide by it
    corrected: Corrected | None = None
    variance: float = 0  # of the true depth between stretches of a hundred reads, over its square

    @property
    def is_spectrum(self) -> bool:
        return self.dispersion == SPECTRUM_DISPERSION

    @cached_property
    def mean_length(self) -> float:
        return float(self.lengths.mean())

    @cached_property
    def bridging_margin(self) -> float:
        """How unlikely an unbridged copy of a repeat must be, in log units, to be disregarded.

        Dropping a path through a repeat does what a gap in coverage does. So at low depth, it is
        enough that an unbridged copy be about as rare as a gap.
        """
        return min(RULED_OUT, GAP_MARGIN_SHARE * float(self.surprise_if_unspanned(0)))

    @cached_property
    def distribution(self) -> ReadLengths:
        return ReadLengths.of(self.lengths)

    def surprise_if_unspanned(self, length: int | Ints) -> Floats:
        """Minus the log of the chance that no read is longer than a stretch and starts with it."""
        return self.rate * self.distribution.overhang(length) / self.dispersion

    def surprise_if_unbridged(self, length: Ints) -> Floats:
        """The same for a copy of a repeat (eq. 3)."""
        if self.corrected is None:
            return self.surprise_if_unspanned(length + 1)
        reads = self.surprise_if_unspanned(length + 1 + self.corrected.bases)
        return -np.log(np.maximum(chance_of_fewer(self.corrected.witnesses, reads), 1e-300))


def learn_sampling(
    reads: Reads, start: KmerGraph, *, dense: bool, corrected: Corrected | None
) -> Sampling:
    k, threaded = start.k, start.reads
    unitig, offset, lengths = threaded.read_starts().T
    if not (lengths > 1).any():
        raise InputError(
            ", ".join(reads.paths),
            f"no read has {k + 1} bases in a row without N, so nothing overlaps. Give longer reads",
        )
    if not corrected and reads.has_n:
        logger.warning("The reads are cut at each N. A base that no read calls is a gap.")
    sizes, depths = threaded.unitig_lengths(), threaded.unitig_depths()
    depth = weighted_median(depths, sizes.astype(float))
    rate = depth / float(lengths.mean())
    if dense:
        return Sampling(k, lengths, rate, SPECTRUM_DISPERSION)
    dispersion = dispersion_of(*_neighbouring_bins(unitig, offset, sizes, 8 / rate))
    # Among few bins, even one step or pile-up would pass for noise, and hide a plasmid's step.
    wide = _neighbouring_bins(unitig, offset, sizes, 100 / rate)
    variance = excess_variance(*wide, dispersion, outliers=1)
    return Sampling(k, lengths, rate, dispersion, corrected, variance)


def is_spectrum(reads: Reads, ends: int, both_strands: bool) -> bool:
    """Whether one read starts at every position: the dense model of sequencing by hybridization.

    Then each read's last L - 1 bases start another read, apart from at the molecules' `ends`.
    Ten random reads do that less than once in a thousand times.
    """
    if len(reads) > MAX_SPECTRUM_READS or np.ptp(reads.lengths) or reads.lengths[0] > 1000:
        return False
    spectrum = list(reads)
    if len(set(spectrum)) < 10:
        return False
    if both_strands:
        spectrum += [reverse_complement(read) for read in spectrum]
    surplus = Counter(read[:-1] for read in spectrum) - Counter(read[1:] for read in spectrum)
    return len(surplus) <= (ends if both_strands else ends // 2)


def _neighbouring_bins(unitig: Ints, offset: Ints, sizes: Ints, span: float) -> tuple[Ints, Ints]:
    """The reads that start in the first and in the second of each pair of bins."""
    width = math.ceil(span)
    bins = sizes // (2 * width) * 2
    inside = offset // width < bins[unitig]
    numbers = ((np.cumsum(bins) - bins)[unitig] + offset // width)[inside]
    left, right = np.bincount(numbers, minlength=bins.sum()).reshape(-1, 2).T
    return left, right
