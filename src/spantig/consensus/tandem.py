"""Tandem arrays that no read spans.

The draft holds such an array at whatever length its reads happened to give, and corrected reads
can show no more of it than that. So no contig may run through it.
"""

from collections.abc import Iterator

import numpy as np

from spantig import _core
from spantig.base.arrays import Bases, Ints
from spantig.consensus.thresholds import ARRAY_K, MIN_ARRAY_READ_LENGTHS, MIN_PERIODIC_SHARE
from spantig.tiles.settings import Settings
from spantig.tiles.unitigs import UnitigGraph


def level_unspanned_arrays(
    draft: _core.Draft, graph: UnitigGraph, settings: Settings
) -> list[bytes]:
    """Return their bases. Their units are made the same, as no read tells their order."""
    found, aligned = [], draft.describe_stretches()
    for unitig, sequence in enumerate(draft.sequences()):
        bases, size = np.frombuffer(sequence, np.uint8), len(sequence)
        spans = aligned[slice(*np.searchsorted(aligned[:, 0], [unitig, unitig + 1])), 1:]
        if is_circle := graph.leaving[2 * unitig].keys() == {2 * unitig}:
            bases, spans = np.tile(bases, 2), _twice_round(spans, size)
        for start, end, period in _arrays(bases, settings):
            if end - start >= size or (is_circle and not 0 < start - period < size):
                continue
            low, high = max(0, start - settings.flank), min(len(bases), end + settings.flank)
            if not ((spans[:, 1] <= low) & (spans[:, 2] >= high)).any():
                middle = start + (end - start) // period // 2 * period
                level = np.resize(bases[middle : middle + period], end - start)
                draft.overwrite(unitig, start, level)
                found.append(level.tobytes())
    return found


def _twice_round(spans: Ints, size: int) -> Ints:
    """With those of one route joined across the seam."""
    ending, starting = spans[spans[:, 2] == size], spans[spans[:, 1] == 0]
    _, left, right = np.intersect1d(ending[:, 0], starting[:, 0], return_indices=True)
    joined = np.column_stack([ending[left, :2], starting[right, 2] + size])
    return np.concatenate([spans, spans + np.array([0, size, size]), joined])


def _arrays(bases: Bases, settings: Settings) -> Iterator[tuple[int, int, int]]:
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
