"""Tables of segments: stretches of the reference aligned to a contig without gaps.

The boundary before base x of the record falls at DIAGONAL + DIRECTION * x of the contig, so a
segment is trimmed by changing START or END alone.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from spantig.align.thresholds import MAX_INDEL_OVERLAP
from spantig.base.arrays import Ints
from spantig.formats.paf import PafRecord
from spantig.formats.records import Genome

RECORD, START, END, CONTIG, DIAGONAL, DIRECTION = range(6)


def as_table(rows: Iterable[Iterable[int]]) -> Ints:
    return np.array(list(rows), np.int64).reshape(-1, 6)


def unwrap(segments: Ints, record_lengths: Ints) -> tuple[Ints, Ints]:
    """Cut segments that run across the origin of a circle: the parts, and the segment of each."""
    laps = []
    for lap in (-1, 0, 1):
        part, length = segments.copy(), record_lengths[segments[:, RECORD]]
        part[:, [START, END]] = np.clip(part[:, [START, END]].T - lap * length, 0, length).T
        part[:, DIAGONAL] += lap * length * part[:, DIRECTION]
        laps.append(part)
    parts = np.concatenate(laps)
    kept = np.flatnonzero(parts[:, START] < parts[:, END])
    return parts[kept], kept % max(1, len(segments))


def merge(segments: Ints) -> Ints:
    """Join segments that touch on one diagonal, drop empty ones, and sort along the reference."""
    key = [RECORD, CONTIG, DIAGONAL, DIRECTION]
    segments = segments[segments[:, START] < segments[:, END]]
    if not len(segments):
        return segments
    segments = segments[np.lexsort(segments[:, [START, *key]].T)]
    new_diagonal = np.append(True, (np.diff(segments[:, key], axis=0) != 0).any(axis=1))
    # Spacing the diagonals out lets one running maximum serve them all.
    spacing = np.cumsum(new_diagonal) * (segments[:, END].max() + 1)
    reached = np.maximum.accumulate(segments[:, END] + spacing) - spacing
    firsts = np.flatnonzero(new_diagonal | np.append(True, segments[1:, START] > reached[:-1]))
    merged = segments[firsts]
    merged[:, END] = np.maximum.reduceat(segments[:, END], firsts)
    return merged[np.lexsort(merged[:, ::-1].T)]


def footprint(segments: Ints) -> Ints:
    """The stretches of the reference that have any place, each once."""
    unplaced = segments.copy()
    unplaced[:, CONTIG:] = 0
    return merge(unplaced)


def trim_at_indels(segments: Ints) -> Ints:
    """An indel in a homopolymer has several places, so the matches beside it overlap."""
    key = [RECORD, CONTIG, DIRECTION]
    segments = segments[np.lexsort(segments[:, [START, *key]].T)]
    one, following = segments[:-1], segments[1:]
    overlap, shift = one[:, END] - following[:, START], one[:, DIAGONAL] - following[:, DIAGONAL]
    slight = (overlap > 0) & (np.maximum(overlap, np.abs(shift)) <= MAX_INDEL_OVERLAP)
    following[:, START] += overlap * (slight & (one[:, key] == following[:, key]).all(axis=1))
    return merge(segments)


def straighten(segments: Ints, max_offset: int) -> Ints:
    """Move a segment to the diagonal of the one that it follows, if it is off by little."""
    straight = segments.copy()
    ending_at: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    for row, (record, start, end, contig, diagonal, direction) in enumerate(segments.tolist()):
        before = ending_at.get((record, contig, direction, start), [])
        offset, taken = min(
            ((abs(diagonal - previous), first) for previous, first in before), default=(0, diagonal)
        )
        straight[row, DIAGONAL] = taken = taken if offset <= max_offset else diagonal
        ending_at.setdefault((record, contig, direction, end), []).append((diagonal, taken))
    return straight


def in_contig(segments: Ints) -> tuple[Ints, Ints]:
    """Where each segment starts and ends in its contig."""
    ends = segments[:, DIAGONAL] + segments[:, DIRECTION] * segments[:, [START, END]].T
    return ends.min(axis=0), ends.max(axis=0)


def to_paf(segments: Ints, reference: Genome, assembly: Genome) -> Iterator[PafRecord]:
    """One gapless line a segment, with the reference as the query."""
    record_lengths, contig_lengths = reference.lengths.tolist(), assembly.lengths.tolist()
    for record, start, end, contig, diagonal, direction in segments.tolist():
        low, high = sorted((diagonal + direction * start, diagonal + direction * end))
        size = end - start
        yield PafRecord(
            *(reference.names[record], record_lengths[record], start, end),
            "+" if direction > 0 else "-",
            *(assembly.names[contig], contig_lengths[contig], low, high, size, size),
            primary=True,
            cigar=f"{size}M",
        )
