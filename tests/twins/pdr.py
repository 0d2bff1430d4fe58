"""PDR as the sum over all pairs of positions (Xie 2019, eq. 2.1 to 2.3)."""

import numpy as np


def distances(molecule, position, circle):
    """Infinite between molecules, and the shorter way round where `circle` is not 0."""
    apart = np.abs(np.subtract.outer(position, position)).astype(float)
    wrapped = apart % np.maximum(circle, 1)
    apart = np.where(circle > 0, np.minimum(wrapped, circle - wrapped), apart)
    return np.where(np.equal.outer(molecule, molecule), apart, np.inf)


def summed_score(segments, record_circles, contig_circles):
    """For segments that do not overlap in the reference."""
    placed = [
        (record, x, contig, diagonal + x if direction > 0 else diagonal - x - 1)
        for record, start, end, contig, diagonal, direction in segments
        for x in range(start, end)
    ]
    if not placed:
        return 0.0
    record, x, contig, y = np.array(placed).T
    circle, own = np.array(record_circles)[record], np.array(contig_circles)[contig]
    ours = distances(record, x, circle)
    theirs = distances(contig, y, np.where((circle > 0) & (own > 0), own, circle))
    with np.errstate(invalid="ignore"):
        score = np.minimum(ours, theirs) / np.maximum(ours, theirs)
    return np.where(ours == theirs, 1, score).sum()
