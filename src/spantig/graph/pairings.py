"""Fixing one path through an X-node, in both mirror images."""

from spantig import _core
from spantig.graph.layout import Layout


def split_apart(graph: _core.SequenceGraph, layout: Layout, entry: int, exit: int) -> None:
    """Give an in-edge and an out-edge their own copy of the node, which is no palindrome."""
    for first, second in ((entry, exit), (layout.edge_mirror[exit], layout.edge_mirror[entry])):
        node = int(layout.target[first])
        crossing = graph.crossing(node)
        chosen = [
            int((row == first) == (column == second))
            for row in crossing.in_edges
            for column in crossing.out_edges
        ]
        graph.split(node, chosen, [0] * len(chosen))
