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


def counted_pairs(stretches):
    """PDR's parts for (record, length, contigs) stretches that keep their distances."""
    best = worst = separated = joined = 0
    for record, length, contigs in stretches:
        for other_record, other_length, others in stretches:
            right = [(a == b) == (record == other_record) for a in contigs for b in others]
            area = length * other_length
            best, worst = best + area * any(right), worst + area * all(right)
            separated += area * (not any(right) and record == other_record)
            joined += area * (not any(right) and record != other_record)
    return best, worst, separated, joined


def summed_by_rows(segments):
    """For one linear record and one contig. Pairs of parallel segments are grouped by distance."""
    total = 0.0
    for n, a in enumerate(segments):
        total += (a[2] - a[1]) ** 2
        for b in segments[n + 1 :]:
            if a[5] == b[5]:
                d = np.arange(b[1] - a[2] + 1, b[2] - a[1])
                pairs = np.minimum(a[2], b[2] - d) - np.maximum(a[1], b[1] - d)
                total += 2 * pairs @ _ratio(d, b[4] - a[4] + a[5] * d)
                continue
            rows, columns = sorted((a, b), key=lambda own: own[2] - own[1])
            y = np.arange(columns[1], columns[2]) + 0.5
            placed = columns[4] + columns[5] * y
            for x in np.arange(rows[1], rows[2]) + 0.5:
                total += 2 * _ratio(y - x, placed - rows[4] - rows[5] * x).sum()
    return total


def _ratio(one, other):
    one, other = np.abs(one), np.abs(other)
    return np.minimum(one, other) / np.maximum(one, other)
