"""A network of arcs with costs, and its cheapest circulation."""

import numpy as np
from numpy.typing import ArrayLike

from spantig import _core
from spantig.base.arrays import Floats, Ints


class Network:
    def __init__(self) -> None:
        self.arcs: list[Ints] = []
        self.costs: list[Floats] = []
        self.size = 0

    def add(
        self,
        source: ArrayLike,
        target: ArrayLike,
        min_flow: ArrayLike,
        max_flow: ArrayLike,
        cost: ArrayLike,
    ) -> slice:
        """Add arcs, and return where their flows will be."""
        *columns, costs = np.broadcast_arrays(
            np.atleast_1d(source), target, min_flow, max_flow, cost
        )
        self.arcs.append(np.column_stack(columns).astype(np.int64))
        self.costs.append(costs.astype(float))
        self.size += len(costs)
        return slice(self.size - len(costs), self.size)

    def solve(self, probed: int, margin: float) -> Ints:
        arcs, costs = np.concatenate(self.arcs), np.concatenate(self.costs)
        return _core.solve_circulation(arcs, costs, probed, margin)
