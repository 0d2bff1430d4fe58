"""Sets of copies that lie in the same places, and so tend to be unbridged together."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.formats.records import Genome
from spantig.plan.bridging import CopySets, Exposures
from spantig.plan.thresholds import MAX_SETS_TOGETHER, NEIGHBOURING_SETS
from spantig.stats.lengths import ReadLengths

_SUBSETS = np.indices([2] * NEIGHBOURING_SETS).reshape(NEIGHBOURING_SETS, -1).T > 0
_SIGNS = (-1.0) ** _SUBSETS.sum(axis=1)


class SharedCopies:
    """A set adds to the risk only in runs that no longer one has stopped.

    So its chance is taken given that the `fatal` longer sets nearest to it are bridged, by
    inclusion and exclusion.
    """

    def __init__(self, sets: CopySets, fatal: Flags, genome: Genome, flank: int) -> None:
        def together(rows: Ints) -> Exposures:
            columns = rows.reshape(-1, rows.shape[-1]).T
            return Exposures(reduce(CopySets.beside, (sets[own] for own in columns)), genome, flank)

        self._count = len(sets)
        longest = np.argsort(-sets.length.min(axis=1), kind="stable")[:MAX_SETS_TOGETHER]
        each_two = np.stack(np.meshgrid(longest, longest, indexing="ij"), axis=-1)
        ample = ReadLengths.fixed(2 * (int(sets.length.max(initial=0)) + flank))
        apart = together(each_two).of(ample).reshape(each_two.shape[:2])
        is_earlier = np.tri(len(longest), k=-1, dtype=bool) & fatal[longest]
        ranks = np.minimum(np.arange(NEIGHBOURING_SETS), is_earlier.sum(axis=1)[:, None] - 1)
        nearest = np.argsort(np.where(is_earlier, apart, np.inf), axis=1, kind="stable")
        has_any = is_earlier.any(axis=1)
        self._rows = longest[has_any]
        others = longest[np.take_along_axis(nearest[has_any], ranks[has_any], 1)]
        # A set that stands twice counts once, so it fills the places of those that are left out.
        self._with_own = together(
            np.dstack(
                [
                    np.repeat(self._rows[:, None], len(_SUBSETS), axis=1),
                    np.where(_SUBSETS, others[:, None], self._rows[:, None, None]),
                ]
            )
        )
        fillers = others[:, _SUBSETS.argmax(axis=1), None]
        self._without = together(np.where(_SUBSETS, others[:, None], fillers))

    def discount(self, lengths: ReadLengths) -> Callable[[float], Floats]:
        """From the rate of reads to the factor on each set's chance."""
        with_own, without = (
            own.of(lengths).reshape(-1, len(_SUBSETS)) for own in (self._with_own, self._without)
        )
        given_own, without[:, 0] = np.maximum(0, with_own - with_own[:, :1]), 0

        def at(rate: float) -> Floats:
            bridged, given_unbridged = (
                np.exp(-rate * own) @ _SIGNS for own in (without, given_own)
            )
            factors = np.ones(self._count)
            factors[self._rows] = (given_unbridged / np.maximum(bridged, 1e-12)).clip(0, 1)
            return factors

        return at
