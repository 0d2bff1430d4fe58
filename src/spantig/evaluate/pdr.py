"""Pairwise Distance Reconstruction (Xie 2019, eq. 2.3)."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.base.dna import canonical
from spantig.formats.records import Genome


@dataclass(frozen=True)
class Pdr:
    """The four losses add up to 1 - pdr. `reference_length` leaves out N."""

    pdr: float
    pdr_min: float
    pdr_d: float
    loss_missing: float
    loss_fragmentation: float
    loss_false_joins: float
    loss_distances: float
    reference_length: int
    aligned_length: int


def score_pdr(reference: Genome, assembly: Genome, segments: Ints, threads: int) -> Pdr:
    """The mean over all pairs of positions of their smaller distance over their larger one."""
    placed, best, worst, separated, joined = _core.sum_pdr(
        segments, circles(reference), circles(assembly), threads
    )
    positions = int(np.count_nonzero(reference.bases != ord("N")))
    pairs = positions**2
    # Past 2**53 pairs, rounding could take a sum just out of its range.
    separated, joined = max(0.0, separated), max(0.0, joined)
    on_right_molecules = max(0.0, placed**2 - separated - joined)
    best = min(best, on_right_molecules)
    return Pdr(
        pdr=best / pairs,
        pdr_min=min(worst, best) / pairs,
        pdr_d=on_right_molecules / pairs,
        loss_missing=(pairs - placed**2) / pairs,
        loss_fragmentation=separated / pairs,
        loss_false_joins=joined / pairs,
        loss_distances=(on_right_molecules - best) / pairs,
        reference_length=positions,
        aligned_length=placed,
    )


def circles(genome: Genome) -> Ints:
    """Each record's length if it is circular, and otherwise 0."""
    return genome.lengths * genome.circular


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
