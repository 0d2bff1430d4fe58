"""Which other genomes have the same reads (Bresler, Bresler and Tse 2013).

Two copies of a repeat that no read tells apart may swap what follows them. If they are inverted,
that inverts the stretch between. If they are direct, it cuts a circle out, which only another such
pair can put back somewhere else: the paper's interleaved and triple repeats.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from spantig.assemble.contigs import Contig
from spantig.audit.copies import Pair, Stretch
from spantig.base.arrays import Flags, Ints

Rival = Literal["inversion", "exchange", "transposition", "fusion", "excision"]


def find_rivals(pairs: Sequence[Pair], contigs: Sequence[Contig], slack: int) -> list[Rival | None]:
    """What each pair's swap leads to. A fusion and an excision change the number of molecules.

    A copy within `slack` bases of a contig's end has nothing beyond it.
    """
    copies = np.array([pair[:2] for pair in pairs], np.int64).reshape(-1, 2, 3)
    return [_rival(pair, copies, contigs, slack) for pair in pairs]


def _rival(pair: Pair, copies: Ints, contigs: Sequence[Contig], slack: int) -> Rival | None:
    one, other, reverse = pair
    first, second = contigs[one.contig], contigs[other.contig]
    ends = at_ends(one, first, slack), at_ends(other, second, slack)[:: -1 if reverse else 1]
    if any(a and b for a, b in zip(*ends, strict=True)):
        return None  # the swap only exchanges two ends that are alike
    if one.contig != other.contig:
        if not (first.circular or second.circular):
            return "exchange"
        circle = one if first.circular else other
        whole = Stretch(circle.contig, 0, len(contigs[circle.contig].sequence))
        has_second = (_touching(copies, whole, 0).sum(axis=1) == 1) & ~_is_same(
            pair, copies, contigs
        )
        return "exchange" if has_second.any() else "fusion"
    if reverse:
        return "inversion" if other.start > one.end else None
    between = Stretch(one.contig, one.end, other.start)
    inside = _touching(
        copies,
        between._replace(start=one.start, end=other.end),
        len(first.sequence) * first.circular,
    )
    on_copy = _on_copies(pair, copies, contigs)
    is_interleaved = (inside.sum(axis=1) == 1) | (on_copy.sum(axis=1) == 1)
    return "transposition" if is_interleaved.any() else "excision"


def at_ends(copy: Stretch, contig: Contig, slack: int) -> tuple[bool, bool]:
    is_linear = not contig.circular
    return is_linear and copy.start <= slack, is_linear and copy.end >= len(contig.sequence) - slack


def _touching(copies: Ints, stretch: Stretch, circle: int) -> Flags:
    contig, start, end = np.moveaxis(copies, -1, 0)
    touches = [(start + n < stretch.end) & (stretch.start < end + n) for n in (-circle, 0, circle)]
    flags: Flags = (contig == stretch.contig) & np.any(touches, axis=0)
    return flags


def _on_copies(pair: Pair, copies: Ints, contigs: Sequence[Contig]) -> Flags:
    sizes = [len(contigs[own.contig].sequence) * contigs[own.contig].circular for own in pair[:2]]
    return _touching(copies, pair.one, sizes[0]) | _touching(copies, pair.other, sizes[1])


def _is_same(pair: Pair, copies: Ints, contigs: Sequence[Contig]) -> Flags:
    return np.asarray(_on_copies(pair, copies, contigs).all(axis=1))
