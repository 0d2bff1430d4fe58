"""Contigs that go round the hairpin end of a linear molecule, and so hold it twice."""

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.check.thresholds import HAIRPIN_K, HAIRPIN_PROBES, MIN_MIRRORED_SHARE


def hairpin_turns(contig: bytes, circular: bool) -> list[int]:
    """Where a contig that is nearly its own reverse complement turns: once, or a circle twice."""
    size, sums, misses = len(contig), [], 0
    for start in np.linspace(0, max(0, size - HAIRPIN_K), HAIRPIN_PROBES).astype(int).tolist():
        mirrored = contig.find(reverse_complement(contig[start : start + HAIRPIN_K]))
        if mirrored >= 0:
            sums.append((start + mirrored + HAIRPIN_K) % (size if circular else 2 * size))
        elif (misses := misses + 1) > (1 - MIN_MIRRORED_SHARE) * HAIRPIN_PROBES:
            return []
    turn = int(np.median(sums)) // 2
    return [turn, turn + size // 2] if circular else [turn]
