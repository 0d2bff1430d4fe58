"""The chance that no read bridges any of a set of copies (Bresler et al. 2013, eq. 3).

Reads start as a Poisson process. So that chance is exp(-rate x exposure), where the exposure is the
number of starts from which a read would bridge one of them.
"""

from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.formats.records import Genome
from spantig.repeats.copy_pairs import Pairs, Repeat
from spantig.stats.lengths import ReadLengths

_BEYOND_ANY_READ = 1 << 40


@dataclass(frozen=True)
class CopySets:
    """A row for each set, and a column for each copy. A copy may stand twice in a row."""

    record: Ints
    start: Ints
    length: Ints

    @classmethod
    def of_pairs(cls, pairs: Pairs) -> "CopySets":
        return cls(pairs.record, pairs.start, np.repeat(pairs.length[:, None], 2, axis=1))

    @classmethod
    def of_repeats(cls, sets: list[list[Repeat]], width: int) -> "CopySets":
        rows = [[(*copy[:2], n) for n, copies in repeats for copy in copies] for repeats in sets]
        table = np.array([(row * width)[:width] for row in rows], np.int64).reshape(-1, width, 3)
        return cls(*table.transpose(2, 0, 1))

    def __len__(self) -> int:
        return len(self.record)

    def __getitem__(self, rows: Ints) -> "CopySets":
        return CopySets(self.record[rows], self.start[rows], self.length[rows])

    def beside(self, other: "CopySets") -> "CopySets":
        """Each set together with that of the same row in `other`."""
        return CopySets(
            np.hstack([self.record, other.record]),
            np.hstack([self.start, other.start]),
            np.hstack([self.length, other.length]),
        )


class Exposures:
    """A read that bridges two copies counts once, so each two neighbours' span is taken away.

    `flank` is how far a read must reach beyond each side of a copy.
    """

    def __init__(self, sets: CopySets, genome: Genome, flank: int) -> None:
        origin = sets.record * 2 * _BEYOND_ANY_READ
        begin, end = origin + sets.start, origin + sets.start + sets.length
        order = np.lexsort((-end, begin))
        begin, end, size = (
            np.take_along_axis(column, order, 1)
            for column in (begin, end, genome.lengths[sets.record])
        )
        # A copy that holds another is unbridged whenever that one is, and adds nothing.
        soonest = np.minimum.accumulate(end[:, ::-1], axis=1)[:, ::-1]
        holds_another = np.zeros(end.shape, bool)
        holds_another[:, :-1] = soonest[:, 1:] <= end[:, :-1]
        lengths, span = end - begin, soonest[:, 1:] - begin[:, :-1]
        self._single = np.where(holds_another, _BEYOND_ANY_READ, lengths + 2 * flank - 1)
        self._spans = np.where(holds_another[:, :-1], _BEYOND_ANY_READ, span + 2 * flank - 1)
        self._size = size

    def of(self, lengths: ReadLengths) -> Floats:
        """Reads are cut to the length of their record."""
        cut_off = lengths.overhang(self._size)
        single = np.maximum(0, lengths.overhang(self._single) - cut_off)
        shared = np.maximum(0, lengths.overhang(self._spans) - cut_off[:, :-1])
        exposures: Floats = single.sum(axis=1) - shared.sum(axis=1)
        return exposures
