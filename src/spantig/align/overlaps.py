"""Alignments between the end of one sequence and the start of the next."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from spantig.align import minimap2
from spantig.align.thresholds import (
    MIN_EXACT_OVERLAP,
    MIN_OVERLAP_IDENTITY,
    SEED_DENSITY,
    SEED_LENGTH,
    SEED_SLACK,
)
from spantig.base.arrays import Ints
from spantig.formats.fasta import write_fasta


class Overlap(NamedTuple):
    """The `tail`'s bases after the alignment, and where it lies in the `head`."""

    overhang: int
    start: int
    end: int


def find_overlaps(tail: bytes, head: bytes, slack: int) -> list[Overlap]:
    """At least those that are no further from the two ends than their own length and `slack`."""
    if exact := _exact_overlap(tail, head):
        return [Overlap(0, 0, exact)]
    if not _may_overlap(tail, head, slack):
        return []
    with TemporaryDirectory(prefix="spantig-") as scratch:
        files = Path(scratch, "head.fasta"), Path(scratch, "tail.fasta")
        for path, bases in zip(files, (head, tail), strict=True):
            write_fasta(path, [(path.stem, bases)])
        hits = minimap2.align(*files, threads=1)
    return [
        Overlap(len(tail) - hit.target_end, hit.query_start, hit.query_end)
        for hit in hits
        if hit.strand == "+" and hit.matches >= MIN_OVERLAP_IDENTITY * hit.columns
    ]


def _exact_overlap(tail: bytes, head: bytes) -> int:
    """The longest. An assembler's contigs often overlap by a K-mer, too little for an aligner."""
    first, at = head[:MIN_EXACT_OVERLAP], -1
    while (
        len(first) == MIN_EXACT_OVERLAP
        and b"N" not in first
        and (at := tail.find(first, at + 1)) >= 0
    ):
        if head.startswith(tail[at:]):
            return len(tail) - at
    return 0


def _may_overlap(tail: bytes, head: bytes, slack: int) -> bool:
    """Most neighbours share nothing, which a few seeds show far sooner than the aligner."""
    seeds, at = {}, 0
    while at + SEED_LENGTH <= len(head):
        # The first place in the tail at which this seed may lie.
        seeds[head[at : at + SEED_LENGTH]] = len(tail) - 3 * at - 2 * slack - SEED_SLACK
        at += max(SEED_LENGTH // 2, (at - slack) // SEED_DENSITY)
    wanted = np.zeros(1 << 16, bool)
    wanted[_hashes(b"".join(seeds))[::SEED_LENGTH]] = True
    places = np.flatnonzero(wanted[_hashes(tail)]).tolist()
    return any(at >= seeds.get(tail[at : at + SEED_LENGTH], len(tail)) for at in places)


def _hashes(text: bytes) -> Ints:
    """Sixteen bits for the eight bases at each place."""
    words = np.ndarray(max(0, len(text) - 7), np.uint64, text, strides=(1,))
    return np.asarray(words * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(48), np.int64)
