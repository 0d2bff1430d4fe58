"""How reads miscount homopolymers, by their base, their length and the qualities of the call.

A draft has long ones wrong in the way that the reads do, so their lengths are not taken from it.
They are inferred along with the model, whose rates are smooth in the length.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Floats, Ints
from spantig.polish.thresholds import (
    BASE_EFFECT,
    BEND_FREEDOM,
    FURTHER_STEP,
    LEARNED_LENGTHS,
    LENGTH_BEND,
    LENGTH_KNOTS,
    LONGER_SHARE,
    LONGER_WEIGHT,
    MAX_CORRELATED_LENGTH,
    MIN_MOVED,
    QUALITY_BEND,
    QUALITY_KNOTS,
    SATURATED_LENGTH,
    SETTLED,
    SURE_HOMOPOLYMERS,
    UNSURE_BIAS,
)

BINS, MAX_LENGTH, SHORT, MAX_SLIP = _core.POLISH_SIZES[:4]
SHAPE = 4, MAX_LENGTH + 1, BINS, 2 * MAX_SLIP + 1  # code, length, bin, MAX_SLIP + the bases gained
_GAINED = np.arange(-MAX_SLIP, MAX_SLIP + 1)
_TRUE_MINUS_DRAFTED = np.arange(-1, 4)
# Bases lost and gained, and those beyond the first and the second. With the first alone, and the
# factorials below, each count is Poisson's.
_STATISTICS = np.array(
    [np.maximum(0, way * _GAINED - n) for way in (-1, 1) for n in range(3)], float
)
_FACTORIALS = np.array([math.lgamma(abs(n) + 1) for n in _GAINED])


class LengthModel(NamedTuple):
    chances: Floats  # of each cell of SHAPE
    shares: Floats  # of each length in the genome, as logs: of A or T and of C or G
    correlations: Floats  # of the errors of two reads of one strand at one site, by its length


def learn_lengths(short: Ints, calls: Ints, genome: Ints, *, are_pairs: bool) -> LengthModel:
    """Learn from the counts of the `short` lengths, and the core's HomopolymerCall for others.

    `genome` counts the draft's homopolymers: of A or T and of C or G, by length.
    """
    known = np.zeros(SHAPE)
    known[:, 1 : SHORT + 1] = short
    calls = _by_majority(calls) if are_pairs else calls
    found = _Solution(known, calls, genome, LEARNED_LENGTHS)
    # Errors that level off, or jump, mislead the steps. The reads then fit the draft's better.
    # Pairs had no part in the draft, so where they all differ from it, that is no error of theirs.
    if found.sites.moved >= MIN_MOVED and not are_pairs:
        other = _Solution(known, calls, genome, [MAX_LENGTH] * 3)
        prior = log_shares((found.common + other.common) / 2)
        found = max(found, other, key=lambda own: own.log_posterior(prior))
    chances, common = np.exp(found.fit.log_chances()), found.common
    unsure = _unsure_bias(chances, np.bincount(found.sites.bin, minlength=BINS), common.sum(axis=0))
    return LengthModel(chances, log_shares(common), np.minimum(1, found.correlation + unsure))


def _by_majority(calls: Ints) -> Ints:
    """With the length that most reads call in place of each site's drafted one.

    Most pairs count right. From a draft that is often a base short, they would seem to add one.
    """
    site, called = calls[:, 0], calls[:, 3].clip(1, MAX_LENGTH)
    cells = (site.max(initial=0) + 1) * (MAX_LENGTH + 1)
    votes = np.bincount(site * (MAX_LENGTH + 1) + called, minlength=cells)
    return np.column_stack(
        [site, votes.reshape(-1, MAX_LENGTH + 1).argmax(axis=1)[site], calls[:, 2:]]
    )


class _Solution:
    """Expectation maximisation, with each step learning from lengths up to one of `longest`."""

    def __init__(self, known: Floats, calls: Ints, genome: Ints, longest: Sequence[int]) -> None:
        self.fit, self.sites, self.common = _Fit(), _Sites(calls, genome), genome.astype(float)
        self.fit.update(known + self.sites.as_drafted(longest[0]), steps=12)
        self.correlation = self.sites.correlate(self.fit.log_chances(), MAX_CORRELATED_LENGTH)
        for limit in filter(self.sites.has_open, longest):
            counts, moved = self.sites.infer(self.fit.log_chances(), log_shares(self.common), limit)
            self.common = np.maximum(0, genome + moved)
            self.fit.update(known + counts, steps=2)

    def log_posterior(self, prior: Floats) -> float:
        scores = self.sites.scores(self.fit.log_chances(), prior, np.arange(len(self.sites.site)))
        return float(np.logaddexp.reduce(scores, axis=1).sum()) + self.fit.log_prior(
            self.fit.weights
        )


def _unsure_bias(chances: Floats, bins: Ints, homopolymers: Floats) -> Floats:
    """Where a length is rare, its mean error is a guess, and all reads share the guess's error."""
    usual = np.average(chances.mean(axis=0), axis=1, weights=bins + 1e-9)
    mean = usual @ _GAINED
    variance = usual @ _GAINED**2 - mean**2 + 1e-9
    known = 1 + homopolymers / SURE_HOMOPOLYMERS
    shared: Floats = 2 * (UNSURE_BIAS * mean) ** 2 / variance / known
    return shared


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
        self.worth = np.ones(len(calls))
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

    def correlate(self, log_chances: Floats, longest: int) -> float:
        """Learn how far the reads of a strand err together, and count each for that much less.

        It shows in how the two strands of a site differ, which a wrong draft does not change.
        """
        strand, drafted = 2 * self.site + self.code // 2, self.drafted[self.site]
        usual = (np.exp(log_chances) @ _GAINED)[self.code, drafted, self.bin]
        residual = (self.called - drafted - usual).clip(-2, 2)
        reads, sums, squares = (
            np.bincount(strand, own, 2 * len(self.drafted)).reshape(-1, 2)
            for own in (None, residual, residual**2)
        )
        used = (reads.min(axis=1) >= 2) & (self.drafted <= longest)
        if used.sum() < 2:
            return 0
        means = sums[used] / reads[used]
        within = (squares[used] - sums[used] * means) / (reads[used] - 1)
        between = (np.diff(means)[:, 0] ** 2 - (within / reads[used]).sum(axis=1)) / 2
        excess = max(0, between.mean() - between.std() / math.sqrt(len(between)))
        correlation = float(excess / (excess + within.mean() + 1e-9))
        self.worth = 1 / (1 + (reads.ravel()[strand] - 1) * correlation)
        return correlation

    @property
    def moved(self) -> float:
        return float((1 - self.posterior[:, 1]).sum())

    def scores(self, log_chances: Floats, prior: Floats, calls: Ints) -> Floats:
        """For each site and true length, the log of its chance together with these calls."""
        fits = np.logaddexp(log_chances, -12).ravel()[self._cells(calls)] * self.worth[calls, None]
        sums = [np.bincount(self.site[calls], own, len(self.drafted)) for own in fits.T]
        found: Floats = prior.ravel()[self.rows] + np.column_stack(sums)
        return found

    def infer(self, log_chances: Floats, prior: Floats, longest: int) -> tuple[Floats, Floats]:
        """The expected counts of the cells up to that length, and the change in the genome's."""
        is_open = ~self.is_settled & (self.drafted <= longest + 1)
        calls = np.flatnonzero(is_open[self.site])
        cells = self._cells(calls)
        scores = self.scores(log_chances, prior, calls)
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
    """A multinomial regression of the bases gained, with smooth priors, by Newton's method."""

    def __init__(self) -> None:
        self.features, self.precision, self.bends, self.offsets = _design()
        self.weights = np.zeros((len(_STATISTICS), self.features.shape[1]))
        self.weights[::3, : len(QUALITY_KNOTS)] = -3

    def log_chances(self) -> Floats:
        return self._log_chances(self.weights, self.features, self.offsets).reshape(SHAPE)

    def log_prior(self, weights: Floats) -> float:
        flat = weights.ravel()
        bent = (BEND_FREEDOM + 1) * np.log1p(_times(self.bends, flat) ** 2 / BEND_FREEDOM).sum()
        return -float((flat * _times(self.precision, flat)).sum() + bent) / 2

    def update(self, counts: Floats, steps: int) -> None:
        counts = counts.reshape(len(self.features), -1)
        seen = np.flatnonzero(counts.sum(axis=1) > 1e-3)
        counts, features, offsets = counts[seen], self.features[seen], self.offsets[seen]

        def score(weights: Floats) -> float:
            fit = (counts * self._log_chances(weights, features, offsets)).sum()
            return float(fit) + self.log_prior(weights)

        now = score(self.weights)
        for _ in range(steps):
            step = self._step(counts, features, offsets)
            for halvings in range(12):
                tried = self.weights + step / 2**halvings
                if (gain := score(tried) - now) >= 0:
                    self.weights, now = tried, now + gain
                    break
            if gain < 0.5:
                return

    def _step(self, counts: Floats, features: Floats, offsets: Floats) -> Floats:
        totals, flat = counts.sum(axis=1, keepdims=True), self.weights.ravel()
        chances = np.exp(self._log_chances(self.weights, features, offsets))
        means = _times(chances, _STATISTICS.T)
        spreads = _times(chances, _STATISTICS.T[:, :, None] * _STATISTICS.T[:, None])
        spreads = totals[:, :, None] * (spreads - means[:, :, None] * means[:, None])
        stiffness = (BEND_FREEDOM + 1) / (BEND_FREEDOM + _times(self.bends, flat) ** 2)
        precision = self.precision + _times(self.bends.T * stiffness, self.bends)
        slope = _times(_times(counts - totals * chances, _STATISTICS.T).T, features).ravel()
        step = _core.newton_step(features, spreads, precision, slope - _times(precision, flat))
        return step.reshape(self.weights.shape)

    @staticmethod
    def _log_chances(weights: Floats, features: Floats, offsets: Floats) -> Floats:
        scores = _times(_times(features, weights.T), _STATISTICS) + offsets
        scores -= scores.max(axis=1, keepdims=True)
        normalized: Floats = scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))
        return normalized


