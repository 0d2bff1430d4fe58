"""A first look at reads: how many errors they have."""

import logging
from dataclasses import dataclass

import numpy as np

from spantig.formats.sequences import Reads
from spantig.stats.medians import weighted_median
from spantig.tiles.settings import Settings
from spantig.tiles.thresholds import (
    DEFAULT_ERROR_RATE,
    ENOUGH_OVERLAPS,
    MAX_ERROR_RATE,
    MIN_INEXACT_SHARE,
    MIN_LONG_READ,
    SAMPLED_BASES,
    SAMPLED_SHARES,
    WHOLE_OVERLAP_QUANTILE,
)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Profile:
    looks_noisy: bool
    inexact_share: float  # of the overlaps that run to the ends of their reads
    error_rate: float


class _Sample:
    """A few reads as tiles, on which more and more of the others are threaded."""

    def __init__(self, reads: Reads, threads: int) -> None:
        self._reads, self._threads = reads, threads
        order = np.random.default_rng(0).permutation(len(reads))
        total = np.cumsum(reads.lengths[order])
        count = 1 + int(np.searchsorted(total, min(SAMPLED_BASES, total[-1] // 8)))
        self._others, own = order[count:], reads.take(order[:count])
        self.settings = Settings.for_reads(reads, MAX_ERROR_RATE)
        self._tolerance = self.settings.for_raw._replace(margin=0)
        self.tiling = self.settings.new_tiling()
        self.tiling.add_apart(own.bases, own.offsets, np.zeros(count, bool))

    def thread(self, share: float) -> None:
        reads = self._reads.take(self._others[: max(1, round(share * len(self._reads)))])
        self.tiling.thread(reads.bases, reads.offsets, self._tolerance, self._threads)


def profile_reads(reads: Reads, threads: int) -> Profile:
    logger.info("Estimating the error rate")
    # Were copies of a repeat to share tiles, their differences would count as errors.
    sample = _Sample(reads, threads)
    for share in SAMPLED_SHARES:
        sample.thread(share)
        _, length, edits, diverges = sample.tiling.describe_walks().T
        if (diverges == 0).sum() >= ENOUGH_OVERLAPS or len(length) >= 20 * ENOUGH_OVERLAPS:
            break
    if not len(length):
        return Profile(False, 0, DEFAULT_ERROR_RATE)
    # A walk that stops short is in a repeat, unless adapters or bad ends make nearly all do so.
    whole = diverges <= np.quantile(diverges, WHOLE_OVERLAP_QUANTILE)
    apart = weighted_median((edits / length)[whole], length[whole].astype(float))
    inexact = float((edits[whole] > 0).mean())
    return Profile(
        # Short reads fit wholly in other copies of repeats, and then differ without any error.
        looks_noisy=inexact > MIN_INEXACT_SHARE and sample.settings.read_length >= MIN_LONG_READ,
        inexact_share=inexact,
        error_rate=apart / 2 * (1 + apart / 2),
    )
