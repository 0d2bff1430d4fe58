"""A first look at reads: how many errors they have, and how deep they are."""

import logging
from dataclasses import dataclass

import numpy as np

from spantig.arrays import Ints
from spantig.correct.settings import Settings
from spantig.doubt import weighted_median
from spantig.formats.sequences import Reads

logger = logging.getLogger(__name__)

MOST_DEPTH = 100
_LONGEST_KEPT, _OTHERS_KEPT = 50, 25
_SAMPLED_BASES = 500_000
_MOST_ERRORS, _UNKNOWN_ERRORS = 0.2, 0.1
_LONG_READ = 1000
_MOSTLY = 0.5
_SHARES = (1 / 256, 1 / 32, 1 / 8, 1)
_ENOUGH_OVERLAPS, _ENOUGH_DEPTH = 40, 8


@dataclass(frozen=True)
class Profile:
    looks_noisy: bool
    inexact_share: float  # of the overlaps that run to the ends of their reads
    error_rate: float


class _Sample:
    """A few reads as tiles, on which more and more of the others are laid."""

    def __init__(self, reads: Reads, threads: int, *, glued: bool) -> None:
        self._reads, self._threads = reads, threads
        order = np.random.default_rng(0).permutation(len(reads))
        total = np.cumsum(reads.lengths[order])
        count = 1 + int(np.searchsorted(total, min(_SAMPLED_BASES, total[-1] // 8)))
        self._others, own = order[count:], reads.take(order[:count])
        self.settings = Settings.for_reads(reads, _MOST_ERRORS)
        self._tolerance = self.settings.for_raw._replace(margin=0)
        self.tiling = self.settings.new_tiling()
        if glued:
            self.tiling.grow(own.bases, own.offsets, np.arange(count), self._tolerance, threads)
        else:
            self.tiling.add_apart(own.bases, own.offsets, np.zeros(count, bool))

    def lay(self, share: float) -> float:
        """Lay a share of the reads, and return their share of the bases."""
        laid = self._reads.take(self._others[: max(1, round(share * len(self._reads)))])
        self.tiling.thread(laid.bases, laid.offsets, self._tolerance, self._threads)
        return len(laid.bases) / len(self._reads.bases)


def profile_reads(reads: Reads, threads: int) -> Profile:
    logger.info("Estimating the error rate")
    # Were copies of a repeat to share tiles, their differences would count as errors.
    sample = _Sample(reads, threads, glued=False)
    for share in _SHARES:
        sample.lay(share)
        _, length, edits, diverges = sample.tiling.describe_walks().T
        if (diverges == 0).sum() >= _ENOUGH_OVERLAPS or len(length) >= 20 * _ENOUGH_OVERLAPS:
            break
    if not len(length):
        return Profile(False, 0, _UNKNOWN_ERRORS)
    # A walk that stops short is in a repeat, unless adapters or bad ends make nearly all do so.
    whole = diverges <= np.quantile(diverges, 0.03)
    apart = weighted_median((edits / length)[whole], length[whole].astype(float))
    inexact = float((edits[whole] > 0).mean())
    return Profile(
        # Short reads fit wholly in other copies of repeats, and then differ without any error.
        looks_noisy=inexact > _MOSTLY and sample.settings.read_length >= _LONG_READ,
        inexact_share=inexact,
        error_rate=apart / 2 * (1 + apart / 2),
    )


def rough_depth(reads: Reads, threads: int) -> float:
    """Or 0 if it is well below MOST_DEPTH."""
    sample = _Sample(reads, threads, glued=True)
    for share in _SHARES[:-1]:
        laid, depths = sample.lay(share), sample.tiling.tile_depths()
        if (depth := float(np.median(depths[depths > 0])) if depths.any() else 0) >= _ENOUGH_DEPTH:
            return depth / laid
    return 0


def thin(reads: Reads, depth: float) -> Reads:
    """Keep the longest reads, and some at random, since those of a small plasmid are short."""
    order = np.random.default_rng(0).permutation(len(reads))

    def first(ranked: Ints, wanted: int) -> Ints:
        return ranked[np.cumsum(reads.lengths[ranked]) <= len(reads.bases) * wanted / depth]

    longest = first(order[np.argsort(-reads.lengths[order], kind="stable")], _LONGEST_KEPT)
    return reads.take(np.union1d(longest, first(order[::-1], _OTHERS_KEPT)))
