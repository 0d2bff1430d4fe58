"""Pairwise Distance Reconstruction (Xie 2019, eq. 2.3)."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.arrays import Ints
from spantig.dna import canonical
from spantig.formats.sequences import Genome


@dataclass(frozen=True)
class Pdr:
    pdr: float
    positions: int  # of the reference, N apart
    placed: int


def score_pdr(reference: Genome, assembly: Genome, segments: Ints, threads: int) -> Pdr:
    """The mean over all pairs of positions of their smaller distance over their larger one."""
    circles, own_circles = (genome.lengths * genome.circular for genome in (reference, assembly))
    score, placed = _core.sum_pdr(segments, circles, own_circles, threads)
    positions = int(np.count_nonzero(reference.bases != ord("N")))
    return Pdr(min(1.0, score / positions**2), positions, placed)


def is_identical(reference: Genome, assembly: Genome) -> bool:
    """Whether the contigs are the records base for base, on either strand and in any order.

    A circular record may start anywhere.
    """
    if sorted(reference.lengths) != sorted(assembly.lengths):
        return False
    contigs = list(assembly)
    for circular in (False, True):
        wanted = [
            canonical(record, circular=circular)
            for record, shape in zip(reference, reference.circular, strict=True)
            if shape == circular
        ]
        if wanted:
            left = Counter(canonical(contig, circular=circular) for contig in contigs)
            left.subtract(wanted)
            if min(left.values()) < 0:
                return False
            contigs = list(left.elements())
    return True
