"""What is believed of each allele before its reads are heard.

An assembly that was made from these reads says nothing more than they do. Someone else's may be
better than they are, so how often it is wrong is learned, for each class of error.
"""

import math

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.polish.alleles import Alleles
from spantig.polish.homopolymers import MAX_LENGTH, SHORT
from spantig.polish.thresholds import (
    DEPENDENT_DISSENT,
    EDITS_AT_BASE,
    FURTHER_EDIT,
    HOMOPOLYMER_CLASSES,
    INDEPENDENT,
    MAX_PRIOR_RATE,
    MAX_SPELT_BASES,
    NEVER_DOUBTFUL,
    PRIOR_ERRORS,
)
from spantig.stats.likelihood import RULED_OUT

_ROUNDS = 30


def by_genome(alleles: Alleles, length_shares: Floats) -> Floats:
    """The log of how much likelier a genome is to have each allele than the contig's."""
    is_strong = np.isin(np.frombuffer(alleles.text, np.uint8), list(b"CG"))
    strong = np.diff(np.append(0, np.cumsum(is_strong))[alleles.text_end], prepend=0)
    kind = (strong != strong[alleles.first][alleles.site]).astype(int)
    before, after = (
        length_shares[kind, np.minimum(length, MAX_LENGTH).clip(0)]
        for length in (alleles.homopolymer, alleles.homopolymer + alleles.gained)
    )
    # Each further base is one of four. A read's evidence has that factor too, until it is capped.
    spelling = -math.log(4) * alleles.gained.clip(-MAX_SPELT_BASES, MAX_SPELT_BASES)
    prior: Floats = np.where(alleles.homopolymer > SHORT, after - before, spelling)
    return prior


def by_record(alleles: Alleles, size: int, homopolymers: Ints, motif_sites: float) -> Floats:
    """The same for an assembly that is as often wrong here as at its other sites."""
    by_length = np.add.reduceat(homopolymers.sum(axis=0), HOMOPOLYMER_CLASSES)
    chances = np.array([EDITS_AT_BASE * size, motif_sites, *np.repeat(by_length, 2)]) + 1.0
    length = np.searchsorted(HOMOPOLYMER_CLASSES, alleles.homopolymer, side="right")
    kind = np.where(length, 2 * length + (alleles.gained > 0), alleles.motifs_gained > 0)
    edits = np.maximum(alleles.edits, np.abs(alleles.gained) * (length > 0))
    further = math.log(FURTHER_EDIT) * (edits - 1)
    is_other = alleles.is_first == 0
    cell = alleles.site * len(chances) + kind
    least = np.minimum(MAX_PRIOR_RATE, PRIOR_ERRORS / chances)

    def prior_from(wrong: Floats) -> Floats:
        # A site must not vouch for itself.
        others = np.bincount(kind, wrong, len(chances))[kind] - np.bincount(cell, wrong)[cell]
        rate = least[kind] + others.clip(0) / chances[kind]
        prior: Floats = is_other * (np.log(np.minimum(1, rate)) + further)
        return prior

    wrong = is_other * (alleles.log_odds > 0) / 2
    for _ in range(_ROUNDS):
        scores = alleles.log_odds + prior_from(wrong)
        wrong, before = is_other * alleles.posterior(scores), wrong
        if np.abs(wrong - before).sum() < 0.01 + 0.001 * wrong.sum():
            break
    # A few close calls vouch for each other by chance, so a class must rule out having no errors.
    rival = alleles.best(np.where(is_other, scores, -np.inf))
    gain = np.bincount(kind[rival], np.logaddexp(0, scores[rival]), len(chances))
    is_faulty = gain - np.bincount(kind, wrong, len(chances)) > RULED_OUT
    return prior_from(wrong * is_faulty[kind])


def independence(alleles: Alleles, posterior: Floats) -> float:
    """The chance that an assembly was made without these reads, given their own posterior.

    It then differs from them in the close calls about as often as they are wrong.
    """
    best = alleles.best(posterior)
    wrong = 1 - posterior[best]
    expected = wrong.sum()
    dissent = ((best != alleles.first) & (wrong > NEVER_DOUBTFUL)).sum()
    odds = -dissent * math.log(DEPENDENT_DISSENT) - (1 - DEPENDENT_DISSENT) * expected
    return INDEPENDENT / (INDEPENDENT + (1 - INDEPENDENT) * math.exp(min(50, -odds)))
