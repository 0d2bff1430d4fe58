"""The qualities of a run's reads."""

import numpy as np

from spantig.base.arrays import Floats
from spantig.formats.records import Reads

_MAX_SAMPLED_READS = 2000
_ERROR_RATES = 10 ** (-np.arange(256) / 10)


def read_qualities(reads: Reads) -> Floats:
    """The Phred score of each read's mean error rate, for an even sample of those that have any."""
    if not reads.core.has_qualities:
        return np.empty(0)
    lengths, rates = reads.lengths, []
    for number in range(0, len(reads), -(-len(reads) // _MAX_SAMPLED_READS)):
        scores = np.frombuffer(reads.core.qualities(number, 0, lengths[number]), np.uint8)
        if scores.any():
            rates.append(_ERROR_RATES[scores].mean())
    return -10 * np.log10(rates)
