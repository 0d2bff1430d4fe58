"""Joining segments from long to short (Xie 2019, section 3.2.4), with false joins controlled.

Links are taken at a rising level of p. An end that has found its neighbour can no longer be joined
wrongly, so each level is charged only for the ends that it leaves open.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from spantig.refine.linkage import Linkage
from spantig.refine.ordering import improve_order
from spantig.refine.scaffolds import Scaffold, longest_first
from spantig.refine.thresholds import (
    COARSE_LEVEL_STEP,
    FINE_LEVELS,
    MAX_REFUSED_LEVELS,
    RECOMBINANT_COST,
)

_ROWS_AT_ONCE = 512


def build_scaffolds(
    segments: list[Scaffold], linkage: Linkage, significance: float
) -> list[Scaffold]:
    """The chance that any join is false stays under `significance`."""
    scaffolds, risk, last, refusals = longest_first(segments), 0.0, 0.0, 0
    for level in _levels(linkage, significance) if len(segments) > 1 else []:
        grown = _grow(scaffolds, linkage, level)
        tests = count_tests(grown, linkage, level)
        if risk + tests * 10**level <= significance:
            scaffolds, risk, last = grown, risk + tests * (10**level - last), 10**level
        elif (refusals := refusals + 1) == MAX_REFUSED_LEVELS:
            break
    return scaffolds


def count_tests(scaffolds: list[Scaffold], linkage: Linkage, level: float) -> int:
    """The false joins that could be made at this level, of which one may just have been."""
    ends = 2 + sum(
        linkage.log_p(end, end) <= level for scaffold in scaffolds for end in scaffold.ends
    )
    short = sum(linkage.log_p(*scaffold.ends) <= level for scaffold in scaffolds)
    return math.comb(ends, 2) + short * sum(len(scaffold) - 1 for scaffold in scaffolds)


def _levels(linkage: Linkage, significance: float) -> Iterator[float]:
    """As log10. They double, but go faster while they are too small to matter."""
    level = linkage.min_log_p() + 1e-6
    while level <= math.log10(significance):
        yield level
        level += max(
            math.log10(2), COARSE_LEVEL_STEP * (math.log10(significance) - FINE_LEVELS - level)
        )


def _grow(scaffolds: list[Scaffold], linkage: Linkage, level: float) -> list[Scaffold]:
    grown, count = scaffolds, 0
    while len(grown) != count:
        count = len(grown)
        grown = _join_ends(grown, linkage, level)
        if len(grown) == count:
            grown = _fill_gaps(grown, linkage, level)
    if len(grown) == len(scaffolds):
        return scaffolds
    old = set(scaffolds)
    return _open_forks(
        [scaffold if scaffold in old else improve_order(scaffold) for scaffold in grown], linkage
    )


def _join_ends(scaffolds: list[Scaffold], linkage: Linkage, level: float) -> list[Scaffold]:
    """Join ends that have no better link than to each other. A scaffold takes part once."""
    ends = np.concatenate([scaffold.ends for scaffold in scaffolds])
    score, owner = linkage.scorer(ends), np.arange(len(ends)) // 2
    best = np.concatenate(
        [
            np.where(owner[rows, None] == owner, -np.inf, score(ends[rows])).max(axis=1)
            for rows in _blocks(len(ends))
        ]
    )
    free, joined = np.ones(len(scaffolds), bool), []
    for end in np.flatnonzero(best > 0).tolist():
        if not free[owner[end]]:
            continue
        phases = score.in_each_phase(ends[end])
        scores = phases.max(axis=0)
        mutual = (scores == best[end]) & (scores == best) & free[owner] & (owner != owner[end])
        other = int(mutual.argmax())
        if mutual[other] and linkage.log_p(ends[end], ends[other]) <= level:
            free[owner[[end, other]]] = False
            right = scaffolds[owner[other]].flipped(other % 2 == 1)
            left = scaffolds[owner[end]].flipped(end % 2 == 0)
            joined.append(left + right.swapped(bool(phases[:, other].argmax())))
    return longest_first(
        joined + [scaffold for scaffold, left in zip(scaffolds, free, strict=True) if left]
    )


def _fill_gaps(scaffolds: list[Scaffold], linkage: Linkage, level: float) -> list[Scaffold]:
    """Place a scaffold in a gap of a longer one, if its two ends link to the gap's two sides."""
    gaps = [
        (host, gap) for host, scaffold in enumerate(scaffolds) for gap in range(1, len(scaffold))
    ]
    if not gaps:
        return scaffolds
    hosts = np.array([host for host, _ in gaps])
    before = np.concatenate([scaffold.before[1:-1] for scaffold in scaffolds])
    after = np.concatenate([scaffold.after[1:-1] for scaffold in scaffolds])
    to_before, to_after = linkage.scorer(before), linkage.scorer(after)
    placed, guests = np.zeros(len(scaffolds), bool), defaultdict(list)
    for number, guest in enumerate(scaffolds):
        # The axes are phase, direction and gap.
        fit = np.minimum(
            to_before.in_each_phase(guest.ends), to_after.in_each_phase(guest.ends[::-1])
        )
        fit[..., (hosts >= number) | placed[hosts]] = 0
        swap, flip, at = np.unravel_index(fit.argmax(), fit.shape)
        guest = guest.flipped(bool(flip)).swapped(bool(swap))
        links = (before[at], guest.ends[0]), (guest.ends[1], after[at])
        if fit.max() > 0 and all(linkage.log_p(*link) <= level for link in links):
            placed[number] = True
            guests[gaps[at]].append(guest)
    filled = list(scaffolds)
    for host, gap in sorted(guests, reverse=True):
        filled[host] = sum(guests[host, gap], filled[host][:gap]) + filled[host][gap:]
    return longest_first(
        [scaffold for scaffold, gone in zip(filled, placed, strict=True) if not gone]
    )


def _open_forks(scaffolds: list[Scaffold], linkage: Linkage) -> list[Scaffold]:
    """Undo each join at which three long stretches meet: the cross cannot say which two belong."""
    joints = np.concatenate(
        [scaffold.joints.reshape(-1, linkage.progeny) for scaffold in scaffolds]
    )
    starts = np.cumsum([0, *(2 * len(scaffold) for scaffold in scaffolds)])
    score, parts = linkage.scorer(joints), []
    for number, scaffold in enumerate(scaffolds):
        forks = [0]
        for gap in range(1, len(scaffold)):
            sides = np.stack([scaffold.before[gap], scaffold.after[gap]])
            scores, at = score(sides).max(axis=0), starts[number] + 2 * gap
            rivals = scores > linkage.scorer(sides[1:])(sides[0])[0] - RECOMBINANT_COST / 2
            unlinked = scores < -RECOMBINANT_COST
            left = np.flatnonzero(unlinked[starts[number] : at]) + starts[number]
            right = np.flatnonzero(unlinked[at : starts[number + 1]]) + at
            if len(left) and len(right):
                rivals[left[-1] : right[0]] = False
                leads_away = np.logical_or.reduceat(unlinked, starts[:-1])
                if (np.logical_or.reduceat(rivals, starts[:-1]) & leads_away).any():
                    forks.append(gap)
        pieces = zip(forks, [*forks[1:], None], strict=True)
        parts += [scaffold[first:after] for first, after in pieces] if forks[1:] else [scaffold]
    return longest_first(parts)


def _blocks(count: int) -> Iterator[slice]:
    return (slice(first, first + _ROWS_AT_ONCE) for first in range(0, count, _ROWS_AT_ONCE))
