"""A contig's own sequence in other shapes: multimers, linear copies and circles."""

from collections.abc import Iterator

import numpy as np

from spantig.check.coverage import Coverage
from spantig.check.ends import FacingEnds
from spantig.check.thresholds import (
    MIN_ALIGNMENT,
    MIN_JUNCTION_READS,
    MIN_JUNCTION_SHARE,
    MIN_MULTIMER_TURNS,
    NEAR,
)
from spantig.check.variants import Variant


def multimers(contig: int, own: Coverage) -> Iterator[Variant]:
    """Circles that reads go round more than once. A sheared multimer shows less than its share."""
    spans = own.end - own.start
    longer = spans >= MIN_MULTIMER_TURNS * own.length
    if own.circular and longer.sum() >= MIN_JUNCTION_READS:
        detail = f"reads go round up to {spans.max() / own.length:.1f} times"
        share, reads = spans[longer].sum() / spans.sum(), frozenset(own.read[longer].tolist())
        yield Variant(contig, 0, own.length, "multimer", float(share), detail, reads)


def linear_copies(contig: int, own: Coverage, facing: list[FacingEnds]) -> Iterator[Variant]:
    """Stretches that are also free molecules, as a prophage is once it has been packaged."""
    for one in facing:
        size = one.end - one.start
        if not one.ends_contig and size >= MIN_ALIGNMENT:
            passing = own.spanning(one.end - MIN_ALIGNMENT, one.end + MIN_ALIGNMENT).sum()
            share, start = len(one.stopping) / (len(one.stopping) + passing), one.start % own.length
            detail = f"{size:,} bases are also found as a linear molecule"
            reads = frozenset(own.read[one.stopping].tolist())
            yield Variant(contig, start, start + size, "linear", float(share), detail, reads)


def circles(contig: int, own: Coverage) -> Iterator[Variant]:
    """Linear contigs from whose end some reads run on into the start."""
    if own.circular:
        return
    at_ends = np.column_stack([own.start < NEAR, own.end > own.length - NEAR])
    leaving = at_ends & (own.clipped >= MIN_ALIGNMENT)
    strand = 2 * own.read + own.reverse
    reads = frozenset(
        (
            np.intersect1d(strand[leaving[:, 0] & ~leaving[:, 1]], strand[leaving[:, 1]]) // 2
        ).tolist()
    )
    share = len(reads) / max(1, at_ends.sum() / 2)
    if len(reads) >= MIN_JUNCTION_READS and share >= MIN_JUNCTION_SHARE:
        detail = "the end runs on into the start, as in a circle or a concatemer"
        yield Variant(contig, 0, own.length, "circular", min(1, float(share)), detail, reads)
