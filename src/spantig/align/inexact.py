"""Placing blocks with an aligner."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

import numpy as np

from spantig.align.blocks import Blocks
from spantig.align.programs import Aligner
from spantig.align.segments import as_table, unwrap
from spantig.align.thresholds import COLUMN_COST, LONG_INDEL, MATCH_SCORE, MAX_FOLLOWED_INDELS
from spantig.base.arrays import Flags, Ints
from spantig.formats.fasta import write_fasta
from spantig.formats.paf import PafRecord
from spantig.formats.sequences import Genome

# The aligners' coordinates have 32 bits, so they get a longer contig in overlapping sections.
_MAX_TARGET_LENGTH = 1 << 30


def place_inexactly(
    reference: Genome,
    assembly: Genome,
    blocks: Blocks,
    aligner: Aligner,
    scratch: Path,
    *,
    flank: int,
    whole_blocks: bool,
    threads: int,
) -> Ints:
    lengths = reference.lengths[blocks.record]
    room = np.minimum(flank, lengths) * reference.circular[blocks.record]
    lows = np.maximum(-room, blocks.start - flank).tolist()
    highs = np.minimum(lengths + room, blocks.end + flank).tolist()
    records, starts, ends = blocks.record.tolist(), blocks.start.tolist(), blocks.end.tolist()
    queries, targets = scratch / "blocks.fasta", scratch / "contigs.fasta"
    _write_numbered(
        queries, (_cut(reference, *place) for place in zip(records, lows, highs, strict=True))
    )
    sections = [
        (contig, start)
        for contig, length in enumerate(assembly.lengths.tolist())
        for start in range(0, length, _MAX_TARGET_LENGTH)
    ]
    reach = _MAX_TARGET_LENGTH + 2 * int((blocks.end - blocks.start).max() + flank)
    _write_numbered(targets, (_section(assembly, *section, reach) for section in sections))

    segments, aligned_for = [], []
    for block, hits in groupby(aligner(queries, targets, threads), key=lambda hit: int(hit.query)):
        for hit in _best_hits(list(hits)):
            direction = 1 if hit.strand == "+" else -1
            parts = list(_gapless_parts(hit, lows[block], direction))
            if whole_blocks:
                if (
                    hit.query_start > starts[block] - lows[block]
                    or hit.query_end < ends[block] - lows[block]
                ):
                    continue
                diagonal = next((part for part in parts if part[1] > starts[block]), parts[-1])[2]
                parts = [(starts[block], ends[block], diagonal)]
            contig, shift = sections[int(hit.target)]
            for first, last, diagonal in parts:
                segments.append((records[block], first, last, contig, diagonal + shift, direction))
                aligned_for.append(block)
    unwrapped, segment = unwrap(as_table(segments), reference.lengths)
    pieces, owner, part = blocks.clip(unwrapped)
    in_block: Flags = owner == np.array(aligned_for, np.int64)[segment[part]]
    return pieces[in_block]


def _cut(reference: Genome, record: int, low: int, high: int) -> bytes:
    bases = reference.bases[reference.offsets[record] : reference.offsets[record + 1]]
    inside = low >= 0 and high <= len(bases)
    return (bases[low:high] if inside else bases[np.arange(low, high) % len(bases)]).tobytes()


def _section(assembly: Genome, contig: int, start: int, length: int) -> bytes:
    first, last = assembly.offsets[contig : contig + 2]
    return assembly.bases[first:last][start : start + length].tobytes()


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
    steps = hit.steps()[::direction]
    follow_all = sum(step != "M" for _, step in steps) <= MAX_FOLLOWED_INDELS
    x = first = origin + hit.query_start
    y = hit.target_start if direction > 0 else hit.target_end
    diagonal = y - direction * x
    for length, step in [*steps, (0, "end")]:
        ends_part = step != "M" and (follow_all or length >= LONG_INDEL or step == "end")
        if ends_part:
            # Skipped indels must not carry the part beyond the contig.
            room = hit.target_length - diagonal if direction > 0 else diagonal
            yield first, min(x, room), diagonal
        x += length * (step != "D")
        y += length * (step != "I") * direction
        if ends_part:
            first, diagonal = x, y - direction * x
