"""Building the condensed de Bruijn graph, and choosing its K.

Reads must overlap by K, so a small K needs the least depth. A large K leaves far fewer X-nodes
for bridging to resolve, to the same end. So the large one is tried, and kept if it lost nothing.
"""

import logging
import math
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.formats.records import Reads
from spantig.graph.layout import Layout
from spantig.graph.thresholds import (
    CHANCE_MATCH_ODDS,
    MAX_EXPECTED_GAPS,
    MAX_K,
    MAX_SMALL_K_OF_READ,
    MIN_READ_LENGTH_IN_K,
)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class KmerGraph:
    k: int
    reads: _core.ThreadedReads
    graph: _core.SequenceGraph


def thread_reads(reads: Reads, k: int, both_strands: bool, threads: int) -> KmerGraph:
    logger.info("Building the de Bruijn graph of %d-mers", k)
    threaded = _core.ThreadedReads(reads.core, k, both_strands, threads)
    return KmerGraph(k, threaded, _core.SequenceGraph(threaded))


def build_graph(
    reads: Reads,
    expected_ends: int,
    *,
    dense: bool,
    both_strands: bool,
    threads: int,
    min_k: int = 1,
) -> KmerGraph:
    """`dense` says that a read starts at every position, so that they overlap all they can."""

    def build(k: int) -> KmerGraph:
        return thread_reads(reads, k, both_strands, threads)

    lengths, typical = reads.lengths, _typical_length(reads)
    if dense:
        return build(_odd(typical - 1))
    small = max(small_k(reads), _odd(min_k))
    shortest = int(lengths[lengths > small].min(initial=typical))
    large = _odd(min(typical // MIN_READ_LENGTH_IN_K, shortest - 1, MAX_K))
    if large > small:
        attempt = build(large)
        if attempt.graph.free_ends() <= expected_ends or not _lost_overlaps(attempt, small):
            return attempt
        del attempt
    return build(small)


def small_k(reads: Reads) -> int:
    """The least overlap that joins two reads: one that chance seldom gives."""
    unique_k = math.ceil(math.log(CHANCE_MATCH_ODDS * reads.total_length, 4)) + 1
    return _odd(min(unique_k, int(_typical_length(reads) * MAX_SMALL_K_OF_READ)))


def _typical_length(reads: Reads) -> int:
    lengths = np.sort(reads.lengths)
    return int(lengths[np.searchsorted(np.cumsum(lengths), reads.total_length / 2)])


def largest_gapless_k(start: KmerGraph, expected_ends: int) -> int:
    """The K above which a coverage gap opens. The ends of molecules may overlap by anything."""
    overlaps = np.sort(start.reads.best_overlaps())[expected_ends:]
    overlaps = overlaps[overlaps > 0]
    return _odd(int(overlaps[0]) + start.k - 1) if len(overlaps) else start.k


def _odd(max_k: int) -> int:
    return max(1, max_k - 1 | 1)


def _lost_overlaps(attempt: KmerGraph, small: int) -> bool:
    """Whether two free ends overlap by `small`, or depth is so low that some ends should."""
    lengths = attempt.reads.read_starts()[:, 2]
    depth = lengths.sum() / max(1, attempt.reads.unitig_lengths().sum())
    if len(lengths) == 0 or len(lengths) * math.exp(-depth) > MAX_EXPECTED_GAPS:
        return True
    layout, spell = Layout(attempt.graph), attempt.graph.spell
    starts = {spell(node)[:small] for node in np.flatnonzero(layout.in_degree == 0).tolist()}
    ends = (spell(node)[-attempt.k :] for node in np.flatnonzero(layout.out_degree == 0).tolist())
    return any(end[i : i + small] in starts for end in ends for i in range(len(end) - small + 1))
