"""Motifs that one strand miscalls, as it does those that are methylated. No list of them is used.

The bases about a place are one integer, with two bits for each: A, C, T and G are 0 to 3.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from spantig import _core
from spantig.base.arrays import Bytes, Flags, Floats, Ints
from spantig.polish.thresholds import (
    BACKGROUND_PLACES,
    MAX_MOTIF_SITES,
    MAX_MOTIF_TRIES,
    MAX_MOTIFS,
    MIN_BASE_GAIN,
    MIN_DEGENERATE_SHARE,
    MIN_MOTIF_PRECISION,
    MIN_MOTIF_SITES,
)

REACH = _core.POLISH_SIZES[4]
WIDTH = 2 * REACH + 1
SHORTER, LONGER, INSERTED = 4, 5, 6  # the kinds of miscall after those that call a code
_ANY = 15
_LETTERS = "-ACMTWYHGRSVKDBN"  # of each set of codes


@dataclass(frozen=True)
class Motif:
    """As the simulator's --motif has it. A base that is lost is "-", and a foreign one "+"."""

    motif: str
    called: str
    share: float  # of the reads of that strand


@dataclass(frozen=True)
class Pattern:
    allowed: Bytes  # a set of codes for each place, with the miscalled base in the middle
    kind: int
    sites: float  # in the contigs

    @property
    def code(self) -> int:
        return int(self.allowed[REACH]).bit_length() - 1

    def as_motif(self, share: float) -> Motif:
        first, last = np.flatnonzero(self.allowed != _ANY)[[0, -1]]
        text = "".join(_LETTERS[codes] for codes in self.allowed)
        own = text[REACH]
        called = [*"ACTG", "-", own * 2, "+" + own][self.kind]
        spelt = text[first:REACH] + called + text[REACH + 1 : last + 1]
        return Motif(text[first : last + 1], spelt, round(share, 2))


def find_patterns(pile: _core.ReadPile, text: _core.BothStrands, size: int) -> list[Pattern]:
    """Of contigs with `size` bases. The most often miscalled come first."""
    words, kinds = pile.recurrent_errors().T
    composition = _profile(text.sample_surroundings(4000)).sum(axis=0) + 1.0
    background = cache(lambda: text.sample_surroundings(BACKGROUND_PLACES))
    found = []
    groups = 8 * _codes(words, REACH) + kinds
    for group in np.unique(groups).tolist():
        own = words[groups == group]
        stride = len(own) // MAX_MOTIF_SITES + 1
        for allowed, miscalled, share in _search(own[::stride], composition, background):
            precision = miscalled * stride / (2 * size * share)
            if miscalled >= MIN_MOTIF_SITES and precision >= MIN_MOTIF_PRECISION:
                found.append((precision, Pattern(allowed, group % 8, 2 * size * share)))
    found.sort(key=lambda one: -one[0] * one[1].sites)
    return [pattern for _, pattern in sorted(found[:MAX_MOTIFS], key=lambda one: -one[0])]


def _search(
    words: Ints, composition: Floats, background: Callable[[], Ints]
) -> Iterator[tuple[Bytes, int, float]]:
    """Each pattern, the words that it explains, and the share of all places that it fits."""
    usual, places = composition / composition.sum(), None
    for _ in range(MAX_MOTIF_TRIES):
        allowed = np.full(WIDTH, _ANY, np.uint8)
        if len(words) < MIN_MOTIF_SITES:
            return
        allowed[REACH] = 1 << _codes(words[:1], REACH)[0]
        if not _commonest(words, allowed, usual):
            return
        places = background()[_fits(background(), allowed)] if places is None else places
        _narrow(allowed, words, places, usual)
        _widen(allowed, words, places)
        if (allowed != _ANY).sum() == 1:
            return
        explained = _fits(words, allowed)
        yield allowed, int(explained.sum()), (_fits(places, allowed).sum() + 1) / len(background())
        words = words[~explained]


def _narrow(allowed: Bytes, words: Ints, places: Ints, usual: Floats) -> None:
    """Fix one base at a time, for as long as the miscalled sites favour one."""
    while True:
        counts = _profile(places[:: len(places) // 1000 + 1]) + 20 * usual
        if not (best := _commonest(words, allowed, counts / counts.sum(axis=1, keepdims=True))):
            return
        offset, code = best
        allowed[offset] = 1 << code
        words, places = (own[_codes(own, offset) == code] for own in (words, places))


def _commonest(words: Ints, allowed: Bytes, usual: Floats) -> tuple[int, int] | None:
    """The free offset and the code that are most in excess, if any is beyond chance."""
    counts, total = _profile(words), len(words)
    gains = counts * np.log(np.maximum(counts, 0.1) / (total * usual))
    gains += (total - counts) * np.log(np.maximum(total - counts, 0.1) / (total * (1 - usual)))
    gains *= (counts > total * usual) & (allowed == _ANY)[:, None]
    return divmod(int(gains.argmax()), 4) if gains.max() >= MIN_BASE_GAIN else None


def _widen(allowed: Bytes, words: Ints, places: Ints) -> None:
    """Allow the other bases with which the miscall is nearly as common, as the W of CCWGG."""
    for offset in sorted(np.flatnonzero(allowed != _ANY).tolist(), key=lambda at: -abs(at - REACH)):
        if offset != REACH:
            chosen, allowed[offset] = allowed[offset], _ANY
            miscalled, all_places = (
                np.bincount(_codes(own[_fits(own, allowed)], offset), minlength=4)
                for own in (words, places)
            )
            rates = miscalled / (all_places + 0.1 * all_places.mean() + 1)
            allowed[offset] = chosen | (rates >= MIN_DEGENERATE_SHARE * rates.max()) @ [1, 2, 4, 8]


def _codes(words: Ints, offset: int) -> Ints:
    return words >> 2 * offset & 3


def _profile(words: Ints) -> Ints:
    offsets = np.arange(WIDTH)
    cells = (words[:, None] >> 2 * offsets & 3) + 4 * offsets
    return np.bincount(cells.ravel(), minlength=4 * WIDTH).reshape(WIDTH, 4)


def _fits(words: Ints, allowed: Bytes) -> Flags:
    sets = dict(enumerate(allowed.tolist()))
    single = {at: codes.bit_length() - 1 for at, codes in sets.items() if codes.bit_count() == 1}
    mask = sum(3 << 2 * at for at in single)
    fits: Flags = words & mask == sum(code << 2 * at for at, code in single.items())
    for at, codes in sets.items():
        if codes != _ANY and at not in single:
            fits[fits] = codes >> _codes(words[fits], at) & 1
    return fits
