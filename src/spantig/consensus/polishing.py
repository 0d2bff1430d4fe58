"""Polishing: edits to a draft, for as long as they make the reads likelier."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.consensus.thresholds import (
    MAX_DEPTH,
    MAX_ROUNDS,
    MAX_STUTTER,
    MAX_VOTE_DEPTH,
    MIN_ERROR_RATE,
    MIN_MISCALL,
)
from spantig.formats.records import Records, Sequences
from spantig.tiles.settings import Settings

NOTHING_KEPT = np.zeros((0, 2), np.int64)
_DOUBLING_BY_CHANCE = 7 / 16  # that a random base is one of its two neighbours


class ErrorRates(NamedTuple):
    """The core's ErrorModel."""

    substitution: float
    insertion: float
    deletion: float
    stutter: float

    @property
    def total(self) -> float:
        return self.substitution + self.insertion + self.deletion

    @property
    def mistake(self) -> float:
        """The chance that a read shows one given wrong base, as two indels can too."""
        return max(MIN_MISCALL, self.substitution / 2 + self.insertion * self.deletion)


def vote(draft: _core.Draft, reads: Records, settings: Settings, threads: int) -> ErrorRates:
    """Make each edit that most reads show. Returns how they differed from the draft as it was."""
    depth = MAX_DEPTH if settings.is_very_noisy else MAX_VOTE_DEPTH
    return _rates(draft.polish(reads.core, None, NOTHING_KEPT, depth, threads))


def refine(
    draft: _core.Draft,
    reads: Records,
    rates: ErrorRates,
    threads: int,
    kept: Ints = NOTHING_KEPT,
    rounds: int = MAX_ROUNDS,
) -> ErrorRates:
    for number in range(rounds):
        tally = draft.polish(reads.core, rates, kept, MAX_DEPTH, threads)
        rates = rates if number else _rates(tally)
        if not tally[0, -1]:
            break
    return rates


def polish(
    contigs: Sequence[bytes],
    circular: Sequence[bool],
    kept: Ints,
    reads: Records,
    settings: Settings,
    rates: ErrorRates,
    threads: int,
) -> tuple[_core.Draft, ErrorRates]:
    """Each copy of a repeat now gets its own reads. `kept` bases at each end stay as they are."""
    draft = draft_of(contigs, circular, reads, settings, threads)
    return draft, refine(draft, reads, rates, threads, kept)


def draft_of(
    contigs: Sequence[bytes],
    circular: Sequence[bool],
    reads: Records,
    settings: Settings,
    threads: int,
) -> _core.Draft:
    """With a unitig for each contig."""
    tiling, packed = settings.new_tiling(), Sequences.of(contigs)
    tiling.add_apart(packed.bases, packed.offsets, np.array(circular))
    tiling.thread(reads.core, settings.for_raw, threads)
    return _core.Draft(tiling, reads.core)


def _rates(tally: Ints) -> ErrorRates:
    bases, substitutions, insertions, deletions, doubling, _ = tally[0].tolist()
    substitution, insertion, deletion = (
        max(MIN_ERROR_RATE, count / max(1, bases))
        for count in (substitutions, insertions, deletions)
    )
    stutter = (doubling / max(1, insertions) - _DOUBLING_BY_CHANCE) / (1 - _DOUBLING_BY_CHANCE)
    return ErrorRates(substitution, insertion, deletion, float(np.clip(stutter, 0, MAX_STUTTER)))
