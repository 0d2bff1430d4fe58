"""Each progeny's genotype at each marker, pooled from the markers around it.

The hidden Markov model has three genotypes and learns their shares, so it fits haploid and inbred
progeny, a backcross and an F2 without being told which it has.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spantig import _core
from spantig.base.arrays import Bytes, Floats, Ints
from spantig.refine.markers import MAX_CROWDED, Markers
from spantig.refine.thresholds import (
    FITTING_ROUNDS,
    INCOHERENT_FIT,
    INITIAL_GENOTYPE_SHARES,
    INITIAL_RATE_DIVISOR,
    LAG_READS,
    LAG_READS_IF_HETEROZYGOUS,
    MAX_COUNTED_READS,
    MAX_SWITCH_RATE,
    MIN_GENOTYPE_SHARE,
    OUTLIER_LIKELIHOOD,
    READ_ERROR,
)

# Calls are 1 and 3 for the two parents' homozygotes, and 0 for no call.
HETEROZYGOUS = 2


class Trace(NamedTuple):
    """The markers as they were phased, and the fields of Inheritance in the core."""

    markers: Markers
    calls: Bytes
    fit: Floats
    apart: Floats
    recombinants: Ints


@dataclass(frozen=True)
class Model:
    """A genotype is drawn anew from `shares` at `rate` for each base.

    `lag` is how far it takes, in bases, for a progeny's reads to show a new genotype.
    """

    shares: Floats
    rate: float
    lag: float
    threads: int

    @property
    def unlike(self) -> float:
        """The chance that a progeny has different genotypes at two unlinked places."""
        return float(1 - self.shares @ self.shares)

    def trace(self, markers: Markers, borders: Ints) -> Trace:
        """Between two borders, the same parent's allele is first put first at every marker."""
        phased = markers.swapping(_core.phase_markers(*self._arguments(markers, borders)) > 0)
        found = _core.trace_inheritance(*self._arguments(phased, borders))
        return Trace(phased, found[0].reshape(markers.reads.shape), *found[1:])

    def _arguments(self, markers: Markers, borders: Ints) -> tuple[Any, ...]:
        data = markers.reads, markers.crowding, markers.places
        model = _likelihoods(), self.shares.astype(np.float32), self.rate
        return *data, np.searchsorted(markers.places, borders), *model, self.threads


def fit_model(markers: Markers, borders: Ints, threads: int) -> tuple[Model, Markers]:
    """Learn the cross. The markers come back without those that fit no neighbour.

    `borders` are the ascending places between which markers may be pooled.
    """
    inside = same_segment(markers.places, borders)
    span = max(1, int(np.diff(markers.places)[inside].sum()))
    depths = np.minimum(_READS_IN[markers.reads], MAX_COUNTED_READS).mean(axis=1, dtype=np.float32)
    between_reads = span / max(1.0, float((depths / (1.0 + markers.crowding)).sum()))
    between_markers = span / max(1, int(inside.sum()))
    fastest = MAX_SWITCH_RATE / max(between_reads, between_markers)
    model = Model(np.array(INITIAL_GENOTYPE_SHARES), fastest / INITIAL_RATE_DIVISOR, 0.0, threads)
    for done in range(FITTING_ROUNDS):
        _, calls, fit, *_ = model.trace(markers, borders)
        if done:
            markers, calls = markers.take(fit > INCOHERENT_FIT), calls[fit > INCOHERENT_FIT]
        called = np.array([np.count_nonzero(calls == call) for call in (1, 2, 3)]) + 1.0
        shares = np.maximum((called + called[::-1]) / (2 * called.sum()), MIN_GENOTYPE_SHARE)
        shares /= shares.sum()
        changes = (1 + count_changes(calls, markers.places, borders).sum()) / calls.shape[1]
        rate = min(fastest, changes / span / (1 - shares @ shares))
        lag = max(
            between_markers, between_reads * (LAG_READS + LAG_READS_IF_HETEROZYGOUS * shares[1])
        )
        model = Model(shares, float(rate), float(lag), threads)
    return model, markers


def same_segment(places: Ints, borders: Ints) -> NDArray[np.bool_]:
    """Whether no border separates each marker from the next."""
    return np.asarray(np.diff(np.searchsorted(borders, places, side="right")) == 0)


def count_changes(calls: Bytes, places: Ints, borders: Ints) -> Ints:
    """How often each progeny's genotype changes within a segment: its crossovers."""
    segments = np.searchsorted(borders, places, side="right")
    changes = []
    for of_progeny in np.ascontiguousarray(calls.T):
        called = np.flatnonzero(of_progeny)
        at = np.flatnonzero(np.diff(of_progeny[called]))
        changes.append(np.count_nonzero(segments[called[at]] == segments[called[at + 1]]))
    return np.array(changes)


def heterozygous_share(calls: Bytes) -> float:
    return float((calls == HETEROZYGOUS).sum() / max(1, (calls > 0).sum()))


@cache
def _likelihoods() -> NDArray[np.float32]:
    """By crowding, then a byte of reads, then genotype."""
    first, second = np.divmod(np.arange(256)[:, None], 16)
    ratio = np.array([READ_ERROR, 0.5, 1 - READ_ERROR])
    logs = first * np.log(1 - ratio) + second * np.log(ratio)
    weighted = np.exp(logs / np.arange(1, MAX_CROWDED + 1)[:, None, None])
    return np.array(weighted / weighted.max(axis=2, keepdims=True) + OUTLIER_LIKELIHOOD, np.float32)


_READS_IN = np.add(*np.divmod(np.arange(256, dtype=np.uint8), 16))
