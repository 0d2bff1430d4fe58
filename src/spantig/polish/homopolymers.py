"""How reads miscount homopolymers, by their base, their length and the qualities of the call.

A draft has long ones wrong in the way that the reads do, so their lengths are not taken from it.
They are inferred along with the model, whose rates are smooth in the length.
"""

import math
from functools import cache

import numpy as np

from spantig import _core
from spantig.base.arrays import Floats, Ints
from spantig.polish.thresholds import (
    BASE_EFFECT,
    FURTHER_STEP,
    LEARNED_LENGTHS,
    LENGTH_BEND,
    LENGTH_KNOTS,
    LONGER_SHARE,
    LONGER_WEIGHT,
    QUALITY_BEND,
    QUALITY_KNOTS,
    SETTLED,
)

BINS, MAX_LENGTH, SHORT, MAX_SLIP, _ = _core.POLISH_SIZES
SHAPE = 4, MAX_LENGTH + 1, BINS, 2 * MAX_SLIP + 1  # code, length, bin, MAX_SLIP + the bases gained
_GAINED = np.arange(-MAX_SLIP, MAX_SLIP + 1)
_TRUE_MINUS_DRAFTED = np.arange(-1, 4)
# Bases lost and gained, and those beyond the first and the second. With the first alone, and the
# factorials below, each count is Poisson's.
_STATISTICS = np.array([np.maximum(0, way * _GAINED - n) for way in (-1, 1) for n in range(3)])
_FACTORIALS = np.array([math.lgamma(abs(n) + 1) for n in _GAINED])


def learn_lengths(short: Ints, calls: Ints, genome: Ints) -> tuple[Floats, Floats]:
    """The chance of each cell of SHAPE, and the log of how common each length is in the genome.

    `short` has the counts of the first lengths, and `calls` the core's HomopolymerCall for others.
    `genome` counts the draft's homopolymers: of A or T and of C or G, by length.
    """
    known, sites = np.zeros(SHAPE), _Sites(calls, genome)
    known[:, 1 : SHORT + 1] = short
    fit, common = _Fit(), genome.astype(float)
    fit.update(known + sites.as_drafted(LEARNED_LENGTHS[0]), steps=12)
    for longest in LEARNED_LENGTHS:
        if not sites.has_open(longest):
            continue
        counts, moved = sites.infer(fit.log_chances(), log_shares(common), longest)
        common = np.maximum(0, genome + moved)
        fit.update(known + counts, steps=2)
    return np.exp(fit.log_chances()), log_shares(common)


def log_shares(counts: Floats) -> Floats:
    ratios = (counts[:, 1:] + LONGER_WEIGHT * LONGER_SHARE) / (counts[:, :-1] + LONGER_WEIGHT)
    ratios[:, :SHORT] = 0.25
    return np.cumsum(np.log(np.column_stack([np.ones(2), ratios.clip(0.02, 1)])), axis=1)


class _Sites:
    """The sampled homopolymers, each with a posterior over its true length."""

    def __init__(self, calls: Ints, genome: Ints) -> None:
        self.site, drafted, self.code, self.called, self.bin = calls.T
        first = np.flatnonzero(np.diff(self.site, prepend=-1))
        self.drafted, self.kind = drafted[first], self.code[first] % 2
        self.lengths = (self.drafted[:, None] + _TRUE_MINUS_DRAFTED).clip(1, MAX_LENGTH)
        self.posterior = np.tile(_TRUE_MINUS_DRAFTED == 0, (len(first), 1)).astype(float)
        self.is_settled = np.zeros(len(first), bool)
        self.settled_counts = np.zeros(SHAPE)
        row = self.kind * (MAX_LENGTH + 1) + self.drafted
        self.stands_for = genome.ravel()[row] / np.bincount(row)[row]
        # Common lengths are sampled thinly, so a site that leaves one speaks for many.
        weights = np.bincount(row, self.stands_for, genome.size) / np.maximum(
            1, np.bincount(row, minlength=genome.size)
        )
        self.rows = self.kind[:, None] * (MAX_LENGTH + 1) + self.lengths
        self.weight = self.stands_for[:, None] / np.maximum(1, weights)[self.rows]

    def has_open(self, longest: int) -> bool:
        return bool((~self.is_settled & (self.drafted <= longest)).any())

    def as_drafted(self, longest: int) -> Floats:
        calls = np.flatnonzero(self.drafted[self.site] <= longest)
        return self._counts(calls, self._cells(calls), self.posterior)

    def infer(self, log_chances: Floats, prior: Floats, longest: int) -> tuple[Floats, Floats]:
        """The expected counts of the cells up to that length, and the change in the genome's."""
        is_open = ~self.is_settled & (self.drafted <= longest + 1)
        calls = np.flatnonzero(is_open[self.site])
        cells = self._cells(calls)
        fits = np.logaddexp(log_chances, -12).ravel()[cells]
        scores = prior.ravel()[self.rows] + np.column_stack(
            [np.bincount(self.site[calls], own, len(is_open)) for own in fits.T]
        )
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))[is_open]
        self.posterior[is_open] = odds / odds.sum(axis=1, keepdims=True)
        settles = is_open & (self.drafted <= longest) & (self.posterior[:, 1] >= SETTLED)
        self.is_settled |= settles
        shares, done = self.posterior * (self.lengths <= longest), settles[self.site[calls]]
        self.settled_counts += self._counts(calls[done], cells[done], shares)
        moves = (self.posterior - (_TRUE_MINUS_DRAFTED == 0)) * self.stands_for[:, None]
        moved = np.bincount(self.rows.ravel(), moves.ravel(), prior.size).astype(float)
        return self.settled_counts + self._counts(
            calls[~done], cells[~done], shares
        ), moved.reshape(prior.shape)

    def _cells(self, calls: Ints) -> Ints:
        lengths = self.lengths[self.site[calls]]
        gained = (self.called[calls, None] - lengths).clip(-MAX_SLIP, MAX_SLIP)
        rows = (self.code[calls, None] * SHAPE[1] + lengths) * BINS + self.bin[calls, None]
        cells: Ints = rows * SHAPE[3] + MAX_SLIP + gained
        return cells

    def _counts(self, calls: Ints, cells: Ints, shares: Floats) -> Floats:
        weights = (shares * self.weight)[self.site[calls]]
        counts = np.bincount(cells.ravel(), weights.ravel(), math.prod(SHAPE))
        return counts.astype(float).reshape(SHAPE)


