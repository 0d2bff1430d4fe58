"""Learning each library's orientation and inserts from the pairs that lie on known sequence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.options.checks import Orientation
from spantig.pairs.indexing import IndexedPairs, LibraryCount
from spantig.pairs.library import LONGEST_INSERT, PairLibrary
from spantig.stats.medians import weighted_median

_MAX_TEXTS = 2000
_FEWEST_PAIRS, _ENOUGH_PAIRS = 12, 200
# Of a library's pairs, the share that the inserts found must account for.
_MIN_SHARE, _ENOUGH_SHARE = 0.2, 0.7
_MIN_SD = 2.0
_TAIL = 2e-4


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
    sample = _sample(pairs, sorted(texts, key=len, reverse=True)[:_MAX_TEXTS])
    return [
        _learn(sample, library, count, count.usable_pairs / pairs.genome_size)
        for library, count in zip(libraries, pairs.counts, strict=True)
    ]


def _sample(pairs: IndexedPairs, texts: Sequence[bytes]) -> _Sample:
    joined, starts = b"N".join(texts), np.cumsum([0, *(len(text) + 1 for text in texts)])
    single = np.roll(pairs.single_copy(joined), 1 - pairs.k)  # by where each K-mer starts
    places = np.zeros(LONGEST_INSERT)
    for start, text in zip(starts, texts, strict=False):
        size = 2 << len(text).bit_length()
        power = np.abs(np.fft.rfft(single[start : start + len(text)], size)) ** 2
        own = np.fft.irfft(power)[: min(len(text), LONGEST_INSERT)]
        places[: len(own)] += np.rint(own)

    rows = pairs.index.place(joined)
    text_of = np.searchsorted(starts, rows[:, 1], "right")
    rows = np.column_stack([rows, text_of])[single[rows[:, 1]]]
    rows = rows[np.lexsort((rows[:, 3], rows[:, 0] // 2, rows[:, 4]))]
    (read, start, end, flipped, text), after = rows[:-1].T, rows[1:].T
    are_mates = (read ^ 1 == after[0]) & (flipped < after[3]) & (text == after[4])
    outward = after[2] <= start + np.minimum(end - start, after[2] - after[1]) // 2
    insert = np.where(outward, end - after[1], after[2] - start)
    room = places[np.minimum(np.abs(after[1] - start), LONGEST_INSERT - 1)]
    # Where there is hardly room, one chimeric pair would outweigh the rest.
    kept = are_mates & (room > places[0] / 200) & (insert < LONGEST_INSERT)
    return _Sample(read[kept], insert[kept], outward[kept], 1 / room[kept], places)


def _learn(
    sample: _Sample, library: PairLibrary, count: LibraryCount, whole_rate: float
) -> Inserts | None:
    own = (count.first_read <= sample.read) & (sample.read < count.first_read + 2 * count.pairs)
    if library.insert_size is not None:
        spread = library.insert_sd or library.insert_size / 4
        own &= np.abs(sample.insert - library.insert_size) <= 4 * spread
    facing = {way: own & (sample.outward == (way == "outward")) for way in get_args(Orientation)}

    def support(way: Orientation) -> tuple[float, int]:
        # On a small circle, the pairs across its cut face the other way and weigh as much.
        weights = sample.weight[facing[way]]
        return min(weights.sum(), _ENOUGH_SHARE * whole_rate), len(weights)

    way = library.orientation or max(facing, key=support)
    inserts, weights = _without_strays(sample.insert[facing[way]], sample.weight[facing[way]])
    rate = float(weights.sum())

    if len(inserts) < _FEWEST_PAIRS or rate < _MIN_SHARE * whole_rate:
        if library.insert_size is None:
            return None
        mean = library.insert_size
        sd = mean / 10 if library.insert_sd is None else library.insert_sd
        shortest, density = _smoothed(np.array([mean]), np.ones(1), sd)
        return Inserts(way, mean, sd, shortest, density, whole_rate, len(inserts), settled=False)

    mean = float(np.average(inserts, weights=weights))
    sd = float(np.average((inserts - mean) ** 2, weights=weights)) ** 0.5
    if library.insert_size is None and library.insert_sd is None:
        # The kernels add spread, so the inserts are drawn in by as much.
        blur = max(0.3, min(0.8, 1.5 * len(inserts) ** -0.2))
        centres = mean + (inserts - mean) * (1 - blur**2) ** 0.5
        shortest, density = _smoothed(centres, weights, blur * sd)
    else:
        mean = library.insert_size or mean
        sd = sd if library.insert_sd is None else library.insert_sd
        shortest, density = _smoothed(np.array([mean]), np.ones(1), sd)
    tail_fits = sample.places[min(round(mean + 3 * sd), LONGEST_INSERT - 1)] > sample.places[0] / 50
    settled = len(inserts) >= _ENOUGH_PAIRS and rate >= _ENOUGH_SHARE * whole_rate and tail_fits
    return Inserts(way, mean, sd, shortest, density, rate, len(inserts), bool(settled))


def _without_strays(inserts: Ints, weights: Floats) -> tuple[Ints, Floats]:
    if not len(inserts):
        return inserts, weights
    off = np.abs(inserts - weighted_median(inserts.astype(float), weights))
    kept = off <= 8 * max(_MIN_SD, weighted_median(off, weights))
    return inserts[kept], weights[kept]


def _smoothed(centres: Floats, weights: Floats, sd: float) -> tuple[int, Floats]:
    """The shortest insert, and the density from there on, of normal kernels at the centres."""
    sd = max(sd, _MIN_SD)
    reach = round(4 * sd)
    counts = np.bincount(np.rint(centres).astype(int), weights)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sd) ** 2)
    size = 1 << (len(counts) + len(kernel)).bit_length()
    density = np.fft.irfft(np.fft.rfft(counts, size) * np.fft.rfft(kernel, size))[reach:]
    density = np.maximum(density, 1e-9 * density.max())
    density /= density.sum()
    first, last = np.searchsorted(np.cumsum(density), [_TAIL, 1 - _TAIL])
    return int(first), density[first : last + 1]
