"""The curves of a genome of which only the size is known. They cover it, and see no repeat."""

import math
from dataclasses import dataclass

from spantig.plan.covering import depth_levels, depth_to_cover, gap_risk, joining_overlap, least
from spantig.plan.feasibility import rounded_up
from spantig.plan.thresholds import MAX_DEPTH
from spantig.stats.lengths import ReadLengths


@dataclass(frozen=True)
class SizeOnly:
    """It answers as `Feasibility` does. Reads with errors have a `gradient`."""

    size: int
    success: float
    gradient: float | None

    @property
    def curves(self) -> list[str]:
        return ["lander_waterman", *(["xphased"] if self.gradient else [])]

    def chance(self, curve: str, lengths: ReadLengths, depth: float) -> float:
        overlap, gradient = 0, 1.0
        if curve == "xphased" and self.gradient:
            overlap, gradient = joining_overlap(lengths), self.gradient
        return math.exp(-gap_risk(self.size, lengths, overlap, depth * depth_levels(gradient)))

    def depth(self, curve: str, lengths: ReadLengths) -> float | None:
        if curve == "xphased" and self.gradient:
            return rounded_up(depth_to_cover(self.size, lengths, self.success, self.gradient))
        found = least(
            lambda depth: self.chance(curve, lengths, depth) >= self.success, 1, MAX_DEPTH
        )
        return rounded_up(found)
