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
_ENOUGH_OVERLAPS, _ENOUGH_DEPTH = 60, 8


@dataclass(frozen=True)
class Profile:
    looks_noisy: bool
    inexact_share: float  # of the overlaps that run to the ends of their reads
    error_rate: float
    depth: float


def profile_reads(reads: Reads, threads: int) -> Profile:
    """Tile a few reads, and lay more and more of the others on them."""
    logger.info("Estimating the error rate and the depth")
    order = np.random.default_rng(0).permutation(len(reads))
    total = np.cumsum(reads.lengths[order])
    sampled = 1 + int(np.searchsorted(total, min(_SAMPLED_BASES, total[-1] // 8)))
    lenient = Settings.for_reads(reads, _MOST_ERRORS)
    tiling, tolerance = lenient.new_tiling(), lenient.for_raw._replace(margin=0)
    tiling.grow(reads.bases, reads.offsets, order[:sampled], tolerance, threads)
    for share in (1 / 256, 1 / 32, 1 / 8, 1):
        tried = reads.take(order[sampled : sampled + max(1, round(share * len(reads)))])
        tiling.thread(tried.bases, tried.offsets, tolerance, threads)
        _, length, edits, diverges = tiling.describe_walks().T
        depths = tiling.tile_depths()
        depth = float(np.median(depths[depths > 0])) if len(length) else 0
        depth_is_known = depth >= _ENOUGH_DEPTH or share >= 1 / 8
        if len(length) >= _ENOUGH_OVERLAPS and (depth_is_known or np.quantile(edits, 0.9) == 0):
            break
    if not len(length):
        return Profile(False, 0, _UNKNOWN_ERRORS, 1)
    # A walk that stops short on both sides is in a repeat, unless adapters make them all do so.
    whole = diverges <= max(0, np.quantile(diverges, 0.1))
    apart = weighted_median((edits / length)[whole], length[whole].astype(float))
    inexact = float((edits[whole] > 0).mean())
    return Profile(
        # Short reads fit wholly in other copies of repeats, and then differ without any error.
        looks_noisy=inexact > 0.25 and lenient.read_length >= _LONG_READ,
        inexact_share=inexact,
        error_rate=apart / 2 * (1 + apart / 2),
        depth=depth * len(reads.bases) / len(tried.bases),
    )


def thin(reads: Reads, depth: float) -> Reads:
    """Keep the longest reads, and some at random, since those of a small plasmid are short."""
    order = np.random.default_rng(0).permutation(len(reads))

    def first(ranked: Ints, wanted: int) -> Ints:
        return ranked[np.cumsum(reads.lengths[ranked]) <= len(reads.bases) * wanted / depth]

    longest = first(order[np.argsort(-reads.lengths[order], kind="stable")], _LONGEST_KEPT)
    return reads.take(np.union1d(longest, first(order[::-1], _OTHERS_KEPT)))
