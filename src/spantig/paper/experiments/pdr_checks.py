"""How PDR depends on its blocks and aligner, and how near its integrals are to the plain sum."""

import time
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np

from spantig import _core
from spantig.align.placement import Placing, place_reference
from spantig.align.segments import CONTIG, DIAGONAL, DIRECTION, END, RECORD, START, merge
from spantig.base.arrays import Ints
from spantig.evaluate.pdr import circles, score_pdr
from spantig.formats.records import Genome
from spantig.formats.sequences import read_genome
from spantig.stages.comparison import contigs_of

# The plain sum over a whole genome took the thesis 36 nodes.
WINDOWS, WINDOW = 10, 1000


def block_sizes(_: Path, reference: str, assembly: str, sizes: Sequence[int]) -> dict[str, object]:
    """With whole blocks, as in the thesis."""
    records, contigs = read_genome(reference, "linear"), contigs_of(Path(assembly))
    points = []
    for aligner, size in product(("bwa", "minimap2"), sizes):
        if isinstance(contigs, Genome):
            segments = place_reference(records, contigs, Placing(size, aligner, True), 1)
            pdr = score_pdr(records, contigs, segments, 1).pdr
            points.append({"aligner": aligner, "block_size": size, "pdr": pdr})
    return {"points": points}


def pdr_sums(_: Path, reference: str, assembly: str) -> dict[str, object]:
    """By the integral and by the sum, over all pairs of the positions in evenly spaced windows."""
    records, contigs = read_genome(reference, "linear"), contigs_of(Path(assembly))
    if not isinstance(contigs, Genome):
        return {"failure": contigs[0]}
    spread = np.linspace(0, len(records.bases) - WINDOW, WINDOWS).astype(np.int64)
    places = np.unique(spread[:, None] + np.arange(WINDOW))
    single = _one_base_each(
        place_reference(records, contigs, Placing(), 1), *records.locate(places)
    )
    segments, began = merge(single), time.process_time()
    fast = _core.sum_pdr(segments, circles(records), circles(contigs), 1)[1]
    between = time.process_time()
    plain = plain_sum(single)
    return {
        "pdr": fast / len(places) ** 2,
        "plain_pdr": plain / len(places) ** 2,
        "pdr_seconds": between - began,
        "plain_seconds": time.process_time() - between,
    }


def plain_sum(single: Ints) -> float:
    """Eq. 2.3 over segments of one base, on linear records."""
    record, at, contig = single[:, RECORD], single[:, START], single[:, CONTIG]
    placed = single[:, DIAGONAL] + single[:, DIRECTION] * (at + 0.5)
    total = 0.0
    for one in range(len(single)):
        same_record, same_contig = record == record[one], contig == contig[one]
        both = same_record & same_contig
        ours, theirs = np.abs(at[both] - at[one]), np.abs(placed[both] - placed[one])
        total += 1 + (np.minimum(ours, theirs) / np.maximum(1, np.maximum(ours, theirs))).sum()
        total += np.count_nonzero(~same_record & ~same_contig)
    return total


def _one_base_each(segments: Ints, records: Ints, positions: Ints) -> Ints:
    """The first place of each position that has any."""
    single, found = (
        np.zeros((len(positions), segments.shape[1]), np.int64),
        np.zeros(len(positions), bool),
    )
    for segment in segments[::-1]:
        inside = (
            (records == segment[RECORD])
            & (segment[START] <= positions)
            & (positions < segment[END])
        )
        single[inside], found[inside] = segment, True
    single[:, START], single[:, END] = positions, positions + 1
    return single[found]
