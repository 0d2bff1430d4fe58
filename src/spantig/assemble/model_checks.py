"""Signs that exact reads are of a real sample, and not of one genome at one depth."""

from collections import Counter

import numpy as np

from spantig import _core
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.thresholds import MAX_COLLAPSED_SHARE, MIN_DOUBLED_SHARE
from spantig.base.dna import reverse_complement
from spantig.formats.records import Sequences
from spantig.stats.likelihood import is_pile_up

_K, _PROBES = 32, 200


def has_gradient(assembly: Assembly) -> bool:
    """A good part of the genome seems a collapsed repeat: its origin, or an arm of a hairpin."""
    collapsed = sum(row.length for row in assembly.unresolved if row.kind == "collapsed")
    return collapsed > MAX_COLLAPSED_SHARE * assembly.genome_size


def is_doubled(assembly: Assembly) -> bool:
    """Most of the genome is there twice, as when two forms were joined into one molecule."""
    bases = Sequences.of([contig.sequence for contig in assembly.contigs]).bases
    if assembly.verdict == "ambiguous":
        return assembly.genome_size - len(bases) > MIN_DOUBLED_SHARE * len(bases)
    if assembly.verdict != "unique" or len(bases) < _K * _PROBES:
        return False
    starts = np.linspace(0, len(bases) - _K, _PROBES).astype(np.int64)
    return bool((_core.count_windows(bases, starts, _K, 1) > 1).mean() > MIN_DOUBLED_SHARE)


def hides_ends(problem: Problem, assembly: Assembly) -> bool:
    """Many reads start with the same bases, and yet no contig ends where they do."""
    reads, contigs = problem.reads, assembly.contigs
    if problem.molecules.circular or any("molecule" in contig.ends for contig in contigs):
        return False
    long_enough = np.flatnonzero(reads.lengths >= _K).tolist()
    starts = Counter(reads.core.bases(read, 0, _K) for read in long_enough)
    kmer, count = max(starts.items(), key=lambda item: item[::-1], default=(b"", 0))
    if count < 4:
        return False
    copies = sum(
        own.sequence.count(kmer) + own.sequence.count(reverse_complement(kmer)) for own in contigs
    )
    size = max(1, assembly.genome_size)
    by_chance, depth = max(1, copies) * len(reads) / size, reads.total_length / size
    return is_pile_up(count, by_chance, depth / 2, size)
