"""The four algorithms of Bresler, Bresler and Tse (2013), on both strands, with a verdict.

They differ in the K of their graph, and in the X-nodes that they may split.
"""

from collections.abc import Callable

from spantig import _core
from spantig.assemble.engine import Assembly, Problem, solve
from spantig.base.arrays import Flags


def greedy(problem: Problem) -> Assembly:
    """Algorithm 2: merge the two reads that overlap most, again and again.

    A merge that runs through a repeat is kept only if the reads bear it out.
    """
    start = problem.graph_at_small_k()
    tours = _core.GreedyTours(start.reads)

    def borne_out(node: int, possible: Flags) -> bool:
        taken = start.graph.paths_taken(node, tours)
        return all(known for known, tried in zip(possible.flat, taken, strict=True) if tried)

    return solve(problem, start, "greedy", may_split=borne_out, eulerian=False)


def debruijn(problem: Problem) -> Assembly:
    """Algorithm 3: an Eulerian cycle of the de Bruijn graph."""
    return solve(problem, problem.graph_at_largest_k(), "debruijn", may_split=lambda *_: False)


def simplebridging(problem: Problem) -> Assembly:
    """Algorithm 4: the same, once each bridged repeat of two copies is resolved."""

    def has_two_copies(_: int, possible: Flags) -> bool:
        return possible.shape == (2, 2) and possible.sum() == 2

    return solve(problem, problem.graph_at_largest_k(), "simplebridging", may_split=has_two_copies)


def multibridging(problem: Problem) -> Assembly:
    """Algorithm 1: every bridged X-node is split, which raises K only where it has to be."""
    return solve(problem, problem.graph_at_small_k(), "multibridging")


EXACT: dict[str, Callable[[Problem], Assembly]] = {
    method.__name__: method for method in (greedy, debruijn, simplebridging, multibridging)
}
