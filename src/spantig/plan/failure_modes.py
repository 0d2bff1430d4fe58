"""What can stop each algorithm, and the chance of it (Bresler et al. 2013, section 2.3).

A risk is minus the log of the chance of success, so that risks add.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.formats.records import Genome
from spantig.plan.bridging import CopySets, Exposures
from spantig.plan.coverage_gaps import expected_gaps
from spantig.plan.shared_copies import SharedCopies
from spantig.plan.thresholds import K_VALUES_TRIED, MAX_INTERLEAVED_PARTNERS, SURELY_BRIDGED_READS
from spantig.repeats.copy_pairs import Pairs, overlapping_copies
from spantig.repeats.thresholds import MAX_DIRECT_PAIRS
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import RULED_OUT, chance_of_fewer

Risk = Callable[[float], float]  # of the rate: the reads that start at each position

_Z = np.linspace(-8, 8, 801)
_NORMAL_TAIL = np.array([NormalDist().cdf(-z) for z in _Z])


@dataclass(frozen=True)
class ReadRequirements:
    """What it takes to read across a repeat, and to join two reads."""

    overlap: int
    flank: int = 1
    bridging_reads: int = 1


@dataclass(frozen=True)
class _Events:
    """Sets of copies that stop an algorithm if unbridged, unless K is above their `length`."""

    length: Ints
    exposures: Exposures


class FailureModes:
    """`pairs` holds every repeat of `complete_from` bases or more."""

    def __init__(
        self, genome: Genome, pairs: Pairs, complete_from: int, needs: ReadRequirements
    ) -> None:
        self._genome, self._needs = genome, needs
        beyond = 2 * (needs.flank - 1)
        min_k = max(needs.overlap, complete_from + beyond)
        pairs = pairs[pairs.length + beyond >= min_k]

        def events(sets: CopySets) -> _Events:
            return _Events(sets.length.min(axis=1) + beyond, Exposures(sets, genome, needs.flank))

        sets, triples = CopySets.of_pairs(pairs), _triple_stretches(pairs, genome)
        self._pairs, self._triples = events(sets), events(triples)
        self._alone, self._shorter, longer = interleaving(pairs)
        self._interleaved = events(sets[self._shorter].beside(sets[longer]))
        self._loop = loop_evidence(pairs, genome)
        self._shared = (
            SharedCopies(sets, self._alone, genome, needs.flank),
            SharedCopies(triples, np.ones(len(triples), bool), genome, needs.flank),
        )

        kinds = self._pairs.length[self._alone], self._interleaved.length, self._triples.length
        marks = np.unique(np.concatenate([self._pairs.length, *kinds]))[::-1]
        spread = np.geomspace(min_k, max(min_k, marks.max(initial=0)), K_VALUES_TRIED).astype(
            np.int64
        )
        tried = np.concatenate(
            [marks[:K_VALUES_TRIED], *(kind.max(initial=0)[None] for kind in kinds)]
        )
        self._ks = np.unique(np.maximum(min_k, np.append(spread, tried + 1)))

    def risk(self, algorithm: str, lengths: ReadLengths) -> Risk:
        """With no gap at K, every shorter repeat is bridged (appendix C.3). The best K counts."""
        gaps = expected_gaps(self._genome, lengths, self._ks)
        bridges_pairs = algorithm != "debruijn"
        bridges_triples = algorithm in ("greedy", "multibridging")
        pairs = self._pairs.exposures.of(lengths) * bridges_pairs
        interleaved = self._interleaved.exposures.of(lengths) * bridges_pairs
        triples = self._triples.exposures.of(lengths) * bridges_triples
        # The discounts are for copies that one read is enough to bridge.
        discounts = [
            own.discount(lengths) if bridges and self._needs.bridging_reads == 1 else None
            for own, bridges in zip(self._shared, (bridges_pairs, bridges_triples), strict=True)
        ]
        bins = len(self._ks) + 1
        ks_hit = [
            np.searchsorted(self._ks, events.length, side="right")
            for events in (self._pairs, self._triples)
        ]

        def at(rate: float) -> float:
            chance = self._unbridged(pairs, rate)
            if algorithm != "greedy":
                with_partner = np.bincount(
                    self._shorter, self._unbridged(interleaved, rate), len(chance)
                )
                live = np.flatnonzero(chance)
                fatal = np.minimum(1, self._alone[live] + unsettled(rate * self._loop[live]))
                chance[live] = np.minimum(chance[live], with_partner[live] + fatal * chance[live])
            at_k = sum(
                np.bincount(hit, as_risk(own * discount(rate) if discount else own), bins)
                for hit, own, discount in zip(
                    ks_hit, (chance, self._unbridged(triples, rate)), discounts, strict=True
                )
            )
            return float((gaps(rate) + np.cumsum(np.asarray(at_k)[::-1])[::-1][1:]).min())

        return at

    def _unbridged(self, exposures: Floats, rate: float) -> Floats:
        needed, chance = self._needs.bridging_reads, np.zeros(len(exposures))
        live = rate * exposures < SURELY_BRIDGED_READS + 2 * needed
        chance[live] = chance_of_fewer(needed, rate * exposures[live])
        return chance


def as_risk(chance: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        risk: Floats = -np.log1p(-np.minimum(chance, 1))
    return risk


def interleaving(pairs: Pairs) -> tuple[Flags, Ints, Ints]:
    """Whether each pair stops assembly by itself, and the rows of those that interleave.

    A pair with very many partners, or too short to have been tried, is counted as if it did.
    """
    alone = np.ones(len(pairs), bool)
    tried = np.flatnonzero(pairs.is_direct)[:MAX_DIRECT_PAIRS]
    crossing = pairs[tried].interleaved_with_longer()
    alone[tried] = crowded = crossing.sum(axis=1) > MAX_INTERLEAVED_PARTNERS
    shorter, longer = (crossing & ~crowded[:, None]).nonzero()
    return alone, tried[shorter], tried[longer]


def _triple_stretches(pairs: Pairs, genome: Genome) -> CopySets:
    """Each place that has two more copies. One inside another is bridged along with it."""
    found = overlapping_copies(pairs, genome)
    begin = 2 * genome.offsets[found.record] + found.start
    order = np.lexsort((-found.length, begin))
    end = np.maximum.accumulate((begin + found.length)[order])
    outermost = order[np.diff(end, prepend=-1) > 0, None]
    return CopySets(found.record[outermost], found.start[outermost], found.length[outermost])


def loop_evidence(pairs: Pairs, genome: Genome) -> Floats:
    """The positions whose depth shows that the genome goes once from one copy to the other.

    The repeat itself tells less: its depth rises by a half with one more turn, and does not double.
    """
    distance = np.abs(np.diff(pairs.start)[:, 0])
    size, circular = genome.lengths[pairs.record[:, 0]], genome.circular[pairs.record[:, 0]]
    distance = np.where(circular, np.minimum(distance, size - distance), distance)
    worth = (1 - 2 * math.log(1.5)) / (1 - math.log(2))
    evidence: Floats = distance - (1 - worth) * np.minimum(distance, pairs.length)
    return evidence


def unsettled(reads: Floats) -> Floats:
    """The chance that a count with this mean does not rule out twice the mean."""
    spread = math.log(2) * np.sqrt(np.maximum(reads, 1e-9))
    chance: Floats = np.interp(((1 - math.log(2)) * reads - RULED_OUT) / spread, _Z, _NORMAL_TAIL)
    return chance
