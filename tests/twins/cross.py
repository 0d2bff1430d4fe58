"""Counting alleles read by read, tracing inheritance path by path, and trying each permutation."""

from collections import Counter
from itertools import permutations, product

import numpy as np


def count_alleles(reads, draft, thresholds):
    """The reads of each allele at each position of one contig. They are single, with no tags."""
    counts = Counter()
    for read in reads:
        if read.flag & 0xF04 or read.mapping_quality < thresholds.min_mapping_quality:
            continue
        text, pairs = read.query_sequence, read.get_aligned_pairs(matches_only=True)
        differences = sum(size for kind, size in read.cigartuples if kind != 0)
        differences += sum(draft[at] not in (text[own], "N") for own, at in pairs)
        if differences > thresholds.max_read_difference * len(text):
            continue
        good = [
            quality >= thresholds.min_base_quality and base != "N"
            for base, quality in zip(text, read.query_qualities, strict=True)
        ]
        counts.update(
            (at, "N" if draft[at] == "N" else text[own]) for own, at in pairs if good[own]
        )
        own, at = 0, read.reference_start
        for kind, size in read.cigartuples:
            if kind == 2 and own and good[own - 1]:
                counts[at, "-"] += 1
            own, at = own + size * (kind in (0, 1, 4)), at + size * (kind in (0, 2))
    return counts


def genotype_chances(likelihoods, places, shares, rate):
    """For one progeny: each marker's posterior, and the likelihood of all its reads."""
    chances = np.zeros((len(places), 3))
    for path in product(range(3), repeat=len(places)):
        chance = shares[path[0]] * np.prod(likelihoods[np.arange(len(places)), path])
        for gap, before, after in zip(np.diff(places), path, path[1:], strict=False):
            kept = np.exp(-rate * gap)
            chance *= kept * (before == after) + (1 - kept) * shares[after]
        chances[np.arange(len(places)), path] += chance
    return chances / chances[0].sum(), chances[0].sum()


def permutation_p(one, other):
    one, other = np.array(one, int) - 2, np.array(other, int) - 2
    return np.mean(np.abs(np.array(list(permutations(other))) @ one) >= abs(one @ other))
