"""The places at which an assembly loses most of its PDR."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.align.blocks import cut_blocks
from spantig.align.segments import CONTIG, DIAGONAL, DIRECTION, END, RECORD, START, in_contig
from spantig.base.arrays import Floats, Ints
from spantig.evaluate.anchors import find_anchors
from spantig.evaluate.gaps import explained_by_gaps
from spantig.evaluate.pdr import Pdr, circles
from spantig.evaluate.thresholds import (
    MAX_INDEL_SHIFT,
    MAX_LISTED_LOSSES,
    REPEAT_KMER,
    REPEAT_KMER_STEP,
)
from spantig.formats.records import Genome

MISJOINS = "inversion", "relocation", "translocation"
_KMER_OFFSETS = np.arange(-2 * REPEAT_KMER, REPEAT_KMER + 1, REPEAT_KMER_STEP)


class Loss(NamedTuple):
    """A place has two sides. Missing sequence lies between them, and has no contig."""

    kind: str
    cost: float
    repeat: bool
    record: str
    position: int
    contig: str | None
    contig_position: int | None
    next_record: str
    next_position: int
    next_contig: str | None
    next_contig_position: int | None


class Difference(NamedTuple):
    """A loss at which the assembly says something other than the reference, as a break does not."""

    kind: str
    cost: float
    record: str
    position: int
    contig: str | None
    contig_position: int | None
    next_record: str
    next_position: int
    next_contig: str | None
    next_contig_position: int | None


class _Side(NamedTuple):
    record: int
    position: int
    contig: int | None = None
    contig_position: int | None = None


class _Found(NamedTuple):
    kind: str
    pairs: float
    sides: tuple[_Side, _Side]


def list_losses(
    reference: Genome, assembly: Genome, segments: Ints, score: Pdr, threads: int
) -> tuple[list[Loss], list[Difference]]:
    """The costliest breaks, misjoins and missing stretches; and all differences, in that order."""
    found = list(_missing(reference, segments, score))
    if len(anchors := find_anchors(segments)):
        found += [*_breaks(reference, anchors), *_misjoins(reference, assembly, anchors, threads)]
    found.sort(key=lambda one: -one.pairs)
    sides = [side for one in found[:MAX_LISTED_LOSSES] for side in one.sides]
    repeated = _in_repeats(reference, sides, threads)

    def named(side: _Side) -> tuple[str, int, str | None, int | None]:
        contig = None if side.contig is None else assembly.names[side.contig]
        return reference.names[side.record], side.position, contig, side.contig_position

    places = [
        Difference(kind, pairs / score.reference_length**2, *named(one), *named(other))
        for kind, pairs, (one, other) in found
    ]
    losses = [
        Loss(**place._asdict(), repeat=any(repeated[2 * row : 2 * row + 2]))
        for row, place in enumerate(places[:MAX_LISTED_LOSSES])
    ]
    return losses, list(filter(is_difference, places))


def is_difference(place: Difference) -> bool:
    if place.kind == "missing":
        return place.next_position - place.position > MAX_INDEL_SHIFT
    return place.kind != "break"


def _missing(reference: Genome, segments: Ints, score: Pdr) -> Iterator[_Found]:
    """Each missing base has an equal share of that loss."""
    called = cut_blocks(reference, int(reference.lengths.max()))
    origins = reference.offsets + np.arange(len(reference.offsets))  # a step apart
    ends = [
        origins[called.record] + [called.start, called.end],
        origins[segments[:, RECORD]] + segments[:, [END, START]].T,
    ]
    points, rank = np.unique(np.concatenate(ends, axis=1), return_inverse=True)
    rises, falls = (np.bincount(ranks, minlength=len(points)) for ranks in rank.reshape(2, -1))
    unaligned = np.cumsum(rises - falls) > 0
    starts, stops = points[np.flatnonzero(np.diff(unaligned, prepend=False))].reshape(-1, 2).T
    pairs = (stops - starts) * float(score.reference_length + score.aligned_length)
    for row in np.union1d(_costliest(pairs), np.flatnonzero(stops - starts > MAX_INDEL_SHIFT)):
        record = int(np.searchsorted(origins, starts[row], side="right")) - 1
        start, stop = (int(bounds[row] - origins[record]) for bounds in (starts, stops))
        yield _Found("missing", float(pairs[row]), (_Side(record, start), _Side(record, stop)))


def _breaks(reference: Genome, anchors: Ints) -> Iterator[_Found]:
    """Where a record continues in another contig. The cost is what joining the two would gain."""
    anchors = anchors[np.lexsort((anchors[:, START], anchors[:, RECORD]))]
    _, part = np.unique(anchors[:, [RECORD, CONTIG]], axis=0, return_inverse=True)
    held = np.bincount(part.ravel(), anchors[:, END] - anchors[:, START])[part.ravel()]
    record, following = anchors[:, RECORD], np.arange(1, len(anchors) + 1)
    last = np.append(record[1:] != record[:-1], True)
    following[last] = np.searchsorted(record, record[last])
    separated = (anchors[:, CONTIG] != anchors[following, CONTIG]) & (
        ~last | reference.circular[record]
    )
    pairs = 2 * held * held[following] * separated
    for row in _costliest(pairs):
        yield _Found(
            "break",
            float(pairs[row]),
            (_side(anchors[row], END), _side(anchors[following[row]], START)),
        )


def _misjoins(reference: Genome, assembly: Genome, anchors: Ints, threads: int) -> Iterator[_Found]:
    """Where a contig leaves one diagonal of the dot plot for another."""
    anchors = anchors[np.lexsort((in_contig(anchors)[0], anchors[:, CONTIG]))]
    circle, direction = circles(reference)[anchors[:, RECORD]], anchors[:, DIRECTION]
    shift = np.diff(anchors[:, DIAGONAL], prepend=anchors[0, DIAGONAL])
    turns = np.round(shift / np.maximum(circle, 1)).astype(np.int64) * (circle > 0)
    new_diagonal = np.append(
        True, np.diff(anchors[:, [RECORD, CONTIG, DIRECTION]], axis=0).any(axis=1)
    )
    heads = np.flatnonzero(new_diagonal | (np.abs(shift - turns * circle) > MAX_INDEL_SHIFT))
    tails = np.append(heads[1:], len(anchors)) - 1

    # A chain of anchors that crosses the origin of a circle runs on past its end.
    laps = np.cumsum(turns * direction)
    laps -= np.repeat(laps[heads], tails - heads + 1)
    chains = anchors[heads]
    chains[:, START] = np.minimum.reduceat(anchors[:, START] + laps * circle, heads)
    chains[:, END] = np.maximum.reduceat(anchors[:, END] + laps * circle, heads)
    shares = _core.share_misjoin_losses(chains, circles(reference), circles(assembly), threads)

    rows = np.flatnonzero((shares[:-1] >= 1) & (np.diff(chains[:, CONTIG]) == 0))
    if not len(rows):
        return
    extra = (shift - turns * circle)[heads[rows + 1]]
    gaps = explained_by_gaps(reference, assembly, anchors, tails[rows], extra)
    for row, is_ours, is_theirs in zip(rows, *gaps, strict=True):
        one, other = anchors[tails[row]], anchors[heads[row + 1]]
        kind = "gap" if is_ours else "reference_gap" if is_theirs else "relocation"
        kind = "inversion" if one[DIRECTION] != other[DIRECTION] else kind
        sides = (
            _side(one, END if one[DIRECTION] > 0 else START),
            _side(other, START if other[DIRECTION] > 0 else END),
        )
        yield _Found(
            "translocation" if one[RECORD] != other[RECORD] else kind, float(shares[row]), sides
        )


def _costliest(pairs: Floats) -> Ints:
    rows = np.argsort(-pairs, kind="stable")[:MAX_LISTED_LOSSES]
    return rows[pairs[rows] >= 1]


def _side(segment: Ints, which_end: int) -> _Side:
    at = segment[DIAGONAL] + segment[DIRECTION] * segment[which_end]
    return _Side(*map(int, (segment[RECORD], segment[which_end], segment[CONTIG], at)))


def _in_repeats(reference: Genome, sides: list[_Side], threads: int) -> list[bool]:
    """Whether a stretch at or beside each position occurs again in the reference."""
    starts, owners = [], []
    for number, side in enumerate(sides):
        low, high = reference.offsets[side.record : side.record + 2]
        for start in (low + side.position + _KMER_OFFSETS).tolist():
            if (
                low <= start <= high - REPEAT_KMER
                and ord("N") not in reference.bases[start : start + REPEAT_KMER]
            ):
                starts.append(start)
                owners.append(number)
    if not starts:
        return [False] * len(sides)
    counts = _core.count_windows(reference.bases, np.array(starts), REPEAT_KMER, threads)
    return [bool(repeated) for repeated in np.bincount(owners, counts > 1, len(sides))]
