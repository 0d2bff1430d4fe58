"""The unresolved repeats of an assembly, and the chance that more reads would bridge them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.assemble.unresolved import Unresolved
from spantig.base.arrays import Floats
from spantig.plan.families import chance_unresolved
from spantig.stats.lengths import ReadLengths

_ARRAYS = "tandem", "tandem_or_shared"


@dataclass(frozen=True)
class Repeats:
    rows: list[Unresolved]
    depths: Floats  # of one copy of each
    lengths: ReadLengths
    flank: int

    def _unresolved(self, times: float) -> Floats:
        """The chance for each, in a fresh run of so many times these reads."""
        spans = np.array([row.read_length_needed for row in self.rows]) + 2 * self.flank - 3
        reads = times * self.depths / self.lengths.mean * self.lengths.overhang(spans)
        copies = [1 if row.kind in _ARRAYS else row.copies for row in self.rows]
        return chance_unresolved(copies, reads)

    @cached_property
    def by_chance(self) -> Floats:
        return self._unresolved(1)

    def staying(self, times: float) -> Floats:
        """The chance that each is still unresolved, given that it is now."""
        return np.minimum(1, self._unresolved(times) / np.maximum(self.by_chance, 1e-300))

    def chance_resolved(self, times: float) -> float:
        """The last of the interleaved repeats interleaves with nothing, and so may stay."""
        staying = self.staying(times)
        may_stay = np.array([row.kind == "interleaved" for row in self.rows], bool)
        none, one = 1.0, 0.0
        for chance in staying[may_stay].tolist():
            none, one = none * (1 - chance), one * (1 - chance) + none * chance
        return float((1 - staying[~may_stay]).prod() * (none + one * (may_stay.sum() > 1)))
