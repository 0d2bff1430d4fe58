"""Tandem arrays that no read spans.

The draft holds such an array at whatever length its reads happened to give, and corrected reads
can show no more of it than that. So no contig may run through it.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache

import edlib
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spantig import _core
from spantig.base.arrays import Bases, Ints
from spantig.base.dna import reverse_complement
from spantig.consensus.thresholds import ARRAY_K, MIN_ARRAY_READ_LENGTHS, MIN_PERIODIC_SHARE
from spantig.formats.records import Reads
from spantig.tiles.settings import Settings
from spantig.tiles.unitigs import UnitigGraph


def level_unspanned_arrays(
    draft: _core.Draft, graph: UnitigGraph, reads: Reads, settings: Settings
) -> list[bytes]:
    """Return their bases. Their units are made the same, as no read tells their order."""
    found, aligned = [], draft.describe_stretches()
    visits = cache(draft.describe)

    def ends_of(route: int, size: int) -> tuple[bytes, bytes]:
        own = visits()[slice(*np.searchsorted(visits()[:, 0], [route, route + 1]))]
        text = reads[int(own[0, 1])][own[0, 3] : own[-1, 4]]
        return text[:size], text[-size:]

    for unitig, sequence in enumerate(draft.sequences()):
        bases, size = np.frombuffer(sequence, np.uint8), len(sequence)
        spans = aligned[slice(*np.searchsorted(aligned[:, 0], [unitig, unitig + 1])), 1:]
        if is_circle := graph.leaving[2 * unitig].keys() == {2 * unitig}:
            bases, spans = np.tile(bases, 2), _twice_round(spans, size)
        for start, end, period in find_arrays(bases, settings):
            if end - start >= size or (is_circle and not 0 < start - period < size):
                continue
            # An alignment may run on for up to a tile past the last base that it has right.
            sure = settings.flank + settings.tile
            if len(_spanning(spans, start - sure, end + sure, len(bases))):
                continue
            routes = _spanning(spans, start - settings.flank, end + settings.flank, len(bases))
            level = np.resize(_common_unit(bases[start:end], period), end - start)
            around = bases[max(0, start - 2 * sure) : end + 2 * sure].tobytes()
            endless = np.resize(level[:period], period + 2 * sure).tobytes()
            if not any(
                all(_leaves(piece, endless, around, settings) for piece in ends_of(route, sure))
                for route in routes.tolist()
            ):
                draft.overwrite(unitig, start, level)
                found.append(level.tobytes())
    return found


def _spanning(spans: Ints, low: int, high: int, size: int) -> Ints:
    routes: Ints = spans[(spans[:, 1] <= max(0, low)) & (spans[:, 2] >= min(size, high)), 0]
    return routes


def _leaves(piece: bytes, array: bytes, around: bytes, settings: Settings) -> bool:
    """Whether the end of a read is clearly of an array's flank, and not more of the array."""

    def edits(text: bytes) -> int:
        strands = piece, reverse_complement(piece)
        return int(min(edlib.align(own, text, "HW")["editDistance"] for own in strands))

    tolerance = settings.for_raw
    return edits(array) >= min(edits(around), tolerance.rate * len(piece)) + tolerance.margin


def _common_unit(array: Bases, period: int) -> Bases:
    """In the phase of the array's start. Any one unit may hold a variant, or an error."""
    text = array.tobytes()
    units = Counter(text[at : at + period] for at in range(0, len(text) - period + 1, period))
    unit = np.frombuffer(units.most_common(1)[0][0], np.uint8)
    turns = sliding_window_view(np.tile(unit, 2), period)[:period]
    turned: Bases = turns[(turns == array[:period]).sum(axis=1).argmax()]
    return turned


def _twice_round(spans: Ints, size: int) -> Ints:
    """With those of one route joined across the seam."""
    ending, starting = spans[spans[:, 2] == size], spans[spans[:, 1] == 0]
    _, left, right = np.intersect1d(ending[:, 0], starting[:, 0], return_indices=True)
    joined = np.column_stack([ending[left, :2], starting[right, 2] + size])
    return np.concatenate([spans, spans + np.array([0, size, size]), joined])


def find_arrays(bases: Bases, settings: Settings) -> Iterator[tuple[int, int, int]]:
    """The start, end and period of each array with a short period that reads might not span."""
    position, distance = _core.find_recurrences(bases, ARRAY_K, 2 * settings.overlap).T
    for array in np.split(
        np.arange(len(position)), np.flatnonzero(np.diff(position) > settings.tile) + 1
    ):
        if len(array) < settings.read_length * MIN_ARRAY_READ_LENGTHS:
            continue
        period = int(np.bincount(distance[array]).argmax())
        start, end = int(position[array[0]]) - period, int(position[array[-1]]) + ARRAY_K
        if (
            start >= 0
            and end - start >= 2 * period
            and len(array) > MIN_PERIODIC_SHARE * (end - start - period)
        ):
            yield start, end, period
