"""How finely to cut the genome into tiles, and how much an alignment may differ."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.formats.records import Records
from spantig.stats.contiguity import n50
from spantig.tiles.thresholds import (
    MAX_EDIT_RATE,
    MAX_OVERLAP,
    MAX_SEED,
    MAX_TILE,
    MAX_TIP,
    MIN_BASES_FOR_STRICT,
    MIN_TILE,
    UNRELATED_EDIT_RATE,
    VERY_NOISY_RATE,
)


class Tolerance(NamedTuple):
    """The core's struct: the repeat-aware rule of Lam, Khalak and Tse (2014), for every stretch.

    No stretch of an overlap may have `drop` edits more than `rate` allows, and an end counts only
    as far as it beats every other continuation by `margin` edits.
    """

    rate: float
    drop: float
    margin: float


@dataclass(frozen=True)
class Settings:
    error_rate: float
    read_length: int  # the N50
    bases: int

    @classmethod
    def for_reads(cls, reads: Records, error_rate: float) -> "Settings":
        return cls(error_rate, n50(reads.lengths), reads.total_length)

    @property
    def is_very_noisy(self) -> bool:
        return self.error_rate > VERY_NOISY_RATE

    @property
    def tile(self) -> int:
        return int(np.clip(self.read_length // 8, MIN_TILE, MAX_TILE))

    @property
    def overlap(self) -> int:
        """The shortest that joins two reads. Shorter repeats are never taken for one place."""
        return int(np.clip(self.read_length // 6, 2 * self.tile, MAX_OVERLAP))

    @property
    def longest_tip(self) -> int:
        """Two unitigs can grow so far past each other's ends before a read joins them."""
        return min(5 * self.overlap // 2, MAX_TIP)

    def new_tiling(self) -> _core.Tiling:
        return _core.Tiling(*self.tile_sizes)

    @property
    def tile_sizes(self) -> tuple[int, int, int, int]:
        """The core's struct."""
        k = math.ceil(math.log(self.bases, 4)) + (1 if self.is_very_noisy else 3)
        if self.bases > MIN_BASES_FOR_STRICT:  # a large genome repeats its short words
            k = max(k, min(MAX_SEED, int(math.log(2) / (2 * self.error_rate + 1e-9))))
        spacing = 3 if self.is_very_noisy else 8
        k, spacing = min(max(k, 11), self.tile // 2 + 2), min(spacing, self.overlap // 40)
        return self.tile, k, max(1, spacing), self.overlap

    @property
    def for_raw(self) -> Tolerance:
        """Tiles come from reads, so at first both sides have errors."""
        apart = 2 * self.error_rate
        return Tolerance(min(MAX_EDIT_RATE, 0.06 + 1.6 * apart), 10 + 40 * apart, 3 + 20 * apart)

    @property
    def flank(self) -> int:
        """How far a read must reach beyond a repeat to show which path it takes."""
        return math.ceil(
            self.for_raw.margin / (UNRELATED_EDIT_RATE - min(self.error_rate, MAX_EDIT_RATE))
        )

    @property
    def for_corrected(self) -> Tolerance:
        """Strict enough to keep apart what the raw reads kept apart."""
        return Tolerance(min(0.1, 0.04 + self.error_rate), 12, 0)
