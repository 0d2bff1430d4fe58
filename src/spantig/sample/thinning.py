"""Thinning reads by the depth where each lies, so that no replicon is lost or starved."""

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.formats.sequences import Reads
from spantig.sample.thresholds import (
    DEPTH_K,
    LONGEST_READS_DEPTH,
    MAX_COPIES,
    MAX_KEPT_SHARE,
    MAX_UNTHINNED_DEPTH,
    MIN_KMER_COUNT,
    MIN_THINNED_DEPTH,
    NOISY_DEPTH_K,
    TARGET_DEPTH,
)
from spantig.stats.likelihood import AMPLE_DEPTH
from spantig.stats.medians import weighted_median
from spantig.tiles.thresholds import VERY_NOISY_RATE


def thin_reads(reads: Reads, error_rate: float, threads: int) -> Ints:
    """The numbers of the reads to keep.

    Whatever is within a few times the genome's depth is thinned alike, so depth still counts
    copies. What is far thinner or deeper keeps a floor or a ceiling.
    """
    k = DEPTH_K if error_rate < VERY_NOISY_RATE else NOISY_DEPTH_K
    local = _core.LocalDepth(reads.bases, reads.offsets, k, threads)
    read, count, solid, words = local.windows().T
    # A badly read stretch is thin too, but few of its words are as common as its commonest.
    share = solid / np.maximum(words, 1)
    is_known = count >= MIN_KMER_COUNT
    if not is_known.any():
        return np.arange(len(reads))
    is_known &= share >= np.median(share[is_known]) / 2
    # Errors come in bursts and in bad reads, so more words are intact than their rate suggests.
    intact = solid[is_known].sum() / words[is_known].sum()
    depth = count / intact
    usual = weighted_median(depth[is_known], np.minimum(1, AMPLE_DEPTH / depth[is_known]))
    ratio = 1 if usual <= MAX_UNTHINNED_DEPTH else TARGET_DEPTH / usual
    wanted = np.clip(depth * ratio, MIN_THINNED_DEPTH, MAX_COPIES * TARGET_DEPTH) / np.maximum(
        depth, 1
    )
    if (wanted[is_known] >= 1).all():
        return np.arange(len(reads))

    wants = np.where(wanted >= 1, np.inf, wanted * count)
    wants[~is_known] = 0
    # A read that overlaps no other may be of a very thin replicon.
    wants[np.bincount(read, count >= MIN_KMER_COUNT)[read] == 0] = np.inf
    shuffled = np.random.default_rng(0).permutation(len(reads))
    longest_first = shuffled[np.argsort(-reads.lengths[shuffled], kind="stable")]
    longest = np.minimum(wants, LONGEST_READS_DEPTH * intact)
    local.take(reads.bases, reads.offsets, longest_first, longest)
    kept = local.take(reads.bases, reads.offsets, shuffled, wants)
    return (
        kept
        if reads.lengths[kept].sum() < MAX_KEPT_SHARE * len(reads.bases)
        else np.arange(len(reads))
    )
