"""Finding the reads that may hold some short sequences, in one quick pass over all."""

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.formats.records import Records, Sequences
from spantig.sample.thresholds import MIN_BAIT_SHARE


def recruit(
    reads: Records | _core.ReadWords, baits: list[bytes], error_rate: float, threads: int
) -> list[Ints]:
    """For each bait, the numbers of the reads that have most of it, but for errors at this rate."""
    packed, share = Sequences.of(baits), MIN_BAIT_SHARE * (1 - error_rate) ** _core.BAIT_WORD
    wanted = packed.bases, packed.offsets, share, threads
    if isinstance(reads, _core.ReadWords):
        read, bait = reads.recruit(*wanted).T
    else:
        read, bait = _core.recruit_reads(reads.core, *wanted).T
    order = np.argsort(bait, kind="stable")
    return np.split(read[order], np.searchsorted(bait[order], np.arange(1, len(baits))))


def spaced_baits(text: bytes, count: int, size: int) -> list[bytes]:
    starts = np.linspace(0, max(0, len(text) - size), count).astype(np.int64)
    return [text[start : start + size] for start in starts.tolist()]
