"""The shape of a tile graph: its unitigs of tiles, and the links between them."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Floats, Ints
from spantig.graph.components import number_components
from spantig.stats.medians import weighted_median, weighted_medians
from spantig.tiles.thresholds import (
    BRANCHED_REPEAT_DEPTH_RATIO,
    MAX_REPEAT_LENGTH,
    MIN_SINGLE_COPY_LENGTH,
    REPEAT_DEPTH_RATIO,
    TWO_LETTER_SHARE,
)


@dataclass(frozen=True)
class UnitigGraph:
    """Both directions are present: `unitig ^ 1` is the mirror image of a unitig."""

    length: Ints
    depth: Floats
    single: Floats  # the depth of one copy, at each unitig's end
    copies: Floats
    component_length: Floats
    is_two_lettered: Flags  # whether its component is, nearly
    usual_depth: float
    leaving: dict[int, dict[int, int]]  # the reads that support each link

    @classmethod
    def of(cls, tiling: _core.Tiling, read_length: int) -> "UnitigGraph":
        unitigs, links = tiling.describe()
        length, depth = unitigs[:, 0], unitigs[:, 1] / unitigs[:, 0]
        leaving: dict[int, dict[int, int]] = defaultdict(dict)
        for source, target, support in links.tolist():
            leaving[source][target] = support
        if not len(unitigs):
            return cls(length, depth, depth, depth, depth, length < 0, 0, leaving)

        component = number_components(links[:, 0], links[:, 1], np.arange(len(unitigs)) ^ 1)
        weights = length.astype(float)
        typical = weighted_medians(depth, weights, component)[component]
        at_end = unitigs[:, 3] / unitigs[:, 2]
        is_single, beside = _single_copy(length / read_length, at_end, links)
        single = np.where(is_single, at_end, np.where(beside < np.inf, beside, typical)).clip(1)
        copies = np.where(is_single, 1, depth / single)
        total = np.bincount(component, length / 2).astype(float)
        of_two = np.bincount(component, np.sort(unitigs[:, 4:])[:, 2:].sum(axis=1) / 2)
        usual = weighted_median(depth, weights)
        is_two_lettered = (of_two > TWO_LETTER_SHARE * total)[component]
        return cls(length, depth, single, copies, total[component], is_two_lettered, usual, leaving)

    def rival(self, source: int, target: int) -> int:
        """The support of the best other link out."""
        return max((n for other, n in self.leaving[source].items() if other != target), default=0)

    def may_repeat(self) -> Flags:
        """The unitigs that are too deep for one copy, if less so where paths merge."""
        degree = np.array(
            [max(len(self.leaving[n]), len(self.leaving[n ^ 1])) for n in range(len(self.length))]
        )
        repeats: Flags = (degree > 0) & (
            self.copies > np.where(degree > 1, BRANCHED_REPEAT_DEPTH_RATIO, REPEAT_DEPTH_RATIO)
        )
        return repeats

    def cut(self, source: int, target: int) -> None:
        self.leaving[source].pop(target, None)
        self.leaving[target ^ 1].pop(source ^ 1, None)


def _single_copy(length: Floats, at_end: Floats, links: Ints) -> tuple[Flags, Floats]:
    """Long unbranched unitigs, unless they are deeper than others on both sides; and for each other
    unitig, the lowest depth at which one of those meets its tangle."""
    source, target, mirror = links[:, 0], links[:, 1], np.arange(len(length)) ^ 1
    degree = np.bincount(source, minlength=len(length))
    is_single = (np.maximum(degree, degree[mirror]) <= 1) & (length > MIN_SINGLE_COPY_LENGTH)
    for last in (False, True):
        inner = ~is_single[source] & ~is_single[target]
        tangle = number_components(source[inner], target[inner], mirror)
        entering = is_single[source] & ~is_single[target]
        lowest, highest = np.full(len(length), np.inf), np.zeros(len(length))
        np.minimum.at(lowest, tangle[target[entering]], at_end[source[entering]])
        if not last:
            highest[source[entering]] = lowest[tangle[target[entering]]] * REPEAT_DEPTH_RATIO
            steps = (highest > 0) & (at_end > highest) & (length < MAX_REPEAT_LENGTH)
            is_single &= ~(steps & steps[mirror])
    return is_single, lowest[tangle]


def mirrored(path: list[int]) -> list[int]:
    return [unitig ^ 1 for unitig in reversed(path)]


def routes_of(draft: _core.Draft) -> dict[int, list[int]]:
    """The unitigs of each route that traverses more than one."""
    rows = groupby(draft.describe()[:, [0, 2]].tolist(), lambda row: row[0])
    return {route: path for route, own in rows if len(path := [unitig for _, unitig in own]) > 1}


def paths_of_reads(draft: _core.Draft) -> list[list[int]]:
    """The same, in both directions."""
    return [turned for path in routes_of(draft).values() for turned in (path, mirrored(path))]
