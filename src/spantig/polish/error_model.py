"""A library's errors by quality, context and strand, learned from its own alignments.

Contexts are those of the strand that was read, so the two strands of a site have their own rates.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Bytes, Floats, Ints
from spantig.polish.homopolymers import BINS, MAX_SLIP, SHORT, learn_lengths
from spantig.polish.motifs import INSERTED, SHORTER, Motif, Pattern, find_patterns
from spantig.polish.thresholds import (
    BASES_FOR_HOMOPOLYMER,
    DIP_WEIGHT,
    MAX_CONTEXT_VARIANCE,
    MAX_HOMOPOLYMER_DEPTH,
    MAX_HOMOPOLYMERS,
    MAX_TALLIED,
    MIN_CONTEXT_VARIANCE,
    MIN_HOMOPOLYMERS,
    MIN_REPORTED_SHARE,
    MIN_TALLIED,
    NEIGHBOUR_WEIGHT,
    TALLIED_SHARE,
)

_PLAIN = 4**5  # contexts, before those of motifs
_FOREIGN_BASES = 2.25  # that differ from both bases beside a place, on average


class Chances(NamedTuple):
    """The core's CallModel. A bin is of qualities."""

    motifs: Bytes
    miscalls: Ints  # the kind of each motif's
    calls: Floats  # context, bin, the code that is called
    insertions: Floats  # context, bin: of one given base before it, unlike those beside
    slip_factors: Floats  # context, length - 1, bin: on `lengths`, if shorter, right or longer
    lengths: Floats  # homopolymers.SHAPE
    gaps: Floats  # insertion or deletion, bin: that one of two or more bases starts
    insertion_extension: float
    deletion_extension: float
    slip_correlations: Floats  # by length


@dataclass(frozen=True)
class ErrorModel:
    chances: Chances
    motifs: list[Motif]
    motif_sites: float
    length_shares: Floats  # in the genome, as logs: of A or T and of C or G, by length


def learn_errors(
    pile: _core.ReadPile,
    text: _core.BothStrands,
    size: int,
    homopolymers: Ints,
    threads: int,
    *,
    are_pairs: bool,
) -> ErrorModel:
    patterns = find_patterns(pile, text, size)
    motifs = np.array([pattern.allowed for pattern in patterns], np.uint8)
    codes = np.array([*(np.arange(_PLAIN) >> 4 & 3), *(pattern.code for pattern in patterns)])
    tallied = int(np.clip(TALLIED_SHARE * pile.bases, MIN_TALLIED, MAX_TALLIED))
    calls, insertions, slips, short, gaps = pile.tally_calls(motifs, tallied, threads)
    calls, insertions = calls.reshape(-1, BINS, 4), insertions.reshape(-1, BINS, 1)
    slips, gaps = slips.reshape(len(codes), -1, BINS, 3), gaps.reshape(2, BINS, 2)
    sites = int(np.clip(pile.bases / BASES_FOR_HOMOPOLYMER, MIN_HOMOPOLYMERS, MAX_HOMOPOLYMERS))
    lengths, shares, correlations = learn_lengths(
        short.reshape(4, SHORT, BINS, -1),
        pile.sample_homopolymers(homopolymers, sites, MAX_HOMOPOLYMER_DEPTH),
        homopolymers,
        are_pairs=are_pairs,
    )

    trials = calls.sum(axis=2, keepdims=True)
    in_bin = trials.sum(axis=(0, 2))
    usual = _by_quality(insertions[:_PLAIN].sum(axis=(0, 2)), in_bin)[:, None]
    opened, gapped = gaps.sum(axis=1).T
    extensions = (gapped - 2 * opened + 1) / (gapped - opened + 3)
    chances = Chances(
        motifs,
        np.array([pattern.kind for pattern in patterns], np.int64),
        _call_chances(calls, codes) * _quality_dips(trials),
        np.minimum(1, _by_context(insertions, trials, usual) / _FOREIGN_BASES),
        _slip_factors(slips, lengths, codes),
        lengths,
        np.array([_by_quality(own[:, 0], in_bin) for own in gaps]),
        float(extensions[0]),
        float(extensions[1]),
        correlations,
    )
    found = _reported(patterns, calls[_PLAIN:], slips[_PLAIN:].sum(axis=1), insertions[_PLAIN:])
    return ErrorModel(chances, found, sum(pattern.sites for pattern in patterns), shares)


