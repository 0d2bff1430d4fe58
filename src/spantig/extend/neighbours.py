"""Where a growing seed runs into another, as the contigs of a draft do."""

from collections.abc import Sequence

import numpy as np

from spantig.base.arrays import Ints
from spantig.extend.thresholds import KMER_SPACING, SEED_OVERLAP
from spantig.pairs.indexing import IndexedPairs


class Neighbours:
    """A sample of the seeds' single-copy K-mers."""

    def __init__(self, pairs: IndexedPairs, names: Sequence[str], seeds: Sequence[bytes]) -> None:
        self._pairs, self._names = pairs, names
        kmers = [self._sample(seed)[1] for seed in seeds]
        owners = np.repeat(np.arange(len(kmers)), list(map(len, kmers)))
        distinct, first, counts = np.unique(
            np.concatenate(kmers), return_index=True, return_counts=True
        )
        self._kmers, self._owners = distinct[counts == 1], owners[first[counts == 1]]

    def meeting(self, own: int, sequence: bytes, seed_length: int) -> tuple[int, str] | None:
        """The length at which the sequence overlaps another seed well, and that seed's name."""
        places, kmers = self._sample(sequence[seed_length:])
        slots = np.searchsorted(self._kmers, kmers)
        known = slots < len(self._kmers)
        known[known] = self._kmers[slots[known]] == kmers[known]
        places, owners = places[known], self._owners[slots[known]]
        enough = SEED_OVERLAP // KMER_SPACING
        meetings = [
            (seed_length + int(places[owners == other][enough]) + 1, self._names[other])
            for other in np.flatnonzero(np.bincount(owners) > enough).tolist()
            if other != own
        ]
        return min(meetings, default=None)

    def _sample(self, text: bytes) -> tuple[Ints, Ints]:
        kmers = self._pairs.index.kmers(text)
        places = np.flatnonzero((kmers % KMER_SPACING == 0) & self._pairs.single_copy(text))
        return places, kmers[places]
