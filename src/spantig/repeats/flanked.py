"""Flanked repeats (Lam, Khalak and Tse 2014): exact ones, extended through sparse differences.

A noisy read cannot tell two copies apart by one base. It must reach the flanks, where they differ
as much as any two sequences do.
"""

import logging
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Bases, Flags, Floats, Ints
from spantig.base.dna import reverse_complement
from spantig.formats.records import Genome
from spantig.repeats.copy_pairs import NO_REPEAT, Pairs, overlapping_copies, triple_repeats
from spantig.repeats.exact import LongestRepeats, RepeatStatistics
from spantig.repeats.thresholds import (
    FLANK_WINDOW,
    HOMOLOGOUS_STRETCH,
    MAX_INTERIOR_RATE,
    MAX_SEEDS,
    MIN_EXTENSION_BUDGET,
)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class FlankedRepeats:
    pairs: Pairs
    exact_length: Ints  # of the longest exact repeat in each
    differences: Ints
    longest: LongestRepeats

    @property
    def stretch(self) -> Floats:
        return self.pairs.length / self.exact_length

    @property
    def is_homologous(self) -> Flags:
        return self.stretch > HOMOLOGOUS_STRETCH

    @property
    def mutation_rate(self) -> Floats:
        rate: Floats = self.differences / np.maximum(1, self.pairs.length - self.exact_length)
        return rate


def flanked_repeats(genome: Genome, exact: RepeatStatistics) -> FlankedRepeats:
    """Extend the longest exact repeats. In satellite arrays, a budget of bases ends the work."""
    logger.info("Extending repeats to their flanks")
    tables = exact.direct.table, exact.pairs.table[:MAX_SEEDS]
    seeds = np.unique(np.concatenate(tables), axis=0)[::-1]
    budget = max(MIN_EXTENSION_BUDGET, len(genome.bases))
    on_diagonal: dict[tuple[int, ...], list[list[int]]] = defaultdict(list)
    for seed in seeds.tolist():
        if budget < 0:
            break
        found = on_diagonal[_diagonal(genome, seed)]
        if not any(_overlap(genome, seed, row) for row in found):
            row = _extend(genome, seed)
            budget -= row[0]
            if not any(_overlap(genome, row, other) for other in found):
                found.append(row)
    rows = sorted((row for found in on_diagonal.values() for row in found), reverse=True)
    table = np.array(rows, np.int64).reshape(-1, 8)
    pairs = Pairs(table[:, :6])
    return FlankedRepeats(pairs, table[:, 6], table[:, 7], _longest(genome, pairs, exact.longest))


def interior_differences(gaps: Ints) -> int:
    """Algorithm 6: how many differences lie inside the repeat, given the bases between them.

    The gaps are geometric, at one rate up to the flank and at another from there on.
    """
    if len(gaps) < 2:
        return 0
    inside = np.arange(1, len(gaps))
    matched = np.cumsum(gaps)[:-1]
    likelihood = _best_likelihood(inside, matched) + _best_likelihood(
        len(gaps) - inside, gaps.sum() - matched
    )
    best = int(likelihood.argmax())
    rate = inside[best] / (inside[best] + matched[best])
    return int(inside[best]) if rate <= MAX_INTERIOR_RATE else 0


def _best_likelihood(differences: Ints, matches: Ints) -> Floats:
    total = differences + matches
    likelihood: Floats = differences * np.log(differences / total) + matches * np.log(
        np.maximum(matches, 1) / total
    )
    return likelihood


def _extend(genome: Genome, seed: list[int]) -> list[int]:
    """The flanked pair's row, then its longest exact stretch and its number of differences."""
    length, a, a_start, b, b_start, opposite = seed
    sizes = genome.lengths[[a, b]].tolist()
    room = min(sizes) - length
    grown, gaps = [], [length]
    for step in (-1, 1):
        turn = -step if opposite else step
        ours = a, a_start + length if step > 0 else a_start - 1, step
        theirs = b, b_start + length if turn > 0 else b_start - 1, turn
        outward = _gaps(genome, ours, theirs, room)
        inside = outward[: interior_differences(outward)]
        grown.append(int(inside.sum()) + len(inside))
        gaps += inside.tolist()
        room -= grown[-1]
    left, right = grown
    first = a, (a_start - left) % sizes[0]
    second = b, (b_start - (right if opposite else left)) % sizes[1]
    places = [*min(first, second), *max(first, second)]
    return [length + left + right, *places, opposite, max(gaps), len(gaps) - 1]


def _gaps(
    genome: Genome, ours: tuple[int, int, int], theirs: tuple[int, int, int], max_length: int
) -> Ints:
    """The matching bases after each difference, outwards from an exact repeat to its flank."""
    size = 4 * FLANK_WINDOW
    while True:
        a, b = (_bases(genome, *side, min(size, max_length)) for side in (ours, theirs))
        if ours[2] != theirs[2]:
            b = np.frombuffer(reverse_complement(b.tobytes()), np.uint8)[::-1]
        common = min(len(a), len(b))
        differs = (a[:common] != b[:common]) | (a[:common] == ord("N"))
        # Nothing matches beyond the end of a linear molecule.
        places = np.flatnonzero(np.append(differs, np.ones(FLANK_WINDOW * (common < size), bool)))
        half = FLANK_WINDOW // 2
        if len(dense := np.flatnonzero(places[half:] - places[:-half] < FLANK_WINDOW)):
            return np.diff(places[: dense[0] + FLANK_WINDOW]) - 1
        size *= 4


def _bases(genome: Genome, record: int, start: int, step: int, count: int) -> Bases:
    bases = genome.bases[genome.offsets[record] : genome.offsets[record + 1]]
    if genome.circular[record]:
        start %= len(bases)
    first = bases[start::step][:count] if start >= 0 else bases[:0]
    if len(first) == count or not genome.circular[record]:
        return first
    return np.append(first, bases[::step][: count - len(first)])


def _diagonal(genome: Genome, row: list[int]) -> tuple[int, ...]:
    length, a, a_start, b, b_start, opposite = row[:6]
    shift = b_start + a_start + length if opposite else b_start - a_start
    if a == b and genome.circular[a]:
        size = int(genome.lengths[a])
        shift = shift % size if opposite else min(shift, size - shift)
    return a, b, opposite, shift


def _overlap(genome: Genome, ours: list[int], theirs: list[int]) -> bool:
    """Of two pairs on one diagonal."""
    size = int(genome.lengths[ours[1]])
    starts = (theirs[2], theirs[4]) if ours[1] == ours[3] else (theirs[2],)
    return any(
        (ours[2] - start) % size < theirs[0] or (start - ours[2]) % size < ours[0]
        for start in starts
    )


def _longest(genome: Genome, pairs: Pairs, exact: LongestRepeats) -> LongestRepeats:
    """An exact repeat is a flanked one at least, so it stands in where no seed grew longer."""
    direct = pairs[pairs.is_direct]
    shorter, longer = direct.interleaved_with_longer().nonzero()
    interleaved = direct[np.append(longer[:1], shorter[:1])].repeats()
    triples = triple_repeats(direct, overlapping_copies(direct, genome), genome, 1)
    return LongestRepeats(
        repeat=max(direct.longest(), exact.repeat),
        interleaved=max(interleaved, exact.interleaved, key=lambda pair: pair[-1:]),
        triple=max(next(iter(triples), NO_REPEAT), exact.triple),
        inverted=max(pairs[pairs.is_inverted].longest(), exact.inverted),
        shared=max(pairs[pairs.is_shared].longest(), exact.shared),
    )
