"""Learning each library's orientation and inserts from the pairs that lie on known sequence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.options.checks import Orientation
from spantig.pairs.indexing import IndexedPairs, LibraryCount
from spantig.pairs.library import PairLibrary
from spantig.pairs.thresholds import (
    BANDWIDTH_FACTOR,
    DEFAULT_SD_DIVISOR,
    GIVEN_INSERT_SDS,
    KERNEL_SDS,
    MAX_BANDWIDTH,
    MAX_DEVIATIONS,
    MAX_INSERT,
    MAX_TEXTS,
    MIN_BANDWIDTH,
    MIN_PAIRS,
    MIN_ROOM,
    MIN_SD,
    MIN_SHARE,
    SEARCH_SD_DIVISOR,
    SETTLED_PAIRS,
    SETTLED_ROOM,
    SETTLED_SDS,
    SETTLED_SHARE,
    TAIL_SHARE,
)
from spantig.stats.medians import weighted_median


@dataclass(frozen=True)
class Inserts:
    orientation: Orientation
    mean: float
    sd: float
    shortest: int
    density: Floats  # the chance of each insert from the shortest on
    rate: float  # the fragments that start at each base of a single copy
    pairs_measured: int
    settled: bool  # longer texts would not change it much

    @property
    def longest(self) -> int:
        return self.shortest + len(self.density) - 1


@dataclass(frozen=True)
class _Sample:
    """Pairs on single-copy sequence. A long one fits in fewer places, and so weighs more."""

    read: Ints
    insert: Ints
    outward: Flags
    weight: Floats
    places: Floats  # for each distance between two reads


def learn_inserts(
    pairs: IndexedPairs, libraries: Sequence[PairLibrary], texts: Sequence[bytes]
) -> list[Inserts | None]:
    """None for a library too few of whose pairs lie on one text, unless its inserts are given."""
    sample = _sample(pairs, sorted(texts, key=len, reverse=True)[:MAX_TEXTS])
    return [
        _learn(sample, library, count, count.usable_pairs / pairs.genome_size)
        for library, count in zip(libraries, pairs.counts, strict=True)
    ]


def _sample(pairs: IndexedPairs, texts: Sequence[bytes]) -> _Sample:
    places, found = np.zeros(MAX_INSERT), [np.empty((4, 0), np.int64)]
    for text in texts:
        single = np.roll(pairs.single_copy(text), 1 - pairs.k)  # by where each K-mer starts
        power = np.abs(np.fft.rfft(single, 2 << len(text).bit_length())) ** 2
        own = np.fft.irfft(power)[: min(len(text), MAX_INSERT)]
        places[: len(own)] += np.rint(own)
        found.append(_pairs_on(pairs, text, single))
    read, insert, outward, distance = np.concatenate(found, axis=1)
    room = places[np.minimum(distance, MAX_INSERT - 1)]
    kept = (room / max(1, places[0]) > MIN_ROOM) & (insert < MAX_INSERT)
    return _Sample(read[kept], insert[kept], outward[kept] > 0, 1 / room[kept], places)


def _pairs_on(pairs: IndexedPairs, text: bytes, single: Flags) -> Ints:
    """Four rows: a read, its insert, whether it faces outward, and how far off its mate starts."""
    rows = pairs.index.place(text)
    rows = rows[single[rows[:, 1]]]
    rows = rows[np.lexsort((rows[:, 3], rows[:, 0] // 2))]
    firsts = np.flatnonzero((rows[:-1, 0] ^ 1 == rows[1:, 0]) & (rows[:-1, 3] < rows[1:, 3]))
    (read, start, end, _), (_, mate_start, mate_end, _) = rows[firsts].T, rows[firsts + 1].T
    outward = mate_end <= start + np.minimum(end - start, mate_end - mate_start) // 2
    insert = np.where(outward, end - mate_start, mate_end - start)
    return np.stack([read, insert, outward, np.abs(mate_start - start)])


def _learn(
    sample: _Sample, library: PairLibrary, count: LibraryCount, whole_rate: float
) -> Inserts | None:
    own = (count.first_read <= sample.read) & (sample.read < count.first_read + 2 * count.pairs)
    if library.insert_size is not None:
        spread = library.insert_sd or library.insert_size / SEARCH_SD_DIVISOR
        own &= np.abs(sample.insert - library.insert_size) <= GIVEN_INSERT_SDS * spread
    facing = {
        orientation: own & (sample.outward == (orientation == "outward"))
        for orientation in get_args(Orientation)
    }

    def support(orientation: Orientation) -> tuple[float, int]:
        # On a small circle, the pairs across its cut have the other orientation and weigh as much.
        weights = sample.weight[facing[orientation]]
        return min(weights.sum(), SETTLED_SHARE * whole_rate), len(weights)

    orientation = library.orientation or max(facing, key=support)
    inserts, weights = _without_outliers(
        sample.insert[facing[orientation]], sample.weight[facing[orientation]]
    )
    rate = float(weights.sum())

    if len(inserts) < MIN_PAIRS or rate < MIN_SHARE * whole_rate:
        if library.insert_size is None:
            return None
        mean = library.insert_size
        sd = mean / DEFAULT_SD_DIVISOR if library.insert_sd is None else library.insert_sd
        shortest, density = _smoothed(np.array([mean]), np.ones(1), sd)
        return Inserts(
            orientation, mean, sd, shortest, density, whole_rate, len(inserts), settled=False
        )

    mean = float(np.average(inserts, weights=weights))
    sd = float(np.average((inserts - mean) ** 2, weights=weights)) ** 0.5
    if library.insert_size is None and library.insert_sd is None:
        # The kernels add spread, so the inserts are drawn in by as much.
        bandwidth = max(MIN_BANDWIDTH, min(MAX_BANDWIDTH, BANDWIDTH_FACTOR * len(inserts) ** -0.2))
        centres = mean + (inserts - mean) * (1 - bandwidth**2) ** 0.5
        shortest, density = _smoothed(centres, weights, bandwidth * sd)
    else:
        mean = library.insert_size or mean
        sd = sd if library.insert_sd is None else library.insert_sd
        shortest, density = _smoothed(np.array([mean]), np.ones(1), sd)
    tail_room = sample.places[min(round(mean + SETTLED_SDS * sd), MAX_INSERT - 1)]
    tail_fits = tail_room / max(1, sample.places[0]) > SETTLED_ROOM
    settled = len(inserts) >= SETTLED_PAIRS and rate >= SETTLED_SHARE * whole_rate and tail_fits
    return Inserts(orientation, mean, sd, shortest, density, rate, len(inserts), bool(settled))


def _without_outliers(inserts: Ints, weights: Floats) -> tuple[Ints, Floats]:
    if not len(inserts):
        return inserts, weights
    off = np.abs(inserts - weighted_median(inserts.astype(float), weights))
    kept = off <= MAX_DEVIATIONS * max(MIN_SD, weighted_median(off, weights))
    return inserts[kept], weights[kept]


def _smoothed(centres: Floats, weights: Floats, sd: float) -> tuple[int, Floats]:
    """The shortest insert, and the density from there on, of normal kernels at the centres."""
    sd = max(sd, MIN_SD)
    reach = round(KERNEL_SDS * sd)
    counts = np.bincount(np.rint(centres).astype(int), weights)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sd) ** 2)
    size = 1 << (len(counts) + len(kernel)).bit_length()
    density = np.fft.irfft(np.fft.rfft(counts, size) * np.fft.rfft(kernel, size))[reach:]
    density = np.maximum(density, 1e-9 * density.max())
    density /= density.sum()
    first, last = np.searchsorted(np.cumsum(density), [TAIL_SHARE, 1 - TAIL_SHARE])
    return int(first), density[first : last + 1]
