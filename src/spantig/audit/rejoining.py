"""How the reads join the pieces that are left when the wrong stretches are cut out.

The end of a piece is a port. A read that leaves by one port and next enters by another joins them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

import edlib

from spantig.audit.draft import Draft
from spantig.audit.findings import Join, Site
from spantig.audit.thresholds import MIN_JOIN_SHARE, PROBE, SITE_MARGIN
from spantig.base.dna import reverse_complement
from spantig.check.junctions import Side
from spantig.check.thresholds import NEAR
from spantig.tiles.thresholds import MAX_EDIT_RATE


class _Crossing(NamedTuple):
    position: int  # in the read
    leaves: bool
    port: Side


class _Passage(NamedTuple):
    read: int
    start: int
    end: int
    port: Side  # by which the read leaves, at `start`


def end_ports(draft: Draft) -> list[Side]:
    return [
        Side(number, facing, position)
        for number, own in enumerate(draft.coverages)
        if not own.circular and own.length > 2 * (SITE_MARGIN + PROBE)
        for facing, position in ((-1, SITE_MARGIN), (1, own.length - SITE_MARGIN))
    ]


def find_joins(draft: Draft, ports: Sequence[Side]) -> dict[Side, Join]:
    """For each port that most of its reads join to one other, the join from it."""
    crossings: dict[int, list[_Crossing]] = defaultdict(list)
    ahead: dict[Side, dict[int, int]] = defaultdict(dict)  # each read's bases beyond a port
    lengths = draft.reads.lengths
    for port in ports:
        for read, crossing in _crossings(draft, port):
            crossings[read].append(crossing)
            ahead[port][read] = (
                lengths[read] - crossing.position if crossing.leaves else crossing.position
            )
    passages: dict[tuple[Side, ...], list[_Passage]] = defaultdict(list)
    for read, own in sorted(crossings.items()):
        for first, second in pairwise(sorted(own)):
            if first.leaves and not second.leaves and first.port != second.port:
                passage = _Passage(read, first.position, second.position, first.port)
                passages[tuple(sorted([first.port, second.port]))].append(passage)

    joins: dict[Side, Join] = {}
    for (one, other), taking in sorted(passages.items(), key=lambda item: -len(item[1])):
        reads = {passage.read for passage in taking}
        if (
            one in joins
            or other in joins
            or not all(_most_take(reads, ahead[n]) for n in (one, other))
        ):
            continue
        if texts := [
            text for own in taking if (text := _bridge(draft, own, one, other)) is not None
        ]:
            bases = sorted(texts, key=len)[len(texts) // 2]
            joins[one] = Join(one, other, bases)
            joins[other] = Join(other, one, reverse_complement(bases))
    return joins


def _most_take(reads: set[int], ahead: dict[int, int]) -> bool:
    """Among the longer reads at a port. A shorter one may end inside a repeat."""
    enough = median_low(ahead[read] for read in reads)
    able = [read in reads for read, bases in ahead.items() if bases >= enough]
    return sum(able) >= MIN_JOIN_SHARE * len(able)


def _crossings(draft: Draft, port: Side) -> Iterator[tuple[int, _Crossing]]:
    own = draft.coverages[port.contig]
    start, end = sorted([port.position - port.facing * PROBE, port.position])
    for row, read_start, read_end in own.in_reads(start, end, draft.reads.lengths):
        if not own.tied[row]:
            read, is_reverse = int(own.read[row]), bool(own.reverse[row])
            at = read_end if port.facing > 0 else read_start
            at = int(draft.reads.lengths[read]) - at if is_reverse else at
            yield read, _Crossing(at, (port.facing > 0) != is_reverse, port)


def _before(draft: Draft, port: Side) -> bytes:
    """The last bases of a piece, as a read that leaves it has them."""
    start, end = sorted([port.position - port.facing * PROBE, port.position])
    return draft.bases(port.contig, start, end, reverse=port.facing < 0)


def _bridge(draft: Draft, passage: _Passage, one: Side, other: Side) -> bytes | None:
    """A read's bases from the one port to the other."""
    read, entered = draft.reads[passage.read], other if passage.port == one else one
    last, first = _before(draft, passage.port), reverse_complement(_before(draft, entered))
    found = _find(last, read, passage.start - PROBE), _find(first, read, passage.end)
    if found[0] is None or found[1] is None or found[0][1] > found[1][0]:
        return None
    bases = read[found[0][1] : found[1][0]]
    return bases if passage.port == one else reverse_complement(bases)


def _find(probe: bytes, text: bytes, near: int, reach: int = 2 * NEAR) -> tuple[int, int] | None:
    """The start and end of its best place, and of equal ones the nearest."""
    low = max(0, near - reach)
    window = text[low : near + len(probe) + reach]
    if not window or not probe:
        return None
    hit = edlib.align(probe, window, "HW", "locations", int(MAX_EDIT_RATE * len(probe)))
    places = [(low + start, low + end + 1) for start, end in hit["locations"]]
    return min(places, key=lambda place: abs(place[0] - near), default=None)


def crossing_over(draft: Draft, one: tuple[Site, Side], other: tuple[Site, Side]) -> Join | None:
    """Joins a port of each of two sites through the repeat that both hold."""
    leaving = draft.bases(*one[0][:3], reverse=one[1].facing < 0)
    entering = draft.bases(*other[0][:3], reverse=other[1].facing > 0)
    middle = len(leaving) // 2
    place = _find(leaving[middle : middle + PROBE], entering, len(entering) // 2, len(entering))
    return Join(one[1], other[1], leaving[:middle] + entering[place[0] :]) if place else None