class _Fit:
    """A multinomial regression of the bases gained, with Gaussian priors, by Newton's method."""

    def __init__(self) -> None:
        self.features, self.precision, self.offsets = _design()
        self.weights = np.zeros((len(_STATISTICS), self.features.shape[1]))
        self.weights[::3, : len(QUALITY_KNOTS)] = -3

    def log_chances(self) -> Floats:
        return self._log_chances(self.weights, self.features, self.offsets).reshape(SHAPE)

    def update(self, counts: Floats, steps: int) -> None:
        counts = counts.reshape(len(self.features), -1)
        seen = np.flatnonzero(counts.sum(axis=1) > 1e-3)
        counts, features, offsets = counts[seen], self.features[seen], self.offsets[seen]
        totals, (kinds, size) = counts.sum(axis=1, keepdims=True), self.weights.shape
        squares = (features[:, :, None] * features[:, None]).reshape(len(seen), size * size)
        products = (_STATISTICS[:, None] * _STATISTICS).reshape(kinds * kinds, -1)

        def score(weights: Floats) -> float:
            fit = (counts * self._log_chances(weights, features, offsets)).sum()
            return float(fit - weights.ravel() @ self.precision @ weights.ravel() / 2)

        now = score(self.weights)
        for _ in range(steps):
            chances = np.exp(self._log_chances(self.weights, features, offsets))
            means = chances @ _STATISTICS.T
            spread = chances @ products.T - (means[:, :, None] * means[:, None]).reshape(
                -1, kinds**2
            )
            curve = ((totals * spread).T @ squares).reshape(kinds, kinds, size, size)
            curve = curve.transpose(0, 2, 1, 3).reshape(self.precision.shape) + self.precision
            slope = ((counts @ _STATISTICS.T - totals * means).T @ features).ravel()
            step = np.linalg.solve(curve, slope - self.precision @ self.weights.ravel())
            for halvings in range(12):
                tried = self.weights + step.reshape(kinds, size) / 2**halvings
                if (gain := score(tried) - now) >= 0:
                    self.weights, now = tried, now + gain
                    break
            if gain < 0.5:
                return

    @staticmethod
    def _log_chances(weights: Floats, features: Floats, offsets: Floats) -> Floats:
        scores = features @ weights.T @ _STATISTICS + offsets
        scores -= scores.max(axis=1, keepdims=True)
        normalized: Floats = scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))
        return normalized


@cache
def _design() -> tuple[Floats, Floats, Floats]:
    """The features of each code, length and bin; the prior's precision; and the fixed terms."""
    code, length, quality = (axis.ravel() for axis in np.indices(SHAPE[:3]))
    size, knots = np.log(np.maximum(1, length)), np.log(LENGTH_KNOTS)
    qualities, lengths = np.eye(len(QUALITY_KNOTS)), np.eye(len(knots))
    features = np.column_stack(
        [
            *(np.interp(quality, QUALITY_KNOTS, own) for own in qualities),
            *(np.interp(size, knots, own) for own in lengths),
            np.eye(4)[code],
            np.eye(4)[code] * size[:, None],
            (quality - BINS / 2) / BINS * size,
        ]
    )
    rows = np.eye(features.shape[1])
    by_quality, by_length, others = np.split(rows, np.cumsum([len(qualities), len(knots)]))
    slopes = np.diff(by_length, axis=0) / np.diff(knots)[:, None]
    # Bin 0 is of calls with no quality, and so has no neighbour.
    first = [
        np.diff(by_quality[1:], 2, axis=0) / QUALITY_BEND,
        np.diff(by_quality, axis=0) / 5,
        np.diff(slopes, axis=0) / (2 * LENGTH_BEND),
        (slopes[:1] + by_length[:1]) / 5,
        by_length[:1],
        others / BASE_EFFECT,
        rows / 20,
    ]
    further = [
        np.diff(by_quality, axis=0) / FURTHER_STEP,
        np.diff(by_length, axis=0) / FURTHER_STEP,
        others / (BASE_EFFECT / 2),
        rows / 3,
    ]
    precision = np.zeros((len(_STATISTICS), len(rows), len(_STATISTICS), len(rows)))
    for kind in range(len(_STATISTICS)):
        terms = np.concatenate(further if kind % 3 else first)
        precision[kind, :, kind] = terms.T @ terms
    offsets = np.where(length[:, None] + _GAINED < 0, -1000, -_FACTORIALS)
    return features, precision.reshape(len(_STATISTICS) * len(rows), -1), offsets
