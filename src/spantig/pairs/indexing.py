"""Reading all libraries into the core's one index, where they are corrected."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from tempfile import TemporaryFile, gettempdir

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.base.errors import UsageError
from spantig.formats.fastq import NO_QUALITY
from spantig.pairs.library import PairLibrary
from spantig.pairs.reading import batches_of
from spantig.pairs.thresholds import (
    MAX_K,
    MAX_PAIRS,
    MAX_SINGLE_COPY_DEPTH,
    MIN_K,
    PEAK_END,
    PEAK_START,
    SMOOTHING_FACTOR,
    SOLID_DEPTH_DIVISOR,
)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class LibraryCount:
    first_read: int  # its number in the index
    pairs: int
    usable_pairs: int  # after correction
    read_length: int


@dataclass(frozen=True)
class IndexedPairs:
    index: _core.PairIndex
    counts: tuple[LibraryCount, ...]
    k: int
    solid_depth: int  # a K-mer that is rarer is taken for an error
    unit_depth: float  # of a K-mer that the genome has once
    genome_size: float

    def single_copy(self, text: bytes) -> Flags:
        """For the K-mer that ends at each base."""
        depths = self.index.depths(text)
        return (depths >= self.solid_depth) & (depths < MAX_SINGLE_COPY_DEPTH * self.unit_depth)


def index_pairs(libraries: Sequence[PairLibrary], threads: int) -> IndexedPairs:
    # The file has no name, so even a kill clears it.
    with TemporaryFile(prefix="spantig-") as scratch:
        store = _core.PairStore(scratch.fileno())
    sizes = [_load(store, library, number) for number, library in enumerate(libraries)]
    _, commonest_length = max((pairs * length, length) for pairs, length in sizes)
    k = min(MAX_K, max(MIN_K, commonest_length // 2 - 2)) | 1
    logger.info("Counting K-mers")
    index = _core.PairIndex(store, k, threads)
    spectrum = index.spectrum()
    solid, unit = read_spectrum(spectrum)
    logger.info("Correcting reads")
    index.correct_kmers(solid, threads)

    counts, first = [], 0
    for pairs, length in sizes:
        reads, bases = index.reads_and_bases(first, first + 2 * pairs)
        typical = round(bases / reads) if reads else length
        counts.append(LibraryCount(first, pairs, reads // 2, typical))
        first += 2 * pairs
    solid_kmers = int(spectrum[solid:] @ np.arange(solid, len(spectrum)))
    return IndexedPairs(index, tuple(counts), k, solid, unit, max(1.0, solid_kmers / unit))


def read_spectrum(spectrum: Ints) -> tuple[int, float]:
    """The depth from which a K-mer is solid, and that of the genome's single copies."""
    depths = np.arange(len(spectrum))
    held = np.cumsum(spectrum)
    # Windows widen with depth, as the peaks do.
    low = np.maximum(2, np.rint(depths / SMOOTHING_FACTOR).astype(int))
    high = np.clip(np.rint(depths * SMOOTHING_FACTOR).astype(int), 2, len(spectrum) - 1)
    smooth = (held[high] - held[low - 1]) / np.maximum(1, high - low + 1)
    # The errors' slope is steep, so it ends before the first depth that holds more bases.
    rising = np.flatnonzero(np.diff(smooth[2:] * depths[2:]) > 0)
    valley = 2 + int(rising[0]) if len(rising) else 2
    peak = valley + int(np.argmax((smooth * depths)[valley:]))
    near = slice(max(valley, round(PEAK_START * peak)), round(PEAK_END * peak) + 1)
    unit = float(np.average(depths[near], weights=spectrum[near] + 1e-9))
    return max(2, min(valley, round(unit / SOLID_DEPTH_DIVISOR))), unit


def _load(store: _core.PairStore, library: PairLibrary, number: int) -> tuple[int, int]:
    """Return the pairs, and their reads' mean length."""
    pairs = bases = 0
    for reads, qualities, lengths in batches_of(library, NO_QUALITY):
        try:
            store.add(reads, qualities, lengths, number)
        except OSError as error:
            raise UsageError(
                f"{gettempdir()} cannot hold the reads ({error.strerror}). They need about a byte "
                "a base. Make room, or set TMPDIR to another folder."
            ) from error
        if store.size() > 2 * MAX_PAIRS:
            raise UsageError(f"The libraries hold over {MAX_PAIRS:,} pairs. Give fewer.")
        pairs += len(lengths) // 2
        bases += len(reads)
    return pairs, bases // (2 * pairs)
