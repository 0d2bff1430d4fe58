"""The distribution of a run's read lengths."""

import math
from dataclasses import dataclass
from functools import cached_property
from os import fspath

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.base.errors import UsageError
from spantig.formats.records import Genome
from spantig.formats.sequences import MAX_GENOME_BASES, read_lengths
from spantig.options.checks import StrPath, check_range

_MAX_N50_OVER_MEAN = 10
_NORMAL_GRID = np.linspace(-5, 7, 12_001)


@dataclass(frozen=True)
class ReadLengths:
    """Distinct lengths in rising order, and the share of the reads that has each."""

    values: Ints
    shares: Floats

    @classmethod
    def of(cls, lengths: Ints, weights: Floats | None = None) -> "ReadLengths":
        values, which = np.unique(lengths, return_inverse=True)
        totals = np.bincount(which, weights)
        return cls(values, totals / totals.sum())

    @classmethod
    def fixed(cls, length: int) -> "ReadLengths":
        return cls.of(np.array([length]))

    @classmethod
    def log_normal(cls, mean: float, n50: float) -> "ReadLengths":
        variance = 2 * math.log(n50 / mean)
        lengths = mean * np.exp(math.sqrt(variance) * _NORMAL_GRID - variance / 2)
        return cls.of(_whole(lengths), np.exp(-(_NORMAL_GRID**2) / 2))

    @property
    def is_fixed(self) -> bool:
        return len(self.values) == 1

    @cached_property
    def mean(self) -> float:
        return float((self.values * self.shares).sum())

    @property
    def n50(self) -> int:
        return int(
            self.values[np.searchsorted(np.cumsum(self.values * self.shares), self.mean / 2)]
        )

    def scaled_to(self, mean: float) -> "ReadLengths":
        return ReadLengths.of(_whole(self.values.astype(float) * (mean / self.mean)), self.shares)

    def capped(self, longest: int) -> "ReadLengths":
        return ReadLengths.of(np.minimum(self.values, longest), self.shares)

    @cached_property
    def _tails(self) -> tuple[Floats, Floats]:
        def from_each(amounts: Floats) -> Floats:
            return np.append(np.cumsum(amounts[::-1])[::-1], 0)

        return from_each(self.shares), from_each(self.shares * self.values)

    def share_above(self, length: int | Ints) -> Floats:
        share: Floats = self._tails[0][np.searchsorted(self.values, length, side="right")]
        return share

    def overhang(self, length: int | Ints) -> Floats:
        """By how much a read is longer than `length` on average, counting 0 for shorter reads."""
        longer, (shares, bases) = np.searchsorted(self.values, length, side="right"), self._tails
        overhang: Floats = bases[longer] - shares[longer] * length
        return overhang

    def draw(self, random: np.random.Generator, count: int) -> Ints:
        if self.is_fixed:
            return np.repeat(self.values, count)
        return random.choice(self.values, count, p=self.shares)


@dataclass(frozen=True)
class LengthOptions:
    """The ways in which a user describes read lengths."""

    read_length: int | None
    n50: int | None
    lengths_from: StrPath | None

    def __post_init__(self) -> None:
        if (self.read_length is None) == (self.lengths_from is None):
            raise UsageError("Give either --read-length or --lengths-from.")
        if self.read_length is not None:
            check_range("--read-length", self.read_length, 1, MAX_GENOME_BASES)
            if self.n50 is not None:
                highest = _MAX_N50_OVER_MEAN * self.read_length
                check_range("--n50", self.n50, self.read_length, highest)
        elif self.n50 is not None:
            raise UsageError("--lengths-from gives the N50 too. Leave out --n50.")

    @property
    def files(self) -> list[StrPath]:
        return [] if self.lengths_from is None else [self.lengths_from]

    @property
    def inputs(self) -> dict[str, str]:
        return {} if self.lengths_from is None else {"lengths_from": fspath(self.lengths_from)}

    def for_genome(self, genome: Genome) -> ReadLengths:
        """No read is longer than the longest record."""
        return self.up_to(int(genome.lengths.max()), f"{genome.path}, whose longest record has")

    def up_to(self, longest: int, place: str) -> ReadLengths:
        """`place` says what has that length, in words that it follows."""
        if self.read_length is None:
            return ReadLengths.of(read_lengths(self.files)).capped(longest)
        if self.read_length > longest:
            raise UsageError(
                f"Reads of {self.read_length:,} bases do not fit in {place} {longest:,}. "
                "Lower --read-length."
            )
        return ReadLengths.log_normal(self.read_length, self.n50 or self.read_length).capped(
            longest
        )


def _whole(lengths: Floats) -> Ints:
    return np.maximum(1, lengths.round().astype(np.int64))
