"""The repeats of an assembly: pairs of copies, and tandem arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.assemble.contigs import Contig
from spantig.audit.thresholds import (
    COPY_SEED,
    COPY_SEED_SPACING,
    MAX_COPY_DIVERGENCE,
    MAX_COPY_DROP,
    MAX_UNIT_GAP,
    SEEDS_IN_REPEAT,
)
from spantig.formats.records import Sequences
from spantig.tiles.settings import Tolerance


class Stretch(NamedTuple):
    """On a circle, `end` may run on past the origin."""

    contig: int
    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start


class Pair(NamedTuple):
    one: Stretch
    other: Stretch
    reverse: bool


class Array(NamedTuple):
    stretch: Stretch
    period: int


@dataclass(frozen=True)
class Repeats:
    pairs: list[Pair]  # but for those of two units of one array
    arrays: list[Array]


def find_pairs(
    contigs: Sequence[Contig], min_length: int, *, exact: bool = False, as_linear: bool = False
) -> list[Pair]:
    packed = Sequences.of([contig.sequence for contig in contigs])
    shapes = np.array([contig.circular and not as_linear for contig in contigs])
    k = min(COPY_SEED, min_length)
    spacing = int(np.clip((min_length - k) // SEEDS_IN_REPEAT, 1, COPY_SEED_SPACING))
    tolerance = Tolerance(0, 0, 0) if exact else Tolerance(MAX_COPY_DIVERGENCE, MAX_COPY_DROP, 0)
    rows = _core.find_copies(
        packed.bases, packed.offsets, shapes, k, spacing, min_length, tolerance
    )
    pairs = (sorted([Stretch(*row[:3]), Stretch(*row[3:6])]) + row[6:] for row in rows.tolist())
    return sorted({Pair(one, other, bool(reverse)) for one, other, reverse in pairs})


def find_repeats(contigs: Sequence[Contig], min_length: int, *, exact: bool = False) -> Repeats:
    apart, tandem = [], []
    for pair in find_pairs(contigs, min_length, exact=exact):
        array = _as_array(pair, contigs[pair.one.contig], 0 if exact else MAX_UNIT_GAP)
        tandem += [array] if array else []
        apart += [] if array else [pair]
    arrays = [
        Array(whole, min(tandem[n].period for n in members))
        for whole, members in merge([array.stretch for array in tandem], contigs)
    ]
    by_contig = {
        n: [a.stretch for a in arrays if a.stretch.contig == n] for n in range(len(contigs))
    }

    def is_within_array(pair: Pair) -> bool:
        contig = contigs[pair.one.contig]
        return not pair.reverse and any(
            holds(own, pair.one, contig) and holds(own, pair.other, contig)
            for own in by_contig[pair.one.contig]
        )

    return Repeats([pair for pair in apart if not is_within_array(pair)], arrays)


def _as_array(pair: Pair, contig: Contig, max_gap: int) -> Array | None:
    one, other, size = pair.one, pair.other, len(contig.sequence)
    if pair.reverse or one.contig != other.contig:
        return None
    if other.start <= one.end + max_gap:
        return Array(one._replace(end=other.end), other.start - one.start)
    if contig.circular and one.start + size <= other.end + max_gap:
        return Array(other._replace(end=one.end + size), one.start + size - other.start)
    return None


def holds(outer: Stretch, inner: Stretch, contig: Contig, slack: int = 0) -> bool:
    """`contig` is that of the inner one."""
    before = inner.start - outer.start + slack
    before = before % len(contig.sequence) if contig.circular else before
    return outer.contig == inner.contig and 0 <= before <= outer.length - inner.length + 2 * slack


def merge(
    stretches: Sequence[Stretch], contigs: Sequence[Contig], gap: int = 0
) -> list[tuple[Stretch, list[int]]]:
    """The unions of those that touch, each with the numbers of its members."""
    found: list[tuple[Stretch, list[int]]] = []
    for number in sorted(range(len(stretches)), key=stretches.__getitem__):
        own = stretches[number]
        if found and found[-1][0].contig == own.contig and own.start <= found[-1][0].end + gap:
            last, members = found[-1]
            found[-1] = last._replace(end=max(last.end, own.end)), members
            members.append(number)
        else:
            found.append((own, [number]))
    return list(_round_origins(found, contigs, gap))


def _round_origins(
    unions: list[tuple[Stretch, list[int]]], contigs: Sequence[Contig], gap: int
) -> Iterable[tuple[Stretch, list[int]]]:
    """The last union of a circle takes in those at its start that it reaches."""
    lasts = {whole.contig: number for number, (whole, _) in enumerate(unions)}
    for number, (whole, members) in enumerate(unions):
        contig, (last, others) = contigs[whole.contig], unions[lasts[whole.contig]]
        size = len(contig.sequence)
        if (
            contig.circular
            and number < lasts[whole.contig]
            and whole.start + size <= last.end + gap
        ):
            grown = last._replace(end=max(last.end, whole.end + size))
            unions[lasts[whole.contig]] = grown, others + members
        else:
            yield whole, members


def covered(stretches: Sequence[Stretch], within: Stretch, contigs: Sequence[Contig]) -> int:
    """The bases of one stretch that lie in some others. None may run on past an origin."""
    return sum(
        max(0, min(whole.end, within.end) - max(whole.start, within.start))
        for whole, _ in merge([own for own in stretches if own.contig == within.contig], contigs)
    )
