"""A few places of the contigs, at which a further round of polishing need look."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.check.mapping import Mapping
from spantig.polish.changes import Change
from spantig.polish.thresholds import PLACE_MARGIN


class Places:
    """The core's panes that hold some changes, or lie beside them."""

    def __init__(self, mapping: Mapping, changes: Sequence[Change]) -> None:
        self._mapping, self._lengths = mapping, mapping.contigs.lengths
        self._first_pane = np.append(0, np.cumsum(-(-self._lengths // _core.PANE)))
        self.is_wanted = np.zeros(self._first_pane[-1], bool)
        for one in changes:
            near = np.arange(one.start - PLACE_MARGIN, one.end + 2 * PLACE_MARGIN, PLACE_MARGIN)
            self.is_wanted[self._panes(one.contig, near)] = True

    def _panes(self, contigs: int | Ints, positions: int | Ints) -> Ints:
        panes: Ints = self._first_pane[contigs] + positions % self._lengths[contigs] // _core.PANE
        return panes

    def holds(self, contig: int, position: int) -> bool:
        return bool(self.is_wanted[self._panes(contig, position)])

    def mapping(self) -> Mapping:
        """With the alignments that touch them, and those that run past a circle's origin."""
        own, before = self._mapping.alignments, np.append(0, np.cumsum(self.is_wanted))
        first, last = self._panes(own.contig, own.start), self._panes(own.contig, own.end - 1)
        touches = (own.end > self._lengths[own.contig]) | (before[last + 1] > before[first])
        return replace(self._mapping, alignments=own.where(touches))
