"""Where each part of a reference lies in an assembly.

Most blocks match exactly, and the core places those. minimap2 aligns the rest. A block may have
several places, if they are equally good, and a block that aligns in part keeps that part.
"""

import logging
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from spantig import _core
from spantig.align import minimap2
from spantig.align.blocks import Blocks, cut_blocks
from spantig.align.segments import CONTIG, END, START, as_table, merge, unwrap
from spantig.arrays import Flags, Ints
from spantig.formats.paf import PafRecord
from spantig.formats.sequences import Genome

logger = logging.getLogger(__name__)

BLOCK_SIZE = 1000
# Aligning a block with its flanks keeps a mismatch near its end from being clipped.
_FLANK = 100
# Each indel that is followed adds a segment, and the score visits all pairs of them. So in a block
# with more than a few, the short ones are left to shift the next block.
_FEW_INDELS = 2
_LONG_INDEL = 20


def place_reference(reference: Genome, assembly: Genome, threads: int) -> Ints:
    """A table of segments. Those that overlap in the reference are alternatives."""
    size = min(BLOCK_SIZE, int(reference.lengths.max()))
    blocks = cut_blocks(reference, size)
    logger.info("Placing %d blocks", len(blocks.start))
    exact, covered = _place_exactly(reference, assembly, blocks, size, threads)
    rest = np.flatnonzero(~covered)
    if not len(rest):
        return merge(exact)
    logger.info("Aligning %d blocks that have no exact match", len(rest))
    return merge(
        np.concatenate([exact, _place_inexactly(reference, assembly, blocks, rest, threads)])
    )


def _place_exactly(
    reference: Genome, assembly: Genome, blocks: Blocks, size: int, threads: int
) -> tuple[Ints, Flags]:
    """The pieces of exact matches that count, and the blocks that they cover."""
    windows = np.column_stack([blocks.record, np.minimum(blocks.start, blocks.end - size)])
    windows = np.unique(windows[windows[:, 1] >= 0], axis=0)
    matches = _core.find_exact_matches(
        reference.bases,
        reference.offsets,
        reference.circular,
        assembly.bases,
        assembly.offsets,
        windows,
        size,
        threads,
    )
    parts, match = unwrap(matches, reference.lengths)
    pieces, block, part = blocks.clip(parts)
    context = (matches[:, END] - matches[:, START])[match[part]]

    # The ragged end of a match counts only where no longer match holds the whole block. That finds
    # the true place of a repeat in which a contig ends.
    block_sizes = blocks.end - blocks.start
    whole = pieces[:, END] - pieces[:, START] == block_sizes[block]
    longest_whole = np.zeros(len(block_sizes), np.int64)
    np.maximum.at(longest_whole, block[whole], context[whole])
    pieces = pieces[whole | (context > longest_whole[block])]

    footprint = pieces.copy()
    footprint[:, CONTIG:] = 0
    parts, block, _ = blocks.clip(merge(footprint))
    placed = np.bincount(block, parts[:, END] - parts[:, START], len(block_sizes))
    return pieces, placed == block_sizes


def _place_inexactly(
    reference: Genome, assembly: Genome, blocks: Blocks, chosen: Ints, threads: int
) -> Ints:
    queries, origins = [], []
    for block in chosen:
        record = blocks.record[block]
        bases = reference.bases[reference.offsets[record] : reference.offsets[record + 1]]
        room = min(_FLANK, len(bases)) * reference.circular[record]
        low = max(-room, blocks.start[block] - _FLANK)
        high = min(len(bases) + room, blocks.end[block] + _FLANK)
        queries.append(bases[np.arange(low, high) % len(bases)].tobytes())
        origins.append((int(record), int(low)))

    segments, aligned_for = [], []
    hits = minimap2.align(queries, assembly, threads)
    for query, group in groupby(hits, key=lambda hit: int(hit.query)):
        record, low = origins[query]
        for hit in _best_hits(list(group)):
            direction = 1 if hit.strand == "+" else -1
            for first, last, diagonal in _gapless_parts(hit, low, direction):
                segments.append((record, first, last, int(hit.target), diagonal, direction))
                aligned_for.append(chosen[query])
    parts, segment = unwrap(as_table(segments), reference.lengths)
    pieces, block, part = blocks.clip(parts)
    own: Flags = block == np.array(aligned_for, np.int64)[segment[part]]
    return pieces[own]


def _best_hits(hits: list[PafRecord]) -> list[PafRecord]:
    """The best alignment of each part of a query, and any that tie with it."""

    def score(hit: PafRecord) -> int:
        return 3 * hit.matches - 2 * hit.columns

    def ties(hit: PafRecord) -> bool:
        return all(
            score(hit) >= score(best)
            for best in hits
            if best.primary
            and best.query_start < hit.query_end
            and hit.query_start < best.query_end
        )

    return [hit for hit in hits if hit.primary or ties(hit)]


def _gapless_parts(hit: PafRecord, origin: int, direction: int) -> Iterator[tuple[int, int, int]]:
    """Each part's start and end in the reference, and its diagonal."""
    steps = hit.steps()[::direction]
    follow_all = sum(step != "M" for _, step in steps) <= _FEW_INDELS
    x = first = origin + hit.query_start
    y = hit.target_start if direction > 0 else hit.target_end
    diagonal = y - direction * x
    for length, step in [*steps, (0, "end")]:
        ends_part = step != "M" and (follow_all or length >= _LONG_INDEL or step == "end")
        if ends_part:
            # Skipped indels must not carry the part beyond the contig.
            room = hit.target_length - diagonal if direction > 0 else diagonal
            yield first, min(x, room), diagonal
        x += length * (step != "D")
        y += length * (step != "I") * direction
        if ends_part:
            first, diagonal = x, y - direction * x
