"""Thinning reads by the depth where each lies, so that no replicon is lost or starved."""

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.formats.sequences import Reads
from spantig.stats.likelihood import AMPLE_DEPTH
from spantig.stats.medians import weighted_median

_MAX_DEPTH = 110  # of the genome, up to which it is left as it is
_TARGET_DEPTH = 60
_MIN_DEPTH = 20  # below which nothing is thinned
_MAX_COPIES = 6  # up to which a repeat or a plasmid keeps its ratio to the genome
_LONGEST_DEPTH = 20  # of the longest reads. The rest are random: chimeras and dimers are long too
_MIN_COUNT = 2
_MAX_KEPT = 0.9  # above which thinning is not worth a copy of the reads


def thin_reads(reads: Reads, error_rate: float, threads: int) -> Ints:
    """The numbers of the reads to keep.

    Whatever is within a few times the genome's depth is thinned alike, so depth still counts
    copies. What is far thinner or deeper keeps a floor or a ceiling.
    """
    k = 17 if error_rate < 0.05 else 15
    local = _core.LocalDepth(reads.bases, reads.offsets, k, threads)
    read, count, solid, words = local.windows().T
    # A badly read stretch is thin too, but few of its words are as common as its commonest.
    share = solid / np.maximum(words, 1)
    is_known = count >= _MIN_COUNT
    if not is_known.any():
        return np.arange(len(reads))
    is_known &= share >= np.median(share[is_known]) / 2
    # Errors come in bursts and in bad reads, so more words are intact than their rate suggests.
    intact = solid[is_known].sum() / words[is_known].sum()
    depth = count / intact
    usual = weighted_median(depth[is_known], np.minimum(1, AMPLE_DEPTH / depth[is_known]))
    ratio = 1 if usual <= _MAX_DEPTH else _TARGET_DEPTH / usual
    wanted = np.clip(depth * ratio, _MIN_DEPTH, _MAX_COPIES * _TARGET_DEPTH) / np.maximum(depth, 1)
    if (wanted[is_known] >= 1).all():
        return np.arange(len(reads))

    wants = np.where(wanted >= 1, np.inf, wanted * count)
    wants[~is_known] = 0
    # A read that overlaps no other may be of a very thin replicon.
    wants[np.bincount(read, count >= _MIN_COUNT)[read] == 0] = np.inf
    shuffled = np.random.default_rng(0).permutation(len(reads))
    longest_first = shuffled[np.argsort(-reads.lengths[shuffled], kind="stable")]
    longest = np.minimum(wants, _LONGEST_DEPTH * intact)
    local.take(reads.bases, reads.offsets, longest_first, longest)
    kept = local.take(reads.bases, reads.offsets, shuffled, wants)
    return (
        kept if reads.lengths[kept].sum() < _MAX_KEPT * len(reads.bases) else np.arange(len(reads))
    )
