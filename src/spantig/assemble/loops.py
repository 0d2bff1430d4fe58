"""How sure a finished molecule is of its loops, by the exact likelihood of all reads.

Between two direct copies of a repeat lies a loop, and a rival genome goes round it once more, or
once less. Each step of the assembly ruled out its own rivals at a thousand to one, but a genome
may have many. So they are weighed again on the answer, however it was reached, and summed.
Positions count bases.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from spantig import _core
from spantig.assemble.breaks import Break
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import (
    MAX_ARRAY_CHANCE,
    MAX_COPIES_IN_LOOP,
    MAX_LOOP_READS,
    MIN_ARRAY_COPIES,
    NEGLIGIBLE_EVIDENCE,
)
from spantig.base.arrays import Bases, Floats, Ints

_MAX_WORD, _PROBES, _BLOCK = 16, 6, 64


@dataclass(frozen=True)
class Loop:
    """From `start` to `end`, each base stands again a `period` further on, or stood before."""

    node: int
    start: int
    end: int
    period: int
    chance: float  # that one turn more or less would give reads that favour the answer so much

    @property
    def is_array(self) -> bool:
        return self.end - self.start >= MIN_ARRAY_COPIES * self.period


def weigh_loops(survey: Survey, nodes: list[int]) -> list[Loop]:
    """The loops of whole molecules, the least sure last."""
    if survey.sampling.is_spectrum:
        return []
    places = np.bincount(survey.read)
    loops = (loop for node in nodes for loop in _loops_of(survey, node, places))
    return sorted(loops, key=lambda loop: loop.chance)


def cut_unsure_loops(survey: Survey, loops: list[Loop], allowed: float) -> dict[int, list[Break]]:
    """Keep the surest for as long as their chances sum to no more than is `allowed`.

    A cut in the middle of a loop leaves two pieces that are true for any number of turns.
    """
    cuts: dict[int, list[Break]] = {}
    for loop in loops:
        if loop.chance <= (min(allowed, MAX_ARRAY_CHANCE) if loop.is_array else allowed):
            allowed -= loop.chance
            continue
        size, own = int(survey.layout.length[loop.node]), cuts.setdefault(loop.node, [])
        middle = (loop.start + loop.end - survey.sampling.k) // 2
        if not any((cut.start - loop.start) % size < loop.end - loop.start for cut in own):
            own.append(Break(middle % size, middle % size, array=loop.end - loop.start))
    return cuts


def _loops_of(survey: Survey, node: int, places: Ints) -> Iterator[Loop]:
    """A genome's likelihood is the product of each read's places in it, over its length."""
    sampling, placed = survey.sampling, survey.placed_in(node)
    size, is_circle = int(survey.layout.length[node]), bool(survey.layout.is_circle[node])
    reads, exposure = survey.weight[placed].sum(), survey.exposure[node]
    if not reads or not exposure:
        return
    # A longer loop of a small circle is most of it, and most of a molecule is single-copy.
    longest = int(min(size / 2, MAX_LOOP_READS * sampling.dispersion * exposure / reads))
    bases = np.frombuffer(survey.graph.spell(node), np.uint8)[: size if is_circle else None]
    first, last, period = _find_loops(bases, is_circle, sampling.k, longest)

    laps = size * np.arange(-1, 2)[:, None] if is_circle else np.zeros((1, 1), np.int64)
    start = (survey.start[placed] + laps).ravel()
    end = (survey.end[placed] + laps + sampling.k - 1).ravel()
    own = np.tile(places[survey.read[placed]], len(laps))
    gained, lost = np.log1p(1 / own), _log_of_one_less(own)
    early = np.searchsorted(start, first - (end - start).max())
    low, high = np.searchsorted(start, [first, first + period])
    longer, shorter = (reads * np.log1p(turn * period / exposure) for turn in (1, -1))

    # Most loops are short, and spanned by a read that fits nowhere else; or they hold many reads.
    is_spanned = np.append(-size, np.maximum.accumulate(np.where(own == 1, end, -size)))[low] > last
    singles, most = (np.append(0, np.cumsum(amounts)) for amounts in (own == 1, gained))
    is_plain = (singles[high] > singles[low]) & (
        longer - most[high] + most[low] > NEGLIGIBLE_EVIDENCE * sampling.dispersion
    )
    for n in np.flatnonzero(~is_spanned & ~is_plain).tolist():
        before, turn = slice(early[n], low[n]), slice(low[n], high[n])
        more = gained[turn][end[turn] <= last[n]], lost[before][end[before] > last[n]]
        fewer = lost[turn], lost[before][end[before] > last[n] - period[n]]
        chance = sum(
            _chance_if_true(np.concatenate(of_reads), of_length, sampling.dispersion)
            for of_reads, of_length in ((more, longer[n]), (fewer, shorter[n]))
        )
        yield Loop(node, int(first[n]), int(last[n]), int(period[n]), chance)


def _chance_if_true(of_reads: Floats, of_length: float, dispersion: float) -> float:
    """That a rival's own reads would speak against it as strongly as these do.

    Its log-odds are the sum `of_reads`, less `of_length`. The chance is at most the odds, times the
    chance under the answer of evidence so near to this. That is a Poisson tail's first term, which
    is at most 1 / sqrt(2 pi n) for n reads, times two for the rest of the tail.
    """
    log_odds = (of_reads.sum() - of_length) / dispersion
    if log_odds >= 0:
        return 1
    reads = (of_reads**2).sum() / math.log(2) ** 2 / dispersion
    return math.exp(log_odds) / max(1, math.sqrt(2 * math.pi * reads) / 2) if reads < np.inf else 0


def _log_of_one_less(places: Ints) -> Floats:
    return np.log1p(-1 / places, where=places > 1, out=np.full(len(places), -np.inf))


def _find_loops(bases: Bases, is_circle: bool, k: int, longest: int) -> Ints:
    """The start, end and period of each, if its repeat has K bases or more."""
    word = min(k, _MAX_WORD)
    text = np.resize(bases, len(bases) + longest + word) if is_circle else bases
    position, period = np.concatenate(list(_recurring_words(text, word, longest)), axis=1)
    # A repeat of K bases has half of them on one side of any word. A few probes refute most words.
    probes = np.linspace(k // 2 - 1, 0, _PROBES).astype(np.int64)
    kept = np.union1d(*(_passing(bases, position, period, side * probes) for side in (1, -1)))
    kept = kept[np.lexsort((position[kept], period[kept]))]
    position, period = position[kept] - period[kept], period[kept]

    # A long repeat has many words, so each is followed only as far as the next.
    agreeing, size = partial(_agreeing, bases, is_circle), len(bases)
    to_next = np.where(np.diff(period, append=0) == 0, np.diff(position, append=0), size)
    ahead = agreeing(position, period, 1, to_next)
    is_last = (ahead < to_next) | (to_next == size)
    is_first, end = np.roll(is_last, 1), (position + ahead + period)[is_last]
    position, period = position[is_first], period[is_first]
    start = position - agreeing(position - 1, period, -1, np.full(len(period), size))
    loops = np.array([start % size, start % size + end - start, period])
    return np.unique(loops[:, end - start - period >= k], axis=1)


def _recurring_words(text: Bases, word: int, longest: int) -> Iterator[Ints]:
    """Positions, and how far back the same word stands: the last time, then the one before."""
    known, to_last = position, period = _core.find_recurrences(text, word, longest).T
    for _ in range(1 + MAX_COPIES_IN_LOOP):
        is_first = (np.diff(position, prepend=-2) > 1) | (np.diff(period, prepend=0) != 0)
        yield np.array([position[is_first], period[is_first]])
        earlier = np.searchsorted(known, position - period)
        further = period + to_last[earlier]
        goes_on = (known[earlier] == position - period) & (further <= longest)
        position, period = position[goes_on], further[goes_on]


def _passing(bases: Bases, position: Ints, period: Ints, offsets: Ints) -> Ints:
    """The numbers of the positions from which each offset has the base of a period before."""
    kept = np.arange(len(position))
    for offset in offsets:
        at = position[kept] + offset
        kept = kept[bases.take(at, mode="wrap") == bases.take(at - period[kept], mode="wrap")]
    return kept


def _agreeing(
    bases: Bases, is_circle: bool, start: Ints, period: Ints, step: int, limit: Ints
) -> Ints:
    """How many bases in a row, from each start, stand again a period further on.

    The count stops soon after its `limit`.
    """
    size, count, going = len(bases), np.zeros(len(start), np.int64), np.arange(len(start))
    while len(going):
        ours = (start + step * count)[going, None] + step * np.arange(_BLOCK)
        theirs = ours + period[going, None]
        same = bases[ours % size] == bases[theirs % size]
        if not is_circle:
            same &= (ours >= 0) & (theirs < size)
        count[going] += np.logical_and.accumulate(same, axis=1).sum(axis=1)
        going = going[same.all(axis=1) & (count[going] < limit[going])]
    return count
