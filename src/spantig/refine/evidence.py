"""What the progeny say of each cut and join."""

from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Bytes
from spantig.formats.records import Genome
from spantig.refine.linkage import Linkage, distance, format_p, recombinants
from spantig.refine.segments import Segment


@dataclass(frozen=True)
class Evidence:
    """Of two joints, and of the best link that either has to any third segment."""

    recombinants: int
    progeny: int
    distance: float
    p_value: str
    runner_up: str | None = None
    runner_up_distance: float | None = None
    runner_up_p_value: str | None = None


class LinkEvidence:
    def __init__(self, draft: Genome, segments: list[Segment], linkage: Linkage) -> None:
        self._draft, self._segments, self._linkage = draft, segments, linkage
        self._marked = np.flatnonzero([segment.joints.any() for segment in segments])
        self._joints = np.array(
            [segments[number].joints for number in self._marked], np.uint8
        ).reshape(2 * len(self._marked), linkage.progeny)
        self._score = linkage.scorer(self._joints)

    def between(self, pair: tuple[int, int], one: Bytes, other: Bytes) -> Evidence:
        """`pair` has the numbers of the two segments."""
        link = *recombinants(one, other), *self._measures(one, other)
        scores = self._score(np.stack([one, other]))
        scores[:, np.repeat(np.isin(self._marked, pair), 2)] = -np.inf
        if scores.max(initial=-np.inf) == -np.inf:
            return Evidence(*link)
        side, joint = np.unravel_index(scores.argmax(), scores.shape)
        label = self._segments[self._marked[joint // 2]].label(self._draft)
        return Evidence(*link, label, *self._measures((one, other)[side], self._joints[joint]))

    def _measures(self, one: Bytes, other: Bytes) -> tuple[float, str]:
        return round(distance(one, other), 4), format_p(self._linkage.log_p(one, other))
