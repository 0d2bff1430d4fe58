"""Placing blocks by alignment: in the core if they differ little, or else with an aligner."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

import numpy as np

from spantig import _core
from spantig.align.blocks import Blocks, spread
from spantig.align.programs import Aligner
from spantig.align.segments import CONTIG, DIAGONAL, DIRECTION, END, START, as_table, unwrap
from spantig.align.thresholds import (
    BLOCK_FLANK,
    COLUMN_COST,
    LONG_INDEL,
    MATCH_SCORE,
    MAX_FOLLOWED_INDELS,
    MAX_NARROWING_BASES,
)
from spantig.base.arrays import Flags, Ints
from spantig.formats.fasta import write_fasta
from spantig.formats.paf import PafRecord
from spantig.formats.records import Genome

# The columns of a table of gapless parts. Those of one alignment are together and in order.
BLOCK, IS_FIRST, SEGMENT = 0, 1, slice(2, None)
# The aligners' coordinates have 32 bits, so they get a longer contig in overlapping sections.
_MAX_TARGET_LENGTH = 1 << 30


def align_closely(reference: Genome, assembly: Genome, blocks: Blocks, threads: int) -> Ints:
    """The gapless parts of the blocks that have few and scattered edits."""
    lows, highs = blocks.flanked(reference, BLOCK_FLANK)
    table = np.column_stack([blocks.record, lows, blocks.start, blocks.end, highs])
    return _core.find_close_matches(
        reference.bases, reference.offsets, assembly.bases, assembly.offsets, table, threads
    )


def align_with(
    aligner: Aligner,
    reference: Genome,
    assembly: Genome,
    blocks: Blocks,
    scratch: Path,
    *,
    flank: int,
    narrow: bool,
    threads: int,
) -> Ints:
    """The gapless parts of each block's best alignments.

    With `narrow`, the aligner gets only the sections of the assembly that minimap2 could align to.
    """
    lows, highs = (ends.tolist() for ends in blocks.flanked(reference, flank))
    records = blocks.record.tolist()
    texts = [_cut(reference, *place) for place in zip(records, lows, highs, strict=True)]
    if narrow and sum(map(len, texts)) <= min(MAX_NARROWING_BASES, len(assembly.bases)):
        likely = _core.find_likely_targets(
            b"N".join(texts), assembly.bases, assembly.offsets, threads
        ).tolist()
    else:
        likely = [(contig, 0, length) for contig, length in enumerate(assembly.lengths.tolist())]
    reach = _MAX_TARGET_LENGTH + 2 * max(map(len, texts))
    sections = [
        (contig, start, min(end, start + reach))
        for contig, first, end in likely
        for start in range(first, end, _MAX_TARGET_LENGTH)
    ]
    if not sections:
        return np.empty((0, 8), np.int64)
    queries, targets = scratch / "blocks.fasta", scratch / "contigs.fasta"
    _write_numbered(queries, texts)
    _write_numbered(targets, (_cut(assembly, *section) for section in sections))

    parts = []
    for block, hits in groupby(aligner(queries, targets, threads), key=lambda hit: int(hit.query)):
        for hit in _best_hits(list(hits)):
            direction = 1 if hit.strand == "+" else -1
            contig, shift, _ = sections[int(hit.target)]
            for n, (start, end, diagonal) in enumerate(_gapless_parts(hit, lows[block], direction)):
                segment = records[block], start, end, contig, diagonal + shift, direction
                parts.append((block, n == 0, *segment))
    return np.array(parts, np.int64).reshape(-1, 8)


def pieces_of(
    parts: Ints, reference: Genome, assembly: Genome, blocks: Blocks, *, whole_blocks: bool
) -> Ints:
    """The segments that the gapless parts of alignments give their own blocks."""
    if not len(parts):
        return as_table([])
    alignment, segments = np.cumsum(parts[:, IS_FIRST]) - 1, parts[:, SEGMENT]
    firsts = np.flatnonzero(parts[:, IS_FIRST])
    block, lasts = parts[firsts, BLOCK], np.append(firsts[1:], len(parts)) - 1
    spans_block = (segments[firsts, START] <= blocks.start[block]) & (
        segments[lasts, END] >= blocks.end[block]
    )
    followed = (lasts - firsts <= MAX_FOLLOWED_INDELS)[alignment]
    followed[1:] |= np.abs(np.diff(segments[:, DIAGONAL])) >= LONG_INDEL
    followed[firsts] = True
    ends = segments[np.append(followed[1:], True), END]
    alignment, segments = alignment[followed], segments[followed]
    # Skipped indels must not carry a segment beyond its contig.
    beyond = assembly.lengths[segments[:, CONTIG]] - segments[:, DIAGONAL]
    room = np.where(segments[:, DIRECTION] > 0, beyond, segments[:, DIAGONAL])
    segments[:, END] = np.minimum(ends, room)
    if whole_blocks:
        in_block = segments[:, END] > blocks.start[block[alignment]]
        in_block |= np.diff(alignment, append=-1) != 0
        first_in_block = np.flatnonzero(in_block)[np.diff(alignment[in_block], prepend=-1) > 0]
        chosen = first_in_block[spans_block]
        alignment, segments = alignment[chosen], segments[chosen]
        segments[:, START] = blocks.start[block[alignment]]
        segments[:, END] = blocks.end[block[alignment]]
    unwrapped, segment = unwrap(segments, reference.lengths)
    pieces, owner, part = blocks.clip(unwrapped)
    in_own_block: Flags = owner == block[alignment[segment[part]]]
    return pieces[in_own_block]


def not_aligned_again(exact: Ints, aligned: Ints, blocks: Blocks) -> Ints:
    """The exact pieces, but for those that would shadow an alignment with a shifted place."""
    _, block, piece = blocks.clip(exact)
    aligned, owner, _ = blocks.clip(aligned)
    order = np.argsort(owner, kind="stable")
    first, after = (np.searchsorted(owner[order], block, side) for side in ("left", "right"))
    pair, step = spread(after - first)
    ours, theirs = exact[piece[pair]], aligned[order[first[pair] + step]]
    same = (ours[:, [CONTIG, DIRECTION]] == theirs[:, [CONTIG, DIRECTION]]).all(axis=1)
    same &= np.abs(ours[:, DIAGONAL] - theirs[:, DIAGONAL]) < LONG_INDEL
    return np.delete(exact, piece[pair[same]], axis=0)


def _cut(reference: Genome, record: int, low: int, high: int) -> bytes:
    bases = reference.bases[reference.offsets[record] : reference.offsets[record + 1]]
    inside = low >= 0 and high <= len(bases)
    return (bases[low:high] if inside else bases[np.arange(low, high) % len(bases)]).tobytes()


def _write_numbered(path: Path, sequences: Iterable[bytes]) -> None:
    write_fasta(path, ((str(number), text) for number, text in enumerate(sequences)), width=None)


def _best_hits(hits: list[PafRecord]) -> list[PafRecord]:
    """The best alignment of each part of a query, and any that tie with it."""

    def score(hit: PafRecord) -> int:
        return MATCH_SCORE * hit.matches - COLUMN_COST * hit.columns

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
    x = first = origin + hit.query_start
    y = hit.target_start if direction > 0 else hit.target_end
    for length, step in hit.steps()[::direction]:
        if step != "M":
            yield first, x, y - direction * x
        x += length * (step != "D")
        y += length * (step != "I") * direction
        first = first if step == "M" else x
    yield first, x, y - direction * x
