"""A first look at reads: how many errors they have."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spantig.base.arrays import Ints
from spantig.formats.records import Reads
from spantig.stats.contiguity import n50
from spantig.stats.medians import weighted_median
from spantig.tiles.settings import Settings
from spantig.tiles.thresholds import (
    DEFAULT_ERROR_RATE,
    ENOUGH_OVERLAPS,
    MAX_ERROR_RATE,
    MIN_BASES_FOR_STRICT,
    MIN_INEXACT_SHARE,
    MIN_LONG_READ,
    SAMPLED_BASES,
    SAMPLED_SHARES,
    STRICT_ERROR_RATE,
    WHOLE_OVERLAP_QUANTILE,
)


@dataclass(frozen=True)
class Profile:
    looks_noisy: bool
    inexact_share: float  # of the overlaps that run to the ends of their reads
    error_rate: float


class _Sample:
    """A few reads as tiles, on which more and more of the others are threaded.

    Were copies of a repeat to share tiles, their differences would count as errors.
    """

    def __init__(self, reads: Reads, max_error_rate: float, threads: int) -> None:
        self._reads, self._threads = reads, threads
        order = np.random.default_rng(0).permutation(len(reads))
        total = np.cumsum(reads.lengths[order])
        count = 1 + int(np.searchsorted(total, min(SAMPLED_BASES, total[-1] // 8)))
        self._others, own = order[count:], reads.take(order[:count]).in_memory()
        settings = Settings.for_reads(reads, max_error_rate)
        drop = replace(settings, error_rate=MAX_ERROR_RATE).for_raw.drop
        self._tolerance = settings.for_raw._replace(drop=drop, margin=0)
        self._tiling = settings.new_tiling()
        self._tiling.add_apart(own.bases, own.offsets, np.zeros(count, bool))

    def overlaps(self, shares: Sequence[float], max_overlaps: float) -> Ints:
        """The length of each, its edits, and how many of its ends stop short."""
        for share in shares:
            reads = self._reads.take(self._others[: max(1, round(share * len(self._reads)))])
            self._tiling.thread(reads.core, self._tolerance, self._threads)
            found = self._tiling.describe_walks()[:, 1:]
            if (found[:, 2] == 0).sum() >= ENOUGH_OVERLAPS or len(found) >= max_overlaps:
                break
        return found


def profile_reads(reads: Reads, threads: int) -> Profile:
    """A large genome has many faint likenesses, on which only the noisiest reads need time."""
    read_length = n50(reads.lengths)
    if reads.total_length > MIN_BASES_FOR_STRICT:
        found = _Sample(reads, STRICT_ERROR_RATE, threads).overlaps(SAMPLED_SHARES[:-1], math.inf)
        if len(whole := found[found[:, 2] == 0]) >= ENOUGH_OVERLAPS:
            profile = _profile_of(whole, read_length)
            if profile.error_rate < STRICT_ERROR_RATE:
                return profile
    sample = _Sample(reads, MAX_ERROR_RATE, threads)
    return _profile_of(sample.overlaps(SAMPLED_SHARES, 20 * ENOUGH_OVERLAPS), read_length)


def _profile_of(overlaps: Ints, read_length: int) -> Profile:
    length, edits, diverges = overlaps.T
    if not len(length):
        return Profile(False, 0, DEFAULT_ERROR_RATE)
    # A walk that stops short is in a repeat, unless adapters or bad ends make nearly all do so.
    whole = diverges <= np.quantile(diverges, WHOLE_OVERLAP_QUANTILE)
    apart = weighted_median((edits / length)[whole], length[whole].astype(float))
    inexact = float((edits[whole] > 0).mean())
    return Profile(
        # Short reads fit wholly in other copies of repeats, and then differ without any error.
        looks_noisy=inexact > MIN_INEXACT_SHARE and read_length >= MIN_LONG_READ,
        inexact_share=inexact,
        error_rate=apart / 2 * (1 + apart / 2),
    )
