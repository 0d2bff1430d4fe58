"""A few places of the contigs, at which a further round of polishing need look."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spantig.base.arrays import Ints
from spantig.check.mapping import Mapping
from spantig.polish.thresholds import PLACE_BIN


class Places:
    def __init__(self, mapping: Mapping, spans: Sequence[tuple[int, int, int]]) -> None:
        """The bins of these contigs, starts and ends, and those beside them."""
        self._mapping = mapping
        self._is_chosen = np.zeros(mapping.contigs.total_length // PLACE_BIN + 1, bool)
        for contig, start, end in spans:
            near = np.arange(start - PLACE_BIN, end + 2 * PLACE_BIN, PLACE_BIN // 2)
            self._is_chosen[self._bins(contig, near)] = True

    def _bins(self, contigs: int | Ints, positions: int | Ints) -> Ints:
        offsets = self._mapping.contigs.offsets
        start = offsets[contigs]
        bins: Ints = (start + positions % (offsets[contigs + 1] - start)) // PLACE_BIN
        return bins

    def holds(self, contig: int, position: int) -> bool:
        return bool(self._is_chosen[self._bins(contig, position)])

    def mapping(self) -> Mapping:
        """With the alignments that touch them, and those that run past a circle's origin."""
        own, before = self._mapping.alignments, np.append(0, np.cumsum(self._is_chosen))
        first, last = self._bins(own.contig, own.start), self._bins(own.contig, own.end - 1)
        wraps = own.end > self._mapping.contigs.lengths[own.contig]
        return replace(self._mapping, alignments=own.where(wraps | (before[last + 1] > before[first])))
