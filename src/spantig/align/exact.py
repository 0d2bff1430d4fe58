"""Placing blocks by exact matches, which is enough for most of a good assembly."""

import numpy as np

from spantig import _core
from spantig.align.blocks import Blocks
from spantig.align.segments import (
    CONTIG,
    DIAGONAL,
    DIRECTION,
    END,
    RECORD,
    START,
    footprint,
    in_contig,
    merge,
    unwrap,
)
from spantig.align.thresholds import BASES_BESIDE_MISMATCH, MIN_CONTIG_LENGTH
from spantig.base.arrays import Flags, Ints
from spantig.formats.records import Genome
from spantig.options.checks import BLOCK_SIZE


def place_exactly(
    reference: Genome,
    assembly: Genome,
    blocks: Blocks,
    size: int,
    *,
    whole_blocks: bool,
    threads: int,
) -> tuple[Ints, Flags]:
    """The pieces of exact matches that count, and the blocks that they cover."""
    windows = np.column_stack([blocks.record, np.minimum(blocks.start, blocks.end - size)])
    matches = _find(
        reference, assembly, np.unique(windows[windows[:, 1] >= 0], axis=0), size, threads
    )
    if not whole_blocks:
        matches = np.concatenate([matches, _short_contigs(reference, assembly, size, threads)])
    parts, match = unwrap(matches, reference.lengths)
    pieces, block, part = blocks.clip(parts)
    context = (matches[:, END] - matches[:, START])[match[part]]

    # The ragged end of a match counts only where no longer match holds the whole block. That finds
    # the true place of a repeat in which a contig ends.
    block_sizes = blocks.end - blocks.start
    whole = pieces[:, END] - pieces[:, START] == block_sizes[block]
    longest_whole = np.zeros(len(block_sizes), np.int64)
    np.maximum.at(longest_whole, block[whole], context[whole])
    pieces = pieces[whole | ((context > longest_whole[block]) & (not whole_blocks))]

    # The slack is for the usual block, and shrinks with it.
    slack = 0 if whole_blocks else min(1, size / BLOCK_SIZE)
    pieces = _span_substitutions(merge(pieces), int(2 * BASES_BESIDE_MISMATCH * slack))
    parts, block, _ = blocks.clip(footprint(_grown(pieces, reference, assembly, slack)))
    placed = np.bincount(block, parts[:, END] - parts[:, START], len(block_sizes))
    return blocks.clip(pieces)[0], placed == block_sizes


def _span_substitutions(segments: Ints, max_gap: int) -> Ints:
    """Join the segments of a diagonal across the few bases that differ."""
    stretched = segments.copy()
    stretched[:, END] += max_gap
    joined = merge(stretched)
    joined[:, END] -= max_gap
    return joined


def _grown(segments: Ints, reference: Genome, assembly: Genome, slack: float) -> Ints:
    """With the bases beside them that an aligner could not place either, and so need not try."""
    low, high = in_contig(segments)
    at_contig_end = np.array([low == 0, high == assembly.lengths[segments[:, CONTIG]]])
    at_contig_end = np.where(segments[:, DIRECTION] > 0, at_contig_end, at_contig_end[::-1])
    before, after = (
        np.where(at_contig_end, MIN_CONTIG_LENGTH // 2, BASES_BESIDE_MISMATCH) * slack
    ).astype(int)
    grown = segments.copy()
    grown[:, START] = np.maximum(0, segments[:, START] - before)
    grown[:, END] = np.minimum(reference.lengths[segments[:, RECORD]], segments[:, END] + after)
    return grown


def _short_contigs(reference: Genome, assembly: Genome, size: int, threads: int) -> Ints:
    """A contig may be too short to hold a block. Those are looked for whole, in the reference."""
    lengths = assembly.lengths
    short = np.flatnonzero((lengths >= MIN_CONTIG_LENGTH) & (lengths < 2 * size))
    middles = np.column_stack([short, (lengths[short] - MIN_CONTIG_LENGTH) // 2])
    found = _find(assembly, reference, middles, MIN_CONTIG_LENGTH, threads)
    found = found[(found[:, START] == 0) & (found[:, END] == lengths[found[:, RECORD]])]
    direction = found[:, DIRECTION]
    columns = found[:, CONTIG], *in_contig(found), found[:, RECORD], -direction * found[:, DIAGONAL]
    return np.column_stack([*columns, direction])


def _find(queries: Genome, targets: Genome, windows: Ints, size: int, threads: int) -> Ints:
    if not len(windows):
        return np.empty((0, 6), np.int64)
    ours, theirs = (
        (queries.bases, queries.offsets, queries.circular),
        (targets.bases, targets.offsets),
    )
    return _core.find_exact_matches(*ours, *theirs, windows, size, threads)
