"""The paths from one piece of a scaffold to another, through what lies in neither."""

from collections.abc import Mapping

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.refine.thresholds import MAX_PATH_LENGTH, MAX_PATH_POINTS

Distances = Mapping[int, Mapping[int, int]]


class Paths:
    """`steps` has rows of two points and their distance.

    `exits` has the distances from each node's end to points, and `entries` those to its start.
    """

    def __init__(self, steps: Ints, exits: Distances, entries: Distances) -> None:
        self._steps = np.ascontiguousarray(steps[np.argsort(steps[:, 0], kind="stable")])
        self._exits, self._nodes = exits, len(entries)
        rows = [(node, *entry) for node, points in entries.items() for entry in points.items()]
        self._entries = np.array(rows, np.int64).reshape(-1, 3)
        self._found: dict[int, tuple[dict[int, int], bool]] = {}

    def shortest(self, source: int, target: int) -> int | None:
        return self._search(source)[0].get(target)

    def leads(self, source: int, target: int) -> bool:
        """From both sides, so that a scaffold and its mirror image get the same answer."""
        return target in self._search(source)[0] or source ^ 1 in self._search(target ^ 1)[0]

    def share_reached(self, source: int) -> float:
        """Of all nodes. A search that gave up might have reached any."""
        lengths, is_whole = self._search(source)
        return len(lengths) / max(1, self._nodes) if is_whole else 1

    def _search(self, source: int) -> tuple[dict[int, int], bool]:
        if source not in self._found:
            seeds = np.array(list(self._exits.get(source, {}).items()), np.int64).reshape(-1, 2)
            reached = _core.shortest_paths(self._steps, seeds, MAX_PATH_LENGTH, MAX_PATH_POINTS)
            points, distances = reached.T
            nodes, entered, left = self._entries[np.isin(self._entries[:, 1], points)].T
            lengths = distances[np.searchsorted(points, entered)] + left
            longest_first = np.argsort(-lengths)
            shortest = dict(np.column_stack([nodes, lengths])[longest_first].tolist())
            self._found[source] = shortest, len(reached) < MAX_PATH_POINTS
        return self._found[source]
