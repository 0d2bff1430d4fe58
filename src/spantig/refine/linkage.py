"""How alike the progeny's genotypes are at two places, and whether chance could explain it.

Which parent is which is never known between two contigs, so each measure takes the better phase.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spantig import _core
from spantig.base.arrays import Bytes, Floats
from spantig.refine.thresholds import MIN_F2_HETEROZYGOUS, MIN_SCORED_SHARE, RECOMBINANT_COST

_SWAPPED = np.array([0, 3, 2, 1, 4], np.uint8)

Scores = NDArray[np.float32]


def swapped(calls: Bytes) -> Bytes:
    return _SWAPPED[calls]


def is_called(calls: Bytes) -> NDArray[np.bool_]:
    return (calls & 3) > 0


def distance_matrix(calls: Bytes) -> Floats:
    """Half the Manhattan distance between each two progeny's allele ratios (equation 3.1)."""
    ratios = (calls - 1.0) / 2
    return np.asarray(np.abs(ratios[:, None] - ratios))


def distance(one: Bytes, other: Bytes) -> float:
    """The mean difference between the haplotype matrices of two joints (equation 3.4)."""
    both = is_called(one) & is_called(other)
    count = np.count_nonzero(both)
    difference = np.abs(distance_matrix(one[both]) - distance_matrix(other[both])).sum()
    return float(difference / max(1, count * (count - 1)))


def recombinants(one: Bytes, other: Bytes) -> tuple[int, int]:
    """The progeny whose genotypes differ, and all that have both."""
    table = _table(one, other)
    return int(table.sum() - max(np.trace(table), np.trace(table[::-1]))), int(table.sum())


@dataclass(frozen=True)
class Linkage:
    shares: Floats
    progeny: int
    tetrads: int

    def log_p(self, one: Bytes, other: Bytes) -> float:
        """The log10 of the permutation test's p-value."""
        return self._independence * _log_p(tuple(_table(one, other).ravel().tolist()))

    def min_log_p(self) -> float:
        """What a perfect match would get."""
        calls = np.resize(
            np.array([1, 3, 2, 2] if self.shares[1] > MIN_F2_HETEROZYGOUS else [1, 3]), self.progeny
        )
        return self.log_p(calls.astype(np.uint8), calls.astype(np.uint8))

    def scorer(self, joints: Bytes) -> "Scorer":
        agreement = np.diag(
            np.rint(-10 * np.log(np.maximum(self.shares, MIN_SCORED_SHARE))) + RECOMBINANT_COST
        )
        weights = np.zeros((5, 3), np.float32)
        weights[1:4] = agreement - RECOMBINANT_COST
        return Scorer(weights, _ONE_HOT[joints].reshape(len(joints), 3 * self.progeny).T)

    @property
    def _independence(self) -> float:
        """A tetrad has six ways to segregate, where four unrelated spores have sixteen."""
        if not self.tetrads:
            return 1.0
        others = self.progeny - 4 * self.tetrads
        ways = 6**self.tetrads * math.comb(others, others // 2)
        nominal = math.comb(self.progeny, self.progeny // 2)
        return min(1.0, (math.log(ways) - math.log(2)) / (math.log(nominal) - math.log(2)))


@dataclass(frozen=True)
class Scorer:
    """The log odds that a joint is next to each of a set and not unlinked, in tenths."""

    weights: Scores
    joints: Scores

    def in_each_phase(self, joints: Bytes) -> Scores:
        """The first axis is for the joints as they are, and then swapped."""
        phases = self.weights[np.stack([joints, swapped(joints)])]
        return np.asarray(phases.reshape(*phases.shape[:-2], -1) @ self.joints)

    def __call__(self, joints: Bytes) -> Scores:
        return np.asarray(self.in_each_phase(joints).max(axis=0))


def format_p(log_p: float) -> str:
    """In scientific notation, even past the range of a float."""
    exponent = math.floor(round(log_p, 2))
    return f"{10**log_p:.2g}" if log_p > -300 else f"{10 ** (log_p - exponent):.1f}e{exponent}"


def _table(one: Bytes, other: Bytes) -> NDArray[np.int64]:
    return np.bincount(5 * one + other, minlength=25).reshape(5, 5)[1:4, 1:4]


@lru_cache(maxsize=1 << 16)
def _log_p(cells: tuple[int, ...]) -> float:
    return _core.log_permutation_p(np.array(cells))


_ONE_HOT = np.eye(5, dtype=np.float32)[:, 1:4]
