"""What the alignments of some reads say of their errors."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pysam

MIN_ALIGNED = 1000
MAX_HOMOPOLYMER = 8  # longer ones count with it
QUALITY_BANDS = {"under 10": 0, "10 to 19": 10, "20 to 29": 20, "30 and up": 30}
_MAX_INDEL = 50  # a longer one is a variant, or a fault of the reference


@dataclass
class ReadErrors:
    """Errors are counted in bases. A deletion is charged to the base after it."""

    rates: list[float] = field(default_factory=list)
    predicted_rates: list[float] = field(default_factory=list)
    aligned: int = 0
    kinds: Counter[str] = field(default_factory=Counter)
    homopolymers: Counter[int] = field(default_factory=Counter)
    right_homopolymers: Counter[int] = field(default_factory=Counter)
    bases_at: np.ndarray = field(default_factory=lambda: np.zeros(94))  # by quality
    errors_at: np.ndarray = field(default_factory=lambda: np.zeros(94))

    def add(self, read: pysam.AlignedSegment, masked: np.ndarray) -> None:
        columns = _columns(read)
        place, query, true = columns.T
        called = np.frombuffer(read.query_sequence.encode(), np.uint8)[query]
        inserted, deleted = place < 0, query < 0
        # An inserted base stands before the next base of the reference.
        place = np.minimum.accumulate(np.where(inserted, 1 << 62, place)[::-1])[::-1]
        counted = ~np.isin(place, masked) & ~_in_long_indel(inserted | deleted)
        substituted = ~inserted & ~deleted & (called != true)
        wrong = (inserted | deleted | substituted) & counted
        for kind, own in (("substitution", substituted), ("insertion", inserted)):
            self.kinds[kind] += int((own & counted).sum())
        self.kinds["deletion"] += int((deleted & counted).sum())
        self.aligned += int((counted & ~inserted).sum())
        self.rates.append(wrong.sum() / (counted & ~inserted).sum())

        reference, spans = true[~inserted], np.flatnonzero(~inserted)
        edges = np.flatnonzero(np.diff(reference)) + 1
        before, after = spans[edges[:-1] - 1], spans[edges[1:]]
        gained, skipped = np.cumsum(inserted.astype(int) - deleted), np.cumsum(~counted)
        usable = skipped[after] == skipped[before]
        lengths = np.minimum(np.diff(edges), MAX_HOMOPOLYMER)
        right = gained[after - 1] == gained[before]
        self.homopolymers.update(dict(enumerate(np.bincount(lengths[usable]).tolist())))
        self.right_homopolymers.update(
            dict(enumerate(np.bincount(lengths[usable & right]).tolist()))
        )

        if read.query_qualities is not None and len(set(read.query_qualities)) > 1:
            following = np.minimum.accumulate(np.where(deleted, query.max(), query)[::-1])[::-1]
            qualities = np.array(read.query_qualities)[following]
            self.bases_at += np.bincount(qualities[counted & ~deleted], minlength=94)
            self.errors_at += np.bincount(qualities[wrong], minlength=94)
            self.predicted_rates.append(np.mean(10 ** (qualities[counted & ~deleted] / -10)))


def measure_errors(path: Path, mask_variants: bool = False) -> ReadErrors:
    """From primary alignments with MD tags. `mask_variants` skips where many reads disagree."""
    with pysam.AlignmentFile(str(path)) as file:
        reads = [
            read
            for read in file
            if not read.flag & 0x904 and read.query_alignment_length >= MIN_ALIGNED
        ]
    masks = _variant_sites(reads) if mask_variants else {}
    errors = ReadErrors()
    for read in reads:
        errors.add(read, masks.get(read.reference_id, np.zeros(0, int)))
    return errors


def _columns(read: pysam.AlignedSegment) -> np.ndarray:
    """For each column: the place in the reference and in the read, or -1, and the true base."""
    codes, lengths = np.array([own for own in read.cigartuples if own[0] not in (4, 5)]).T
    code = np.repeat(codes, lengths)
    in_reference, in_read = code != pysam.CINS, code != pysam.CDEL
    place = np.where(in_reference, read.reference_start + np.cumsum(in_reference) - 1, -1)
    query = np.where(in_read, read.query_alignment_start + np.cumsum(in_read) - 1, -1)
    true = np.zeros(len(code), np.int64)
    true[in_reference] = np.frombuffer(read.get_reference_sequence().upper().encode(), np.uint8)
    return np.column_stack([place, query, true])


def _in_long_indel(flags: np.ndarray) -> np.ndarray:
    indel = np.cumsum(~flags)
    return flags & (np.bincount(indel, flags)[indel] > _MAX_INDEL)


def _variant_sites(reads: list[pysam.AlignedSegment]) -> dict[int, np.ndarray]:
    """Within 10 bases of a place where 30% of reads differ, or where under 10 reads lie."""
    size = max(read.reference_end for read in reads) + 1
    depths, differences = {}, {}
    for read in reads:
        place, query, true = _columns(read).T
        called = np.frombuffer(read.query_sequence.encode(), np.uint8)[query]
        differing = np.unique(np.maximum.accumulate(place)[(called != true) | (query < 0)])
        depth = depths.setdefault(read.reference_id, np.zeros(size))
        depth[read.reference_start : read.reference_end] += 1
        differences.setdefault(read.reference_id, np.zeros(size))[differing] += 1
    masks = {}
    for record, depth in depths.items():
        unreliable = (differences[record] >= 0.3 * depth) | (depth < 10)
        masks[record] = np.flatnonzero(np.convolve(unreliable, np.ones(21), "same"))
    return masks
