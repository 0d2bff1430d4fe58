"""Listed repeats, two copies at a time, and the patterns that they make together."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.formats.records import Genome


class Copy(NamedTuple):
    record: int
    start: int
    reverse: bool


class Repeat(NamedTuple):
    """A kind of repeat that the genome lacks has length 0 and no copies."""

    length: int
    copies: list[Copy]


NO_REPEAT = Repeat(0, [])


@dataclass(frozen=True)
class Pairs:
    """A table of the core's PairRow, longest first. `record` and `start` have a column a copy."""

    table: Ints

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, rows: slice | Flags | Ints) -> "Pairs":
        return Pairs(self.table[rows])

    @property
    def length(self) -> Ints:
        return self.table[:, 0]

    @property
    def record(self) -> Ints:
        return self.table[:, [1, 3]]

    @property
    def start(self) -> Ints:
        return self.table[:, [2, 4]]

    @property
    def opposite(self) -> Flags:
        opposite: Flags = self.table[:, 5] == 1
        return opposite

    @property
    def is_shared(self) -> Flags:
        shared: Flags = self.table[:, 1] != self.table[:, 3]
        return shared

    @property
    def is_inverted(self) -> Flags:
        return self.opposite & ~self.is_shared

    @property
    def is_direct(self) -> Flags:
        return ~self.opposite & ~self.is_shared

    @property
    def is_palindrome(self) -> Flags:
        palindrome: Flags = self.is_inverted & (self.table[:, 2] == self.table[:, 4])
        return palindrome

    def repeats(self) -> list[Repeat]:
        return [
            Repeat(length, [Copy(a, a_start, False), Copy(b, b_start, bool(opposite))])
            for length, a, a_start, b, b_start, opposite in self.table.tolist()
        ]

    def longest(self) -> Repeat:
        return next(iter(self[:1].repeats()), NO_REPEAT)

    def interleaved_with_longer(self) -> Flags:
        """A matrix: whether the row's starts alternate with those of an earlier row."""
        (first, second), record, direct = self.start.T, self.record[:, 0], self.is_direct
        leads = (
            np.less.outer(first, first)
            & np.greater.outer(second, first)
            & np.less.outer(second, second)
            & np.equal.outer(record, record)
            & np.logical_and.outer(direct, direct)
        )
        interleaved: Flags = np.tril(leads | leads.T)
        return interleaved


@dataclass(frozen=True)
class Overlaps:
    """Stretches that lie in copies of two pairs, and so occur three times.

    `copies` numbers those two: twice the pair's row, plus its column.
    """

    record: Ints
    start: Ints
    length: Ints
    copies: Ints


def overlapping_copies(pairs: Pairs, genome: Genome, *, earlier: int = 1) -> Overlaps:
    """For each copy, its overlaps with the `earlier` copies that reach furthest into it."""
    record, start = pairs.record.ravel(), pairs.start.ravel()
    length, size = np.repeat(pairs.length, 2), genome.lengths[record]
    copy = np.flatnonzero(np.column_stack([np.ones(len(pairs)), ~pairs.is_palindrome]))
    wrapping = copy[(start + length > size)[copy]]
    # Records lie far enough apart for a copy that crosses the origin to stand before it too.
    origin = 3 * genome.offsets[record] + size
    begin = np.append((origin + start)[copy], (origin + start - size)[wrapping])
    copy = np.append(copy, wrapping)
    order = np.lexsort((-length[copy], begin))
    copy, begin = copy[order], begin[order]
    end = begin + length[copy]

    found = []
    # Each round leaves out the copies that reached furthest in the round before.
    reach = end.copy()
    for _ in range(earlier):
        furthest = np.maximum.accumulate(reach)
        holder = np.maximum.accumulate(np.where(reach == furthest, np.arange(len(copy)), 0))
        overlap = np.minimum(end[1:], furthest[:-1]) - begin[1:]
        kept = (overlap > 0) & (copy[1:] != copy[holder[:-1]])
        found.append(np.column_stack([begin[1:], overlap, copy[holder[:-1]], copy[1:]])[kept])
        reach[holder] = 0
    table = np.concatenate(found)
    later = table[:, 3]
    return Overlaps(
        record[later], (table[:, 0] - origin[later]) % size[later], table[:, 1], table[:, 2:]
    )


def triple_repeats(
    pairs: Pairs, overlaps: Overlaps, genome: Genome, max_count: int
) -> list[Repeat]:
    """The longest distinct triples that the overlaps belong to."""
    triples: dict[frozenset[tuple[int, int]], Repeat] = {}
    for row in np.argsort(-overlaps.length, kind="stable")[: 3 * max_count].tolist():
        record, start, length = (
            int(column[row]) for column in (overlaps.record, overlaps.start, overlaps.length)
        )
        copies = [Copy(record, start, False)]
        for pair, column in (divmod(copy, 2) for copy in overlaps.copies[row].tolist()):
            whole, *places, opposite = pairs.table[pair].tolist()
            (_, copy_start), (other, other_start) = [places[:2], places[2:]][:: -1 if column else 1]
            offset = (start - copy_start) % int(genome.lengths[record])
            other_start += whole - offset - length if opposite else offset
            copies.append(Copy(other, other_start % int(genome.lengths[other]), bool(opposite)))
        if len(key := frozenset(copy[:2] for copy in copies)) == 3:
            triples.setdefault(key, Repeat(length, sorted(copies)))
    return list(triples.values())[:max_count]
