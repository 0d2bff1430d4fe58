"""Cutting sites out of contigs, and joining the pieces anew."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig.audit.copies import Stretch
from spantig.audit.draft import Draft
from spantig.audit.findings import Join, Site
from spantig.base.arrays import Ints
from spantig.base.dna import reverse_complement
from spantig.check.junctions import Side
from spantig.check.thresholds import MIN_ALIGNMENT


class _Piece(NamedTuple):
    stretch: Stretch
    ports: tuple[Side, Side]  # at its start and at its end
    whole: Stretch  # with the bases that it keeps where it is joined to nothing


@dataclass(frozen=True)
class Rebuilt:
    sequence: bytes
    circular: bool
    source: int  # the contig that gave most of it
    bridges: Ints  # the start and end of each stretch that is one read's bases


def rebuild(draft: Draft, sites: Sequence[Site], joins: Sequence[Join]) -> Iterator[Rebuilt]:
    """Each has the strand of its longest piece."""
    leads = {join.one: join for join in joins}
    leads |= {one.other: Join(one.other, one.one, reverse_complement(one.bases)) for one in joins}
    by_contig: dict[int, list[Site]] = defaultdict(list)
    for site in sorted(sites):
        by_contig[site.contig].append(site)
    pieces = []
    for number, contig in enumerate(draft.contigs):
        if by_contig[number] or not contig.circular:
            pieces += _pieces(draft, number, by_contig[number], leads)
        else:
            yield Rebuilt(contig.sequence, True, number, np.zeros((0, 2), np.int64))
    at = {port: piece for piece in pieces for port in piece.ports}
    left = set(pieces)
    for first in sorted(pieces, key=lambda piece: (-piece.stretch.length, piece)):
        if first in left:
            ahead, is_circle = _follow(first, 1, leads, at)
            behind = [] if is_circle else _follow(first, 0, leads, at)[0]
            path = [(p, not r) for p, r in reversed(behind[1:])] + ahead
            left -= {piece for piece, _ in path}
            spelt = _spell(draft, path, leads, first.stretch.contig, is_circle)
            # What a cut leaves at the very end of a contig is no contig.
            if len(spelt.sequence) >= 2 * MIN_ALIGNMENT or not by_contig[first.stretch.contig]:
                yield spelt


def _pieces(draft: Draft, number: int, sites: list[Site], leads: dict[Side, Join]) -> list[_Piece]:
    size = len(draft.contigs[number].sequence)
    if draft.contigs[number].circular:
        pairs = list(zip(sites, [*sites[1:], sites[0]], strict=True))
    else:
        own = {port for site in sites for port in site.ports}
        ends = {p.facing: p.position for p in leads if p.contig == number and p not in own}
        low, high = ends.get(-1, 0), ends.get(1, size)
        cuts = [Site(number, -1, low, 0, low), *sites, Site(number, high, size + 1, size - high)]
        pairs = list(itertools.pairwise(cuts))
    pieces = []
    for index, (before, after) in enumerate(pairs, 1):
        end = after.start + size * (draft.contigs[number].circular and index == len(pairs))
        whole = Stretch(number, before.end - before.kept_after, end + after.kept_before)
        ports = before.ports[1], after.ports[0]
        pieces.append(_Piece(Stretch(number, before.end, end), ports, whole))
    return pieces


def _follow(
    first: _Piece, end: int, leads: dict[Side, Join], at: dict[Side, _Piece]
) -> tuple[list[tuple[_Piece, bool]], bool]:
    """The pieces from one end of the first, each with whether it is reversed; and if they close."""
    path = [(first, not end)]
    while join := leads.get(path[-1][0].ports[not path[-1][1]]):
        if (piece := at[join.other]) == first:
            return path, True
        path.append((piece, join.other == piece.ports[1]))
    return path, False


def _spell(
    draft: Draft,
    path: list[tuple[_Piece, bool]],
    leads: dict[Side, Join],
    source: int,
    is_circle: bool,
) -> Rebuilt:
    text, bridges = bytearray(), []
    for piece, reverse in path:
        start = (piece.stretch if piece.ports[0] in leads else piece.whole).start
        end = (piece.stretch if piece.ports[1] in leads else piece.whole).end
        text += draft.bases(piece.stretch.contig, start, end, reverse=reverse)
        if join := leads.get(piece.ports[not reverse]):
            bridges.append((len(text), len(text) + len(join.bases)))
            text += join.bases
    return Rebuilt(bytes(text), is_circle, source, np.array(bridges, np.int64).reshape(-1, 2))
