"""The small models behind Table 1 and Figure 14 of Lam, Khalak and Tse (2014)."""

import math

import edlib
import numpy as np

from spantig.formats.records import Genome
from spantig.simulate.genome import draw_genome
from spantig.simulate.reads import ReadModel, draw_reads
from spantig.stats.lengths import ReadLengths

_REPEAT, _SITES, _ROUNDS = 5000, 2, 100
_INDELS = 0.1  # of each kind


def consensus_error(error_rate: float, depth: float, seed: int) -> float:
    """The share of rounds in which the likeliest pair of bases is wrong anywhere in a repeat."""
    random = np.random.default_rng(seed)
    pairs = [(one, other) for one in range(4) for other in range(one, 4)]
    seen_as = np.full((4, 4), error_rate / 3) + np.eye(4) * (1 - 4 * error_rate / 3)
    mixed = np.array([(seen_as[one] + seen_as[other]) / 2 for one, other in pairs])
    share = _SITES / _REPEAT
    prior = np.log([(1 - share) / 4 if one == other else share / 6 for one, other in pairs])
    truth = (np.arange(_REPEAT) < _SITES).astype(int)  # the pairs (0, 1), and then (0, 0)
    failures = 0
    for _ in range(_ROUNDS):
        counts = random.poisson(2 * depth * mixed[truth])
        failures += bool(((counts @ np.log(mixed).T + prior).argmax(axis=1) != truth).any())
    return failures / _ROUNDS


def extension_error_bound(error_rate: float, reads: int) -> float:
    """That a majority of the reads over any of the repeat's stretches errs at one of its ends."""
    majority = reads // 2 + 1
    return (_SITES + 1) * math.comb(reads, majority) * (2 * error_rate) ** majority


def alignment_scores(length: int, seed: int) -> tuple[list[int], list[int]]:
    """Length less edit distance, between noisy reads of one place, and between those of two."""
    model = ReadModel(ReadLengths.fixed(length), 2, False, 0, _INDELS, _INDELS)
    reads = []
    for round_seed in range(_ROUNDS * seed, _ROUNDS * (seed + 1)):
        bases = draw_genome(length, [], round_seed)[0]
        place = Genome(bases, np.array([0, length]), "a place", ["place"], np.zeros(1, bool))
        reads.append(next(draw_reads(place, model, 2, round_seed, threads=1)).reads)

    def scores(shift: int) -> list[int]:
        couples = ((reads[n][0], reads[n - shift][1]) for n in range(_ROUNDS))
        return [length - edlib.align(*couple)["editDistance"] for couple in couples]

    return scores(0), scores(1)
