"""Joins inside a contig that the reads' depth speaks against."""

import numpy as np

from spantig.check.coverage import Coverage
from spantig.check.thresholds import (
    MAX_BIN_RATIO,
    MAX_GRADIENT,
    MIN_COLLAPSED_STEP,
    MIN_CONTIG_OVER_REPEAT,
    NARROW_WINDOW_VARIANCE,
    READS_IN_BIN,
    UNSURE_BASES,
)
from spantig.stats.likelihood import (
    MIN_DEPTH_VARIANCE,
    against_ratio,
    excess_variance,
    ruled_out_among,
)


def unspanned(coverage: Coverage, tests: int) -> list[tuple[int, int]]:
    """Stretches that no read spans, though at the depth around them many should: the end of the
    piece before each, and the start of the piece after."""
    start, end = coverage.laps
    reached, start = np.maximum.accumulate(end)[:-1], start[1:]
    mean = coverage.lengths.mean
    spanning = coverage.lengths.overhang(np.maximum(0, reached - start) + 2 * UNSURE_BASES) / mean
    if not coverage.circular:  # near an end, fewer reads fit
        room = np.minimum(reached, coverage.length - start)
        spanning = spanning - coverage.lengths.overhang(room) / mean
    margin = ruled_out_among(tests) * coverage.dispersion
    inside = (start >= 0) & (start < coverage.length)
    thin = np.flatnonzero(inside & (3 * coverage.depth * spanning > margin))
    sides = (
        (start[thin] - 3 * mean, start[thin]),
        (reached[thin], reached[thin] + 3 * mean),
    )
    depth = np.minimum(*(coverage.mean_depth(*side) for side in sides))
    # The reads over a long stretch start in a narrow window, where their rate varies more.
    variance = MIN_DEPTH_VARIANCE + NARROW_WINDOW_VARIANCE * (1 - spanning[thin]) ** 2
    surprise = np.log1p(variance * (depth * spanning[thin]).clip(0)) / variance
    found: list[int] = []
    for gap in thin[np.argsort(-surprise, kind="stable")][: (surprise > margin).sum()].tolist():
        apart = np.abs(start[found] - start[gap])
        if (np.minimum(apart, coverage.length - apart) > 2 * mean).all():
            found.append(gap)
    return [(int(reached[gap]), int(start[gap])) for gap in found]


def collapsed(coverage: Coverage, tests: int) -> list[tuple[int, int]]:
    """The start and end of stretches that are twice as deep as both of their own flanks."""
    counts = coverage.binned(READS_IN_BIN)
    if len(counts) < 2 * MIN_CONTIG_OVER_REPEAT:
        return []
    # Reads that start together are of one molecule's end, and no measure of depth.
    counts = np.minimum(counts, MAX_BIN_RATIO * np.median(counts))
    width, dispersion = coverage.length / len(counts), coverage.dispersion
    total = np.cumsum(np.concatenate([[0], np.tile(counts, 3)]))
    candidates, size = [], max(2, round(coverage.lengths.mean / width))
    while size * MIN_CONTIG_OVER_REPEAT <= len(counts):
        flank = min(2 * size, len(counts) // MIN_CONTIG_OVER_REPEAT)
        first = (
            np.arange(len(counts))
            if coverage.circular
            else np.arange(flank, len(counts) - size - flank)
        )
        edges = total[np.add.outer([-flank, 0, size, size + flank], first + len(counts))]
        before, inner, after = np.diff(edges, axis=0)
        pairs = counts[: len(counts) // (2 * size) * 2 * size].reshape(-1, 2, size).sum(axis=2)
        noise = (
            dispersion,
            max(MIN_DEPTH_VARIANCE, excess_variance(pairs[:, 0], pairs[:, 1], dispersion)),
        )
        # An origin of replication is deeper than both its flanks too, by this much at most.
        peak = MAX_GRADIENT ** ((size / 2 + flank) / len(counts))
        level, twice = (
            against_ratio(inner, size, before + after, 2 * flank, r, *noise) for r in (peak, 2)
        )
        steps = inner / size >= MIN_COLLAPSED_STEP * np.maximum(before, after) / flank
        for at in np.flatnonzero(steps & (level - twice > ruled_out_among(tests))).tolist():
            candidates.append(
                (level[at] - twice[at], first[at] * width, (first[at] + size) * width)
            )
        size += (size + 1) // 2
    found: list[tuple[int, int]] = []
    middles = (coverage.start + coverage.end)[coverage.tied] // 2
    for _, start, end in sorted(candidates, reverse=True):
        shifts = (-coverage.length, 0, coverage.length)
        # A repeat that the assembly has elsewhere too gets a share of that copy's reads.
        is_shared = ((middles - start) % coverage.length < end - start).sum() >= READS_IN_BIN / 2
        if not is_shared and not any(
            start + n < high and low < end + n for low, high in found for n in shifts
        ):
            found.append((round(start), round(end)))
    return found
