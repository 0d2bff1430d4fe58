"""Counting the units of tandem repeats that no read spans, by the pairs that do span them.

The search tends to leave such a repeat early: the reads from its far side fit there too, and
count against each further unit before any insert spans it. So the count is judged again afterwards.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.extend.model import Model
from spantig.extend.thresholds import (
    DUPLICATE_FLANK,
    INSERT_WEIGHT,
    MAX_DOUBLED_DEPTH,
    MAX_PERIOD,
    MAX_SHIFT,
    MAX_UNITS,
    MIN_LINK_KMERS,
    MIN_SPANNING_READS,
    STRAY_DENSITY,
)
from spantig.pairs.inserts import Inserts
from spantig.stats.likelihood import RULED_OUT


class Tandem(NamedTuple):
    start: int
    end: int
    period: int


class Recount(NamedTuple):
    """The pairs would have the repeat `change` bases longer. Both leads are in log units."""

    tandem: Tandem
    change: int
    gain: float  # over the count that it has
    margin: float  # over the runner-up


class _Spans(NamedTuple):
    """One library's pairs whose first read has a rare K-mer."""

    inserts: Inserts
    starts: Ints
    ends: Ints
    anchorable: Flags  # the places at which such a read can start


def recount_tandems(model: Model, text: bytes, first: int) -> list[Recount]:
    """Of the repeats that end after `first`."""
    kmers = model.pairs.index.kmers(text)
    tandems = [own for own in _tandems(text, kmers, model.pairs.k) if first < own.end < len(text)]
    if not tandems:
        return []
    places = model.pairs.index.place(text)
    single = model.pairs.single_copy(text)
    doubled = model.pairs.index.depths(text) < MAX_DOUBLED_DEPTH * model.pairs.unit_depth
    spans, shared = (list(_spans(model, text, kmers, places, own)) for own in (single, doubled))
    all_starts, all_ends = places[np.argsort(places[:, 1]), 1:3].T.copy()
    longest_read, recounts = (all_ends - all_starts).max(initial=0), []
    for tandem in tandems:
        near = slice(*np.searchsorted(all_starts, [tandem.start - longest_read, tandem.end]))
        starts, ends = all_starts[near], all_ends[near]
        if np.count_nonzero((starts < tandem.start) & (ends > tandem.end)) >= MIN_SPANNING_READS:
            continue
        seen = (np.minimum(ends, tandem.end) - np.maximum(starts, tandem.start)).max(initial=0)
        units = min(MAX_UNITS, max(1, MAX_SHIFT // tandem.period))
        changes = tandem.period * np.arange(-units, units + 1)
        changes = changes[tandem.end - tandem.start + changes >= max(seen, tandem.period)]
        around = slice(max(0, tandem.start - DUPLICATE_FLANK), tandem.end + DUPLICATE_FLANK)
        duplicated = np.count_nonzero(single[around]) < MIN_LINK_KMERS
        recounts.append(_recount(tandem, changes, spans, shared if duplicated else []))
    return recounts


def _recount(tandem: Tandem, changes: Ints, spans: list[_Spans], shared: list[_Spans]) -> Recount:
    """`spans` are anchored in this copy alone, and `shared` may be from a duplicate of it."""
    fits = sum((_fit(own, tandem, changes) for own in spans), np.zeros(len(changes)))
    best, second = np.lexsort((np.abs(changes), -fits))[:2]
    gain, margin = fits[best] - fits[changes == 0][0], fits[best] - fits[second]
    if max(gain, margin) >= RULED_OUT or not shared:
        return Recount(tandem, int(changes[best]), float(gain), float(margin))
    # A duplicate most likely has as many units. That makes a better guess, but no surer one.
    ruled_out = fits <= fits[best] - RULED_OUT
    fits = sum((_fit(own, tandem, changes) for own in shared), np.zeros(len(changes)))
    guess = np.lexsort((np.abs(changes), -fits, ruled_out))[0]
    gain = fits[guess] - fits[changes == 0][0]
    return Recount(tandem, int(changes[guess]), float(gain), float(margin if guess == best else 0))


def _tandems(text: bytes, kmers: Ints, k: int) -> list[Tandem]:
    """The longest stretches with a period, at which some K-mer of theirs next recurs."""
    order = np.argsort(kmers, kind="stable")
    periods = np.diff(order)
    recurs = (np.diff(kmers[order]) == 0) & (periods <= MAX_PERIOD) & (order[:-1] >= k - 1)
    bases, found = np.frombuffer(text, np.uint8), set()
    for period in np.unique(periods[recurs]).tolist():
        own = order[:-1][recurs & (periods == period)]
        breaks = np.flatnonzero((bases[:-period] != bases[period:]) | (bases[period:] == ord("N")))
        breaks = np.concatenate([[-1], breaks, [len(text) - period]])
        for after in np.unique(np.searchsorted(breaks, own)).tolist():
            if breaks[after] - breaks[after - 1] > k:  # or the K-mer recurs on the other strand
                found.add(Tandem(int(breaks[after - 1]) + 1, int(breaks[after]) + period, period))
    return sorted(found)


def _spans(model: Model, text: bytes, kmers: Ints, places: Ints, rare: Flags) -> Iterator[_Spans]:
    _, kind, counts = np.unique(kmers, return_inverse=True, return_counts=True)
    lone = np.append(0, np.cumsum(counts[kind] == 1))
    single = np.append(0, np.cumsum(rare & (counts[kind] == 1)))
    read, start, end, flipped = places[np.lexsort((places[:, 1], places[:, 0] // 2))].T
    placed = lone[end] > lone[start + model.pairs.k - 1]
    paired = (read[:-1] ^ 1 == read[1:]) & (flipped[:-1] != flipped[1:]) & placed[1:]
    firsts = np.arange(len(text)) + model.pairs.k - 1  # where a read's first K-mer ends
    for inserts, count in zip(model.inserts, model.pairs.counts, strict=True):
        if inserts:
            read_ends = np.minimum(np.arange(len(text)) + count.read_length, len(text))
            anchorable = single[read_ends] > single[np.minimum(read_ends, firsts)]
            own = (count.first_read <= read) & (read < count.first_read + 2 * count.pairs)
            own &= (flipped == (inserts.orientation == "outward")) & anchorable[start]
            kept = paired & own[:-1]
            yield _Spans(inserts, start[:-1][kept], end[1:][kept], anchorable)


def _fit(spans: _Spans, tandem: Tandem, changes: Ints) -> Floats:
    """For each change, the log-likelihood of where the anchors start, given their mates.

    With the roles swapped, errors in the less certain sequence beyond the repeat would bias it.
    """
    inserts, pad = spans.inserts, int(np.abs(changes).max())
    over = (spans.starts < tandem.start) & (spans.ends > tandem.end)
    over &= spans.ends - spans.starts <= inserts.longest + pad
    if not over.any():
        return np.zeros(len(changes))
    density = np.full(inserts.longest + 3 * pad + 1, STRAY_DENSITY * inserts.density.max())
    density[inserts.shortest + pad : inserts.longest + pad + 1] += inserts.density
    behind = spans.anchorable[max(0, tandem.start - len(density)) : tandem.start][::-1]
    # For each distance from the repeat's start to a mate's end, the chance of any anchor.
    points = 2 << len(density).bit_length()
    room = np.fft.irfft(np.fft.rfft(density, points) * np.fft.rfft(behind, points).conj())
    ends = spans.ends[over, None] + changes + pad
    chances = density[ends - spans.starts[over, None]] / room[ends - tandem.start + 1]
    # The density is itself an estimate, and all these pairs share its error.
    weight = INSERT_WEIGHT / (1 + np.count_nonzero(over) / max(1, inserts.pairs_measured))
    return np.asarray(weight * np.log(chances).sum(axis=0))
