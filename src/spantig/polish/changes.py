"""Changes to contigs: making them, and following a position through them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import edlib
import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.polish.thresholds import LONG_CHANGE


@dataclass(frozen=True, order=True)
class Change:
    """Bases [start, end) of a contig are to be `bases`."""

    contig: int
    start: int
    end: int
    bases: bytes
    log_odds: float = 0  # of the reads, for all of its site's changes against none
    reads_for: int = 0
    reads_against: int = 0
    homopolymer: int = 0  # its length in the contig, if that is all that changes

    @property
    def gained(self) -> int:
        return len(self.bases) - (self.end - self.start)


def smallest_changes(whole: Change, old: bytes, length: int) -> Iterator[Change]:
    """The parts of a change that differ from the `old` bases, as far left as they can stand.

    One that runs past the origin of a circle of this length goes on at its start.
    """
    same = _shared(old[::-1], whole.bases[::-1])
    old, new = old[: len(old) - same], whole.bases[: len(whole.bases) - same]
    same = _shared(old, new)
    old, new, start = old[same:], new[same:], whole.start + same
    for first, last, bases in _differences(old, new):
        first, last = (start + first) % length, (start + first) % length + last - first
        inside = bases if last <= length else bases[: length - first]
        yield replace(whole, start=first, end=min(last, length), bases=inside)
        if last > length:
            yield replace(whole, start=0, end=last - length, bases=bases[len(inside) :])


def tidied(changes: Sequence[Change], text: bytes) -> list[Change]:
    """Without what a later round undid."""
    return [
        part
        for one in changes
        for part in smallest_changes(one, text[one.start : one.end], len(text) + 1)
    ]


def _shared(one: bytes, other: bytes) -> int:
    size = min(len(one), len(other))
    return next((at for at in range(size) if one[at] != other[at]), size)


def _differences(old: bytes, new: bytes) -> Iterator[tuple[int, int, bytes]]:
    if min(len(old), len(new)) <= 1 or abs(len(old) - len(new)) >= LONG_CHANGE:
        yield from [(0, len(old), new)] * (old != new)
        return
    ours = theirs = 0
    steps = re.findall(r"(\d+)(\D)", edlib.align(new, old, task="path")["cigar"])
    for differs, group in groupby(steps, lambda step: step[1] != "="):
        first = ours, theirs
        for count, kind in group:
            ours, theirs = ours + int(count) * (kind != "I"), theirs + int(count) * (kind != "D")
        if differs:
            yield first[0], ours, new[first[1] : theirs]


def changes_between(contig: int, old: bytes, new: bytes) -> list[Change]:
    """Those that turn one text into a similar one, apart from at ends that do not align."""
    ours, theirs, _, _, rows = _core.align_read(old, new)
    found: list[Change] = []
    for start, at, lost, gained in (rows + np.array([ours, theirs, 0, 0])).tolist():
        one = Change(contig, start, start + lost, new[at : at + gained])
        if found and found[-1].end == start:
            one = Change(contig, found[-1].start, one.end, found.pop().bases + one.bases)
        found.append(one)
    return found


def compatible(changes: Sequence[Change]) -> list[Change]:
    """In order, without any that touches the one before it. A later round can make those."""
    kept: list[Change] = []
    for one in sorted(changes):
        if not kept or (kept[-1].contig, kept[-1].end) < (one.contig, one.start):
            kept.append(one)
    return kept


def by_contig(changes: Sequence[Change], contigs: int) -> list[list[Change]]:
    own: list[list[Change]] = [[] for _ in range(contigs)]
    for one in changes:
        own[one.contig].append(one)
    return own


def changed(text: bytes, changes: Sequence[Change]) -> bytes:
    """New bases are soft-masked if those that they replace are, or else both neighbours."""
    pieces, done = [], 0
    for one in changes:
        old = text[one.start : one.end] or text[max(0, one.start - 1) : one.end + 1]
        pieces += [text[done : one.start], one.bases.lower() if old.islower() else one.bases]
        done = one.end
    return b"".join([*pieces, text[done:]])


def lifted(positions: Ints, changes: Sequence[Change], length: int) -> Ints:
    """Where the boundaries between a contig's bases are after its changes, on any lap of it."""
    starts = np.array([*(one.start for one in changes), length], np.int64)
    gained = np.cumsum([0, *(one.gained for one in changes)])
    laps, places = np.divmod(positions, length)
    before = np.searchsorted(starts, places)
    # One inside a deletion goes to its start.
    floor = np.append(0, starts + gained)[before]
    moved: Ints = laps * (length + gained[-1]) + np.maximum(floor, places + gained[before])
    return moved


def composed(first: Sequence[Change], second: Sequence[Change], middle: bytes) -> list[Change]:
    """One contig's changes that do what both sets do. `middle` is its text between the two."""
    shifts = np.cumsum([0, *(one.gained for one in first)]).tolist()
    spans = [
        (a.start + n, a.start + n + len(a.bases), 0, a)
        for a, n in zip(first, shifts[:-1], strict=True)
    ]
    spans = sorted([*spans, *((one.start, one.end, 1, one) for one in second)])
    found, shift, at = [], 0, 0
    while at < len(spans):
        low, high = spans[at][:2]
        group: tuple[list[Change], list[Change]] = [], []
        while at < len(spans) and spans[at][0] <= high:
            _, end, turn, one = spans[at]
            group[turn].append(one)
            high, at = max(high, end), at + 1
        later = [replace(one, start=one.start - low, end=one.end - low) for one in group[1]]
        start, shift = low - shift, shift + sum(one.gained for one in group[0])
        bases = changed(middle[low:high], later)
        found.append(replace((group[0] or later)[0], start=start, end=high - shift, bases=bases))
    return found
