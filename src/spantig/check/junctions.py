"""Places where reads leave a contig, and where they go on."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

import numpy as np

from spantig.check.coverage import Coverage, densest
from spantig.check.mapping import Mapping
from spantig.check.thresholds import (
    JUNCTION_WIDTH,
    MAX_INSERTED_ALIGNMENTS,
    MIN_ALIGNMENT,
    MIN_INDEL,
    MIN_JUNCTION_READS,
    MIN_JUNCTION_SHARE,
    MIN_REPEAT,
    MIN_SHARE_AT_REPEAT,
    NEAR,
)


class Side(NamedTuple):
    """The end of an alignment. It faces +1 at its right end on the contig, and -1 at its left."""

    contig: int
    facing: int
    position: int


class Departure(NamedTuple):
    read: int
    side: Side
    landing: Side | None
    between: int  # the read's bases between the two; negative where both hold a repeat
    aligned: int  # the bases of the contig that it follows before it leaves


@dataclass(frozen=True)
class Junction:
    """Reads that leave at one place, and what most of them do next."""

    side: Side
    landing: Side | None
    between: int
    reads: frozenset[int]
    crossing: frozenset[int]  # the reads that stay on the contig there


class _Piece(NamedTuple):
    read: int
    read_start: int
    read_end: int
    contig: int
    start: int
    end: int
    reverse: int
    tied: int

    def side(self, *, last: bool) -> Side:
        right = last != self.reverse
        return Side(self.contig, 1 if right else -1, self.end if right else self.start)

    def turned(self, length: int) -> "_Piece":
        start, end = length - self.read_end, length - self.read_start
        return self._replace(read_start=start, read_end=end, reverse=1 - self.reverse)


def offset(mapping: Mapping, origin: Side, other: Side) -> float:
    """How far ahead of one side another lies, by the shorter arc of a circle."""
    if origin.contig != other.contig:
        return np.inf
    size = int(mapping.contigs.offsets[origin.contig + 1] - mapping.contigs.offsets[origin.contig])
    ahead = (other.position - origin.position) * origin.facing
    return (ahead + size // 2) % size - size // 2 if mapping.circular[origin.contig] else ahead


def find_departures(mapping: Mapping) -> list[Departure]:
    own, lengths = mapping.alignments, mapping.reads.lengths
    is_split = np.bincount(own.read, minlength=len(lengths))[own.read] > 1
    is_clipped = np.maximum(own.read_start, lengths[own.read] - own.read_end) >= MIN_ALIGNMENT
    rows = map(_Piece._make, np.column_stack(astuple(own.where(is_split | is_clipped))).tolist())
    sizes = mapping.contigs.lengths
    found: list[Departure] = []
    for read, group in groupby(rows, lambda piece: piece.read):
        pieces, length = list(group), int(lengths[read])
        found += _departures(mapping, pieces, length)
        found += _departures(mapping, [piece.turned(length) for piece in pieces[::-1]], length)

    def is_inside(side: Side) -> bool:
        return bool(
            mapping.circular[side.contig] or NEAR < side.position < sizes[side.contig] - NEAR
        )

    return [one for one in found if is_inside(one.side)]


def _departures(mapping: Mapping, pieces: list[_Piece], length: int) -> Iterator[Departure]:
    """Towards the end of one read."""
    number = 0
    while number < len(pieces):
        piece = pieces[number]
        side = piece.side(last=True)
        number += 1 + _inserted(
            mapping, piece, pieces[number + 1 : number + 2 + MAX_INSERTED_ALIGNMENTS]
        )
        if piece.tied:
            continue
        if number < len(pieces):
            landing, between = (
                pieces[number].side(last=False),
                pieces[number].read_start - piece.read_end,
            )
            is_misread = landing.facing != side.facing and between < MIN_ALIGNMENT
            if not (is_misread and abs(offset(mapping, side, landing) - between) < MIN_INDEL):
                yield Departure(piece.read, side, landing, between, piece.end - piece.start)
        elif length - piece.read_end >= MIN_ALIGNMENT:
            yield Departure(piece.read, side, None, 0, piece.end - piece.start)


def _inserted(mapping: Mapping, piece: _Piece, following: list[_Piece]) -> int:
    """How many pieces are of an inserted element, after which the read is back where it left."""
    side = piece.side(last=True)
    for number, later in enumerate(following):
        landing = later.side(last=False)
        if landing.facing != side.facing and abs(offset(mapping, side, landing)) <= NEAR:
            return number
    return 0


def find_junctions(
    mapping: Mapping, coverages: list[Coverage], departures: list[Departure]
) -> list[Junction]:
    by_contig: dict[tuple[int, int], list[Departure]] = defaultdict(list)
    for one in departures:
        by_contig[one.side[:2]].append(one)
    found = []
    for (contig, _), own in sorted(by_contig.items()):
        coverage = coverages[contig]
        positions = np.array([one.side.position for one in own]) % coverage.length
        for group in densest(
            positions, JUNCTION_WIDTH, max(1, int(MIN_JUNCTION_SHARE * coverage.depth / 4))
        ):
            members = [own[n] for n in group.tolist()]
            is_few = len({one.read for one in members}) < MIN_JUNCTION_READS
            if is_few and not all(map(_inverts_at_repeat, members)):
                continue
            side = members[0].side._replace(position=int(np.median(positions[group])))
            junction = _junction(mapping, coverage, side, members)
            share = len(junction.reads) / len(junction.reads | junction.crossing)
            if share >= (MIN_SHARE_AT_REPEAT if is_few else MIN_JUNCTION_SHARE):
                found.append(junction)
    return found


def _inverts_at_repeat(one: Departure) -> bool:
    """Not between contigs: plasmids share much, and a read may map in part to the wrong one."""
    return (
        one.landing is not None and one.landing[:2] == one.side[:2] and -one.between >= MIN_REPEAT
    )


def _junction(mapping: Mapping, coverage: Coverage, side: Side, own: list[Departure]) -> Junction:
    landed = [(one, one.landing) for one in own if one.landing]
    agreeing = max(
        (
            [
                one
                for one, to in landed
                if to.facing == at.facing and abs(offset(mapping, at, to)) <= NEAR
            ]
            for _, at in landed[:: len(landed) // 10 + 1]
        ),
        key=len,
        default=[],
    )
    landing, between = None, 0
    if len(agreeing) >= min(2, len(own)) and 2 * len(agreeing) > len(landed):
        between = median_low(one.between for one in agreeing)
        landing = next(one.landing for one in agreeing if one.between == between)
    # A read that stays needs as much on either side as one that leaves.
    behind = side.position - side.facing * (max(0, -between) + MIN_ALIGNMENT)
    stretch = np.sort([behind, side.position + side.facing * MIN_ALIGNMENT])
    if not coverage.circular:  # a terminal repeat has nothing behind it
        stretch = stretch.clip(NEAR, coverage.length - NEAR)
    stays = coverage.spanning(*stretch)
    reads, crossing = frozenset(one.read for one in own), frozenset(coverage.read[stays].tolist())
    return Junction(side, landing, between, reads, crossing)
