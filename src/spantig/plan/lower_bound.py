"""What no algorithm can beat (Bresler, Bresler and Tse 2013, Theorem 1).

If every copy of an interleaved pair, a triple, an inverted or a shared repeat is unbridged, another
genome gives the same reads, and a guess is wrong half of the time at least.
"""

import math

import numpy as np

from spantig.formats.records import Genome
from spantig.plan.bridging import CopySets, Exposures
from spantig.plan.failure_modes import Risk
from spantig.plan.thresholds import MAX_PATTERNS_OF_A_KIND
from spantig.repeats.copy_pairs import overlapping_copies, triple_repeats
from spantig.repeats.exact import RepeatStatistics
from spantig.stats.lengths import ReadLengths


class LowerBound:
    """The paper sums the chances of these patterns, which overstates it where they share copies.

    De Caen's inequality (1997) bounds the chance of any from below, given those of each two.
    """

    def __init__(self, genome: Genome, found: RepeatStatistics) -> None:
        direct, pairs, limit = found.direct, found.pairs, MAX_PATTERNS_OF_A_KIND
        rows = np.column_stack(direct.interleaved_with_longer().nonzero())[:limit]
        triples = triple_repeats(direct, overlapping_copies(direct, genome), genome, limit)
        # A palindrome reads the same on either strand.
        lone = pairs[~pairs.is_direct & ~pairs.is_palindrome][:limit].repeats()
        patterns = [
            found.longest.interleaved,
            *(direct[two].repeats() for two in rows),
            *([repeat] for repeat in (found.longest.triple, *triples, *lone) if repeat.length),
        ]
        sets = CopySets.of_repeats([repeats for repeats in patterns if repeats], width=4)
        self._count = len(sets)
        first, second = np.indices((self._count, self._count)).reshape(2, -1)
        self._both = Exposures(sets[first].beside(sets[second]), genome, flank=1)

    def risk(self, lengths: ReadLengths) -> Risk:
        exposures = self._both.of(lengths).reshape(self._count, self._count)
        single = exposures.diagonal()

        def at(rate: float) -> float:
            chance = np.exp(-rate * single)
            others_given_it = np.exp(-rate * np.maximum(0, exposures - single[:, None])).sum(axis=1)
            of_any = max((chance / others_given_it).sum(), chance.max(initial=0))
            return -math.log1p(-of_any / 2)

        return at