def _times(matrix: Floats, other: Floats) -> Floats:
    """Their product, without the threads that a BLAS would start."""
    product: Floats = np.einsum("ij,j...->i...", matrix, other)
    return product


@cache
def _design() -> tuple[Floats, Floats, Floats, Floats]:
    """Each code, length and bin's features; the Gaussian prior's precision; the bends of length,
    which have Student's; and the fixed terms."""
    code, length, quality = (axis.ravel() for axis in np.indices(SHAPE[:3]))
    size, knots = np.log(np.maximum(1, length)), np.log(LENGTH_KNOTS)
    rising = np.minimum(size, math.log(SATURATED_LENGTH))
    qualities, lengths = np.eye(len(QUALITY_KNOTS)), np.eye(len(knots))
    features = np.column_stack(
        [
            *(np.interp(quality, QUALITY_KNOTS, own) for own in qualities),
            *(np.interp(size, knots, own) for own in lengths),
            np.eye(4)[code],
            np.eye(4)[code] * rising[:, None],
            (quality - BINS / 2) / BINS * rising,
        ]
    )
    rows = np.eye(features.shape[1])
    by_quality, by_length, others = np.split(rows, np.cumsum([len(qualities), len(knots)]))
    slopes = np.diff(by_length, axis=0) / np.diff(knots)[:, None]
    is_saturated = np.array(LENGTH_KNOTS[:-1]) >= SATURATED_LENGTH
    # Bin 0 is of calls with no quality, and so has no neighbour.
    first = [
        np.diff(by_quality[1:], 2, axis=0) / QUALITY_BEND,
        np.diff(by_quality, axis=0) / 5,
        slopes[is_saturated] / LENGTH_BEND,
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
    offsets = np.where(
        length[:, None] + _GAINED < 0, -1000, np.outer(size, abs(_GAINED)) - _FACTORIALS
    )
    bends = np.kron(np.eye(len(_STATISTICS))[::3], np.diff(slopes[~is_saturated], axis=0))
    return features, precision.reshape(bends.shape[1], -1), bends / LENGTH_BEND, offsets
