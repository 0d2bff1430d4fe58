"""Noticing reads that are plainly not what the exact algorithms assume."""

import numpy as np

from spantig import _core
from spantig.assemble.contigs import Contig
from spantig.assemble.thresholds import (
    MAX_PROBES,
    MIN_ERROR_UNITIG_SHARE,
    MIN_ERROR_UNITIGS,
    MIN_LONE_PROBES,
    MIN_LONE_SHARE,
    MIN_SEARCHED_BASES,
    MIN_SEEN_SHARE,
    PROBE_LENGTH,
)
from spantig.base.dna import canonical
from spantig.base.errors import InputError
from spantig.formats.records import Reads
from spantig.graph.kmer_graph import KmerGraph


class NoisyReadsError(InputError):
    """The reads must be corrected first."""


def check_errors_by_probes(reads: Reads, threads: int) -> None:
    """A quick test for up to 5% errors: stretches that no other read has, amid ones that do."""
    size = max(MIN_SEARCHED_BASES, reads.total_length // 4)
    first = reads.take(np.flatnonzero(reads.offsets[:-1] < size)).in_memory()
    searched = first.bases[:size]
    starts = np.arange(
        0, min(len(searched) - PROBE_LENGTH + 1, PROBE_LENGTH * MAX_PROBES), PROBE_LENGTH
    )
    others = _core.count_windows(searched, starts, PROBE_LENGTH, threads) - 1
    # Only a probe within one read, between two that are, can tell.
    read = np.searchsorted(reads.offsets, starts, side="right")
    usable = reads.offsets[read] >= starts + PROBE_LENGTH
    if first.has_n:
        usable &= (searched[np.add.outer(starts, np.arange(PROBE_LENGTH))] != ord("N")).all(axis=1)
    seen = usable & (others >= 2)
    lone = (usable & (others == 0))[1:-1] & seen[:-2] & seen[2:] & (read[:-2] == read[2:])
    if seen.sum() > MIN_SEEN_SHARE * usable.sum() and lone.sum() >= max(
        MIN_LONE_PROBES, MIN_LONE_SHARE * usable.sum()
    ):
        raise _noisy(reads)


def check_errors_by_graph(reads: Reads, start: KmerGraph) -> None:
    """At any rate, errors make short unitigs that one read alone holds."""
    sizes, depths, k = start.reads.unitig_lengths(), start.reads.unitig_depths(), start.k
    longest = min(20 * k, max(2 * k, reads.lengths.mean() / 10))
    suspect = (depths < 1.5) & (sizes >= k) & (sizes < longest)
    if (
        suspect.sum() >= MIN_ERROR_UNITIGS
        and sizes[suspect].sum() > sizes.sum() * MIN_ERROR_UNITIG_SHARE
    ):
        raise _noisy(reads)


def check_one_strand(reads: Reads, contigs: list[Contig]) -> None:
    """Reads from both strands, taken for one, close each circle twice and look unique."""
    circles = [canonical(contig.sequence, circular=True) for contig in contigs if contig.circular]
    if len(set(circles)) < len(circles):
        problem = "the reads come from both strands. Leave out --strands forward"
        raise InputError(", ".join(reads.paths), problem)


def _noisy(reads: Reads) -> NoisyReadsError:
    return NoisyReadsError(", ".join(reads.paths), "the reads have sequencing errors")
