"""Long reads that lie inside a repeat, shared with the copies that are short of reads.

Each was mapped to the copy that it fits best. So a copy with an error loses the very reads that
would correct it.
"""

from dataclasses import replace

import numpy as np

from spantig.align.blocks import spread
from spantig.base.arrays import Flags, Ints
from spantig.check.mapping import Mapping
from spantig.formats.records import Reads, Sequences
from spantig.polish.pair_mapping import map_pairs
from spantig.polish.thresholds import (
    MAX_BASES_REDONE,
    MAX_SHARED_PIECES,
    MIN_COPY_DEPTH,
    PIECE,
    PIECE_MARGIN,
)
from spantig.sample.recruiting import recruit
from spantig.tiles.thresholds import VERY_NOISY_RATE


def with_shared_reads(long: Mapping, threads: int) -> Mapping:
    """Pieces of those reads are mapped as short reads are, to each place that they fit."""
    own = long.alignments
    is_short = _depths(long) < MIN_COPY_DEPTH
    tied = _near(long, np.flatnonzero(own.tied), is_short, threads)
    counts = (own.read_end - own.read_start)[tied] // PIECE
    if not counts.sum():
        return long
    owner, step = spread(counts)
    rows = tied[owner]
    starts = own.read_start[rows] + PIECE * step
    taken = np.arange(len(rows))[:: len(rows) // MAX_SHARED_PIECES + 1]
    rows, starts = rows[taken], starts[taken]
    fetch, places = (
        long.reads.core.bases,
        zip(own.read[rows].tolist(), starts.tolist(), strict=True),
    )
    bases = b"".join(fetch(read, start, start + PIECE) for read, start in places)
    # Each has an empty mate.
    offsets = PIECE * ((np.arange(2 * len(rows) + 1) + 1) // 2)
    pieces = Sequences(np.frombuffer(bases, np.uint8), offsets)
    found = map_pairs(long.contigs, long.circular, pieces, threads, PIECE_MARGIN).mapping.alignments

    source, offset = rows[found.read // 2], starts[found.read // 2]
    middle = (found.start + found.end) // 2
    along = (middle - own.start[source]) % long.contigs.lengths[found.contig]
    is_own = (found.contig == own.contig[source]) & (along < (own.end - own.start)[source])
    shared = replace(
        found,
        read=own.read[source],
        read_start=found.read_start + offset,
        read_end=found.read_end + offset,
        tied=np.ones_like(source),
    ).where(~is_own & is_short[_bins(long, found.contig, middle)])
    return replace(long, alignments=own.followed_by(shared))


def _near(long: Mapping, rows: Ints, is_short: Flags, threads: int) -> Ints:
    """Of these alignments, those whose reads may fit one of these bins. Usually none do."""
    bases = long.contigs.bases
    starts = PIECE * np.flatnonzero(is_short[: len(bases) // PIECE])
    if not (len(rows) and len(starts)):
        return rows[:0]
    if len(bases) <= MAX_BASES_REDONE or len(starts) > MAX_SHARED_PIECES:
        return rows
    baits = [
        bases[max(0, start - PIECE) : start + 2 * PIECE].tobytes() for start in starts.tolist()
    ]
    reads = Reads(long.reads.core, ()).take(long.alignments.read[rows])
    return rows[np.unique(np.concatenate(recruit(reads, baits, VERY_NOISY_RATE, threads)))]


def _bins(long: Mapping, contigs: Ints, positions: Ints) -> Ints:
    return (long.contigs.offsets[contigs] + positions % long.contigs.lengths[contigs]) // PIECE


def _depths(long: Mapping) -> Ints:
    own, offsets = long.alignments, long.contigs.offsets
    steps = np.zeros(offsets[-1] // PIECE + 2, np.int64)
    laps = (own.end - 1) // long.contigs.lengths[own.contig]
    for bins, step in (
        (_bins(long, own.contig, own.start), 1),
        (_bins(long, own.contig, own.end - 1) + 1, -1),
        (offsets[own.contig] // PIECE, laps),
        ((offsets[own.contig + 1] - 1) // PIECE + 1, -laps),
    ):
        np.add.at(steps, bins, step)
    return np.cumsum(steps)
