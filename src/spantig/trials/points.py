"""Where to try each algorithm."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, get_args

from spantig.base.errors import UsageError
from spantig.options.checks import (
    ExactAlgorithm,
    TriedAlgorithm,
    check_choice,
    check_depth,
    check_range,
)


@dataclass(frozen=True)
class Points:
    """At each `coverage`, and at each `depth_factor` times its planned depth: by default, 1."""

    algorithms: Sequence[str]
    coverage: Sequence[float]
    depth_factor: Sequence[float]

    def __post_init__(self) -> None:
        for algorithm in self.algorithms:
            check_choice("--algorithm", algorithm, TriedAlgorithm)
        for depth in self.coverage:
            check_depth(depth)
        for factor in self.depth_factor:
            check_range("--depth-factor", factor, 0.001, 1000)

    @property
    def _factors(self) -> Sequence[float]:
        return self.depth_factor or [1] * (not self.coverage)

    def _tried(self, plan: dict[str, Any]) -> list[str]:
        """For reads with errors, the default of all four exact algorithms stands for `xphased`."""
        if "xphased" in plan["coverage"]:
            is_default = tuple(self.algorithms) == get_args(ExactAlgorithm)
            return ["xphased"] if is_default else list(dict.fromkeys(self.algorithms))
        if "xphased" in self.algorithms:
            raise UsageError("xphased is for reads with errors. Give --error-rate too.")
        return list(dict.fromkeys(self.algorithms))

    def by_depth(self, plan: dict[str, Any]) -> dict[float, list[str]]:
        """The algorithms to try at each depth, given a plan's summary."""
        points = defaultdict(list)
        for algorithm in self._tried(plan):
            planned = plan["coverage"][algorithm]
            scaled = [float(f"{planned * factor:.4g}") for factor in self._factors if planned]
            for depth in {*map(float, self.coverage), *scaled}:
                points[depth].append(algorithm)
        return points

    def left_out(self, plan: dict[str, Any]) -> list[str]:
        return [
            f"No depth is enough for {algorithm} with reads of {plan['mean_read_length']:,.0f} "
            "bases, so there is no planned depth to try."
            for algorithm in self._tried(plan)
            if self._factors and plan["coverage"][algorithm] is None
        ]
