"""Thinning reads by the depth where each lies, so that no replicon is lost or starved."""

from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.formats.records import Reads
from spantig.sample.thresholds import (
    DEPTH_K,
    LONGEST_READS_DEPTH,
    MAX_COPIES,
    MAX_KEPT_SHARE,
    MAX_UNTHINNED_DEPTH,
    MAX_WORD_RATIO,
    MIN_KMER_COUNT,
    MIN_THINNED_DEPTH,
    OVERSHOOT,
    REPEAT_WORD_SHARE,
    TARGET_DEPTH,
)
from spantig.stats.likelihood import AMPLE_DEPTH
from spantig.stats.medians import weighted_median


class Thinned(NamedTuple):
    kept: Ints  # the numbers of the reads
    genome_size: int  # a rough one, from their depth; or 0 if they hardly overlap


def thin_reads(reads: Reads, error_rate: float, threads: int) -> Thinned:
    """Whatever is within a few times the genome's depth is thinned alike, so depth still counts
    copies. What is far thinner or deeper keeps a floor or a ceiling.
    """
    k = next(k for max_error_rate, k in DEPTH_K if error_rate < max_error_rate)
    local = _core.LocalDepth(reads.core, k, REPEAT_WORD_SHARE * (1 - error_rate) ** k, threads)
    read, count, solid, words, highest = local.windows().T
    # A badly read stretch is thin too, but few of its words are as common as its commoner ones.
    share = solid / np.maximum(words, 1)
    is_known = count >= MIN_KMER_COUNT
    is_even = is_known & (MAX_WORD_RATIO * count >= highest)
    if not is_even.any():
        return Thinned(np.arange(len(reads)), 0)
    is_known &= share >= np.median(share[is_even]) / 2
    is_even &= is_known
    # Errors come in bursts and in bad reads, so more words are intact than their rate suggests.
    intact = solid[is_even].sum() / words[is_even].sum()
    depth = count / intact
    usual = weighted_median(depth[is_even], np.minimum(1, AMPLE_DEPTH / depth[is_even]))
    # In a worse stretch the count is that of an error. Beside a repeat's words it is the genome's.
    is_known &= is_even | (MAX_WORD_RATIO * depth >= usual)
    size = reads.total_length * np.mean(1 / depth[is_known].clip(usual / 2))
    whole = Thinned(np.arange(len(reads)), round(size))
    ratio = 1 if usual <= MAX_UNTHINNED_DEPTH else TARGET_DEPTH / OVERSHOOT / usual
    wanted = np.clip(depth * ratio, MIN_THINNED_DEPTH, MAX_COPIES * TARGET_DEPTH) / np.maximum(
        depth, 1
    )
    if (wanted[is_known] >= 1).all():
        return whole

    wants = np.where(wanted >= 1, np.inf, wanted * count)
    wants[~is_known] = 0
    # A read that overlaps no other may be of a very thin replicon.
    wants[np.bincount(read, highest >= MIN_KMER_COUNT)[read] == 0] = np.inf
    is_kept = np.bincount(read, np.isinf(wants)) > 0
    if reads.lengths[is_kept].sum() >= MAX_KEPT_SHARE * reads.total_length:
        return whole
    shuffled = np.random.default_rng(0).permutation(len(reads))
    longest_first = shuffled[np.argsort(-reads.lengths[shuffled], kind="stable")]
    longest = np.minimum(wants, LONGEST_READS_DEPTH * intact)
    local.take(reads.core, longest_first, longest)
    kept = local.take(reads.core, shuffled, wants)
    is_worth = reads.lengths[kept].sum() < MAX_KEPT_SHARE * reads.total_length
    return whole._replace(kept=kept) if is_worth else whole
