"""Coverage gaps: where two reads overlap too little (Lander and Waterman 1988)."""

from collections.abc import Callable

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.formats.records import Genome
from spantig.plan.thresholds import MIN_RECORD_LENGTH, RECORD_LENGTH_STEP
from spantig.stats.lengths import ReadLengths


def expected_gaps(genome: Genome, lengths: ReadLengths, ks: Ints) -> Callable[[float], Floats]:
    """From the rate of reads to the mean number of gaps, for each minimum overlap in `ks`.

    A gap follows a read if no other holds its last K bases and one more. A record is taken to
    have one if none of its reads is longer than K.
    """
    sizes = genome.lengths[genome.lengths >= min(MIN_RECORD_LENGTH, genome.lengths.max())]
    # Records of about one size are taken together.
    _, group = np.unique(
        np.log(np.minimum(sizes, lengths.values[-1])) // np.log(RECORD_LENGTH_STEP),
        return_inverse=True,
    )
    bases, records = np.bincount(group, sizes)[:, None], np.bincount(group)[:, None]
    size = (bases / records).astype(np.int64)
    starts = bases * lengths.share_above(ks) * (ks < size)
    exposure = np.maximum(0, lengths.overhang(ks) - lengths.overhang(size))

    def at(rate: float) -> Floats:
        gaps = rate * starts * np.exp(-rate * exposure)
        no_reads = records * np.exp(-rate * starts / records)
        # Below one read to a window, gaps merge, and their number says nothing of their chance.
        total: Floats = np.where(rate * exposure > 1, gaps + no_reads, np.inf).sum(axis=0)
        return total

    return at