def _call_chances(calls: Ints, codes: Ints) -> Floats:
    is_own = np.eye(4, dtype=bool)[codes][:, None]
    right, wrong = (calls * is_own).sum(axis=2, keepdims=True), calls * ~is_own
    usual = _by_quality(wrong[:_PLAIN].sum(axis=(0, 2)), right[:_PLAIN].sum(axis=(0, 2)))
    by_code = np.eye(4)[codes[:_PLAIN]].T
    expected = by_code @ (right[:_PLAIN, :, 0] * usual).sum(axis=1)
    shares = (by_code @ wrong[:_PLAIN].sum(axis=1) + 3) / (expected[:, None] + 9)
    odds = _by_context(wrong, right, usual[:, None] * shares[codes][:, None] * ~is_own) + is_own
    chances: Floats = odds / odds.sum(axis=2, keepdims=True)
    return chances


def _quality_dips(trials: Ints) -> Floats:
    """How much likelier each bin is in each motif than elsewhere.

    Where one strand alone was read, this tells a miscalled base from the base that it was called.
    """
    usual = (trials[:_PLAIN].sum(axis=0) + 1) / (trials[:_PLAIN].sum() + BINS)
    expected = trials[_PLAIN:].sum(axis=1, keepdims=True) * usual
    dips = np.ones(trials.shape)
    dips[_PLAIN:] = (trials[_PLAIN:] + DIP_WEIGHT) / (expected + DIP_WEIGHT)
    return dips


def _slip_factors(slips: Ints, lengths: Floats, codes: Ints) -> Floats:
    own = lengths[:, 1 : slips.shape[1] + 1]
    usual = np.add.reduceat(own, [0, MAX_SLIP, MAX_SLIP + 1], axis=3)[codes]
    odds = usual / usual[..., 1:2]
    for alike in (slice(SHORT), slice(SHORT, None)):
        counts = slips[:, alike].reshape(len(codes), -1, 3)
        rates = odds[:, alike].reshape(counts.shape)
        found = _by_context(counts[..., ::2], counts[..., 1:2], rates[..., ::2])
        odds[:, alike, :, ::2] = found.reshape(len(codes), -1, BINS, 2)
    factors: Floats = odds / odds.sum(axis=3, keepdims=True) / usual
    return factors


def _by_quality(events: Ints, trials: Ints) -> Floats:
    """Events for each trial in each bin. One with few trials leans on those beside it."""
    near = NEIGHBOUR_WEIGHT ** np.abs(np.arange(BINS)[:, None] - np.arange(BINS))
    rates: Floats = (events + 1) / (trials + (near @ trials + 100) / (near @ events + 1))
    return rates


def _by_context(events: Ints, trials: Ints, usual: Floats) -> Floats:
    """The `usual` rates of each context, bin and kind, times a factor for the context and kind.

    The factors are shrunk towards 1, unless they vary by more than chance. A motif's miscalls may
    have qualities of their own, so it has a rate for each bin.
    """
    seen, expected = events.sum(axis=1), (trials * usual).sum(axis=1)
    # The draft's own errors would shift all factors alike.
    expected *= (seen[:_PLAIN].sum() + 1) / (expected[:_PLAIN].sum() + 1)
    factors = (seen + 1) / (expected + 1)
    # First by the middle three bases, then by all five.
    by_five = [own[:_PLAIN].reshape(4, 4**3, 4, -1) for own in (seen, expected)]
    by_three = _shrunk(*(own.sum(axis=(0, 2), keepdims=True) for own in by_five))
    factors[:_PLAIN] = (by_three * _shrunk(by_five[0], by_five[1] * by_three)).reshape(_PLAIN, -1)
    rates: Floats = usual * factors[:, None]
    own = rates[_PLAIN:]
    own *= (events[_PLAIN:] + 1) / (trials[_PLAIN:] * own + 1)
    return rates


def _shrunk(seen: Floats, expected: Floats) -> Floats:
    excess = ((seen - expected) ** 2 - seen).sum() / ((expected**2).sum() + 1)
    weight = 1 / float(np.clip(excess, MIN_CONTEXT_VARIANCE, MAX_CONTEXT_VARIANCE))
    return (seen + weight) / (expected + weight)


def _reported(patterns: list[Pattern], calls: Ints, slips: Ints, insertions: Ints) -> list[Motif]:
    found = []
    for pattern, called, slipped, inserted in zip(
        patterns, calls.sum(axis=1), slips.sum(axis=1), insertions.sum(axis=(1, 2)), strict=True
    ):
        if pattern.kind < SHORTER:
            wrong, total = called[pattern.kind], called.sum()
        elif pattern.kind == INSERTED:
            wrong, total = inserted, called.sum()
        else:
            wrong, total = slipped[2 * (pattern.kind - SHORTER)], slipped.sum()
        if wrong > MIN_REPORTED_SHARE * total:
            found.append(pattern.as_motif(min(1, float(wrong / max(1, total)))))
    return sorted(found, key=lambda motif: (-motif.share, motif.motif))
