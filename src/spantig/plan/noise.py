"""What read errors ask of overlaps and of bridging (Lam, Khalak and Tse 2014)."""

import math
from itertools import count

import numpy as np

from spantig.base.arrays import Floats
from spantig.plan.thresholds import PHASED_STRETCHES, UNRELATED_DIVERGENCE


def iid_length(error_rate: float, failure: float, genome_length: int) -> int:
    """Their l_iid (eq. 1 and 2): the bases that tell two reads of one place from unrelated ones."""
    related = 2 * error_rate - 4 / 3 * error_rate**2
    threshold = np.linspace(related, UNRELATED_DIVERGENCE, 1002)[1:-1]
    false_match = math.log(6 * genome_length**2 / failure) / _divergence(
        threshold, UNRELATED_DIVERGENCE
    )
    missed_match = math.log(6 * genome_length / failure) / _divergence(threshold, related)
    return math.ceil(float(np.maximum(false_match, missed_match).min()))


def phasing_reads(error_rate: float, failure: float) -> int:
    """The reads whose majority links each two sites, if half of the failures may come from that."""
    return next(
        n for n in count(1, 2) if PHASED_STRETCHES * wrong_majority(error_rate, n) <= failure / 2
    )


def wrong_majority(error_rate: float, reads: int) -> float:
    """A read misleads if it has an error at either of two sites."""
    wrong = 1 - (1 - error_rate) ** 2
    return sum(
        math.comb(reads, n) * wrong**n * (1 - wrong) ** (reads - n)
        for n in range(reads // 2 + 1, reads + 1)
    )


def _divergence(a: Floats, b: float) -> Floats:
    divergence: Floats = a * np.log(a / b) + (1 - a) * np.log((1 - a) / (1 - b))
    return divergence
