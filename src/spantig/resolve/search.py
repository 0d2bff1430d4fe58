"""The solutions of an integer program from the best down, within a fixed amount of work."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import highspy
import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.resolve.program import Program
from spantig.resolve.thresholds import ITERATION_OVERHEAD, MAX_BRANCH_NODES, SOLVE_OVERHEAD

_Status = highspy.HighsModelStatus


class OutOfWorkError(Exception):
    """Work is counted in steps and not in seconds, so that results repeat."""


class Search:
    """`work` is in simplex iterations, times the size of the program."""

    def __init__(self, program: Program, work: float) -> None:
        self._program = program
        self._solver = program.solver(integer=False)
        self._solver.setOptionValue("presolve", "off")  # it would lose the basis between solves
        self._iterations = work / (program.size + ITERATION_OVERHEAD)
        self._columns = np.arange(len(program.upper), dtype=np.int32)
        self.lower, self.upper = np.zeros_like(program.upper), program.upper.copy()
        self.best, self.cost = self._optimum()
        self.frontier = self.cost  # no solution that is yet to come costs less

    def narrow(self, margin: float) -> None:
        """Tighten each bound that no solution within the margin of the best can reach."""
        limit = self.cost + margin
        rises, falls = self.best >= self.upper, self.best <= 0  # those that need no further test
        try:
            self._solve(self.lower, self.upper)
            value = self._solver.getObjectiveValue()
            reduced = np.array(self._solver.getSolution().col_dual[: len(self.best)])
            self.upper[(value + reduced > limit) & (self.best == 0)] = 0
            for number, copies in enumerate(self.best.tolist()):
                for step, shown in ((1, rises), (-1, falls)):
                    if shown[number] or self.upper[number] == 0:
                        continue
                    lower, upper = self.lower.copy(), self.upper.copy()
                    (lower if step > 0 else upper)[number] = copies + step
                    values = self._solve(lower, upper, limit)[1]
                    if values is None:
                        (self.upper if step > 0 else self.lower)[number] = copies
                    else:
                        rises |= values > self.best + 0.999
                        falls |= values < self.best - 0.999
        except OutOfWorkError:
            pass  # bounds that stay loose are still true

    def solutions(self, margin: float) -> Iterator[tuple[Ints, float]]:
        """Branch and bound, best first, with Lawler's partition around each solution."""
        limit, order = self.cost + margin, count()
        waiting: list[tuple[float, int, Ints, Ints, Floats]] = []

        def add(lower: Ints, upper: Ints, number: int, low: int, high: int) -> None:
            if low <= high:
                lower, upper = lower.copy(), upper.copy()
                lower[number], upper[number] = low, high
                cost, values = self._solve(lower, upper, limit)
                if values is not None:
                    heapq.heappush(waiting, (cost, next(order), lower, upper, values))

        waiting.append((self.cost, next(order), self.lower, self.upper, self.best.astype(float)))
        try:
            while waiting:
                self.frontier, _, lower, upper, values = heapq.heappop(waiting)
                whole = np.rint(values).astype(np.int64)
                number = int(np.argmax(np.abs(values - whole)))
                if abs(values[number] - whole[number]) > 1e-5:
                    add(lower, upper, number, lower[number], math.floor(values[number]))
                    add(lower, upper, number, math.ceil(values[number]), upper[number])
                    continue
                yield whole, self.frontier
                lower, upper = lower.copy(), upper.copy()
                for number in sorted(
                    np.flatnonzero(lower < upper).tolist(), key=lambda n: -whole[n]
                ):
                    add(lower, upper, number, lower[number], whole[number] - 1)
                    add(lower, upper, number, whole[number] + 1, upper[number])
                    lower[number] = upper[number] = whole[number]
            self.frontier = math.inf
        except OutOfWorkError:
            pass

    def _optimum(self) -> tuple[Ints, float]:
        cost, values = self._solve(self.lower, self.upper)
        if values is not None and np.abs(values - np.rint(values)).max() > 1e-5:
            solver = self._program.solver(integer=True)
            solver.setOptionValue("mip_max_nodes", MAX_BRANCH_NODES)
            solver.setOptionValue("mip_rel_gap", 0.0)
            solver.setOptionValue("mip_abs_gap", 1e-3)
            solver.run()
            if solver.getModelStatus() != _Status.kOptimal:
                raise OutOfWorkError
            cost = solver.getObjectiveValue()
            values = np.array(solver.getSolution().col_value[: len(self.upper)])
        if values is None:
            raise OutOfWorkError
        return np.rint(values).astype(np.int64), cost

    def _solve(
        self, lower: Ints, upper: Ints, limit: float = math.inf
    ) -> tuple[float, Floats | None]:
        """The linear relaxation. It has no values if nothing within the bounds is under `limit`."""
        solver = self._solver
        if self._iterations < SOLVE_OVERHEAD:
            raise OutOfWorkError
        solver.changeColsBounds(len(lower), self._columns, lower.astype(float), upper.astype(float))
        solver.setOptionValue("objective_bound", limit)
        solver.setOptionValue("simplex_iteration_limit", int(min(self._iterations, 1e9)))
        solver.run()
        self._iterations -= SOLVE_OVERHEAD + solver.getInfo().simplex_iteration_count
        status, cost = solver.getModelStatus(), solver.getObjectiveValue()
        if status not in (_Status.kOptimal, _Status.kInfeasible, _Status.kObjectiveBound):
            raise OutOfWorkError
        if status != _Status.kOptimal or cost > limit:
            return math.inf, None
        return cost, np.array(solver.getSolution().col_value[: len(lower)])
