"""Repeats that a node holds once, since gaps hide both their other entry and their other exit.

If a stretch is such a repeat, the node's path through it is false. So no read spans it, and the
reads inside it are of two copies. Positions count K-mers.
"""

import math
from dataclasses import dataclass

import numpy as np

from spantig.assemble.sampling import Sampling
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import MIN_SCANNED_BLOCKS, READS_IN_BLOCK, SCAN_TESTS_PER_READ
from spantig.base.arrays import Floats, Ints
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import RULED_OUT, ruled_out_among
from spantig.stats.medians import weighted_median

_LOG_2 = math.log(2)


@dataclass(frozen=True)
class _Scan:
    """The log-likelihood of a collapse is one term for its start, plus one for its end.

    Each read inside gives log 2. Against that stand the reads that a second copy would add, less
    those that would span a true path: as many as start in the stretch's length, less a read's.
    """

    start: Ints
    before: Floats  # the reads before each that starts
    reached: Ints  # and the furthest that they go
    end: Ints  # sorted too
    ended: Floats
    # Each start and end, moved so that the reads to expect follow their difference.
    moved_start: Floats
    moved_end: Floats

    def best(self, rate: float, low: float, high: float) -> tuple[float, int, int]:
        """Its log-likelihood, and the numbers of its start and end, between two positions."""
        first, last = np.searchsorted(self.start, [low, high])
        ends = slice(*np.searchsorted(self.end, [low, high]))
        of_end = np.append(self.ended[ends] * _LOG_2 - rate * self.moved_end[ends], -np.inf)
        earliest = np.searchsorted(self.end[ends], self.reached[first:last])
        gain = np.maximum.accumulate(of_end[::-1])[::-1][earliest]
        gain += rate * self.moved_start[first:last] - self.before[first:last] * _LOG_2
        if not len(gain):
            return -np.inf, 0, 0
        best = int(gain.argmax())
        end = earliest[best] + of_end[earliest[best] :].argmax()
        return gain[best], first + best, ends.start + end


def collapsed_repeats(survey: Survey, node: int) -> list[tuple[int, int]]:
    """The middle and length of each. A cut anywhere inside leaves two pieces that are both true."""
    layout, sampling, placed = survey.layout, survey.sampling, survey.placed_in(node)
    size, is_circle = int(layout.length[node]), bool(layout.is_circle[node])
    start, end, weight = survey.start[placed], survey.end[placed], survey.weight[placed]
    if not is_circle:  # many reads may stop where a molecule does
        weight = weight * ((start > 0) & (end != size))
    if (rate := _typical_rate(start[weight > 0], weight[weight > 0])) is None:
        return []
    lengths = ReadLengths.of(end - start, weight)
    scan = _scan_of(start, end, weight, lengths, size, is_circle)
    margin = _margin(sampling)

    found: list[tuple[int, int]] = []
    stretches = [(0, 2 * size) if is_circle else (0, size)]
    while stretches:
        low, high = stretches.pop()
        gain, first, last = scan.best(rate, low, high)
        if gain < margin - sampling.dispersion * RULED_OUT / 2:  # the typical rate is rough
            continue
        left, right = int(scan.start[first]), int(scan.end[last])
        inside = scan.ended[last] - scan.before[first]
        added = scan.moved_end[last] - scan.moved_start[first]
        # With the rate at its best for either genome. A stretch shorter than a read has no depth
        # of its own, and a dip explains it as well.
        added_reads = weight.sum() * math.log1p(max(0, added) / survey.exposure[node])
        if added > 0 and inside * _LOG_2 - added_reads > margin:
            found.append(((left + right) // 2 % size, right - left))
        if is_circle and high - low > size:
            stretches += [(left % size + right - left, left % size + size)]
        else:
            stretches += [(low, left), (max(right, left + 1), high)]
    return found


def longest_unseen(sampling: Sampling) -> int:
    """In bases: up to this length, a collapsed repeat more often passes unseen than not."""
    mean, each_inside = sampling.mean_length, 2 * _LOG_2 - 1
    lengths = np.linspace(mean, mean + _margin(sampling) / each_inside / sampling.rate, 1000)
    spanning = sampling.distribution.overhang(lengths.astype(np.int64) + 1)
    expected = sampling.rate * (spanning + each_inside * (lengths - mean + spanning))
    return int(lengths[expected < _margin(sampling)].max(initial=mean)) + sampling.k - 1


def _margin(sampling: Sampling) -> float:
    return ruled_out_among(round(SCAN_TESTS_PER_READ * len(sampling.lengths))) * sampling.dispersion


def _scan_of(
    start: Ints, end: Ints, weight: Floats, lengths: ReadLengths, size: int, is_circle: bool
) -> _Scan:
    if is_circle:  # a repeat may lie across the origin, and so may the reads that span it
        laps = size * np.arange(-1, 2)[:, None]
        start, end, weight = (start + laps).ravel(), (end + laps).ravel(), np.tile(weight, 3)
    order = np.argsort(end, kind="stable")
    moved_start, moved_end = start + lengths.mean - 1, end[order].astype(float)
    if not is_circle:  # a read that spans a stretch may not fit in the node
        moved_start -= lengths.overhang(size - start)
        moved_end += lengths.overhang(end[order] + 1)
    reached = np.maximum(start + 1, np.append(0, np.maximum.accumulate(end)[:-1]))
    before, ended = np.cumsum(weight) - weight, np.cumsum(weight[order])
    return _Scan(start, before, reached, end[order], ended, moved_start, moved_end)


def _typical_rate(start: Ints, weight: Floats) -> float | None:
    """The median, which the collapsed repeats themselves do not raise."""
    last_at_start = np.diff(start, append=-1) != 0
    start, total = start[last_at_start], np.cumsum(weight)[last_at_start]
    spans = np.diff(start[::READS_IN_BLOCK]).astype(float)
    if len(spans) < MIN_SCANNED_BLOCKS:
        return None
    return weighted_median(np.diff(total[::READS_IN_BLOCK]) / spans, spans)
