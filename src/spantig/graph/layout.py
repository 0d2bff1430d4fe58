"""The shape of a sequence graph at one moment, as arrays."""

from functools import cached_property

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.graph.components import number_components


class Layout:
    """Nodes and edges by number, until the graph next changes. Lengths count K-mers.

    Both directions of all sequence are present: `mirror` and `edge_mirror` pair them.
    `min_multiplicity` and `min_edge_multiplicity` count the traversals that the reads prove.
    """

    def __init__(self, graph: _core.SequenceGraph) -> None:
        nodes, edges = graph.describe()
        self.size = len(nodes)
        self.free_ends = graph.free_ends()
        self.length: Ints = nodes[:, 0]
        self.mirror: Ints = nodes[:, 1]
        self.reversed: Flags = nodes[:, 3] == 1
        self.source: Ints = edges[:, 0]
        self.target: Ints = edges[:, 1]
        self.overlap: Ints = edges[:, 2]
        self.edge_mirror: Ints = edges[:, 3]
        self.min_edge_multiplicity: Ints = np.maximum(edges[:, 4], edges[self.edge_mirror, 4])
        self.bridges_target: Flags = edges[:, 5] == 1
        self.out_degree: Ints = np.bincount(self.source, minlength=self.size)
        self.in_degree: Ints = self.out_degree[self.mirror]
        self.min_multiplicity: Ints = nodes[:, 2]

    @cached_property
    def is_x(self) -> Flags:
        return (self.in_degree > 1) & (self.out_degree > 1)

    @cached_property
    def is_plain(self) -> Flags:
        plain: Flags = (self.in_degree == 1) & (self.out_degree == 1)
        return plain

    @cached_property
    def is_circle(self) -> Flags:
        looped: Flags = np.zeros(self.size, bool)
        looped[self.source[self.source == self.target]] = True
        looped &= self.is_plain
        return looped

    @cached_property
    def out_overlap(self) -> Ints:
        """The longest overlap at each node's end; `[mirror]` gives that at its start."""
        overlap = np.zeros(self.size, np.int64)
        np.maximum.at(overlap, self.source, self.overlap)
        return overlap

    @cached_property
    def out_edges(self) -> list[list[int]]:
        edges: list[list[int]] = [[] for _ in range(self.size)]
        for edge, source in enumerate(self.source.tolist()):
            edges[source].append(edge)
        return edges

    @cached_property
    def component(self) -> Ints:
        """A number for each connected piece of the graph, shared with its mirror image."""
        return number_components(self.source, self.target, self.mirror)

    def distance_to_end(self, limit: int) -> Ints:
        """How far one can go beyond each node before the nearest free end, up to `limit`."""
        distance = np.where(self.out_degree == 0, 0, limit)
        step = self.length[self.target] - self.overlap
        while True:
            closer = distance.copy()
            np.minimum.at(closer, self.source, distance[self.target] + step)
            if np.array_equal(closer, distance):
                return distance
            distance = closer

    def loops(self, node: int) -> list[int]:
        """The edges that leave a node and come straight back, or through one plain node."""

        def returns(step: int) -> bool:
            if step != node and self.is_plain[step]:
                step = self.target[self.out_edges[step][0]]
            return step == node

        return [edge for edge in self.out_edges[node] if returns(int(self.target[edge]))]

    def loop_edges(self, loop: int) -> list[int]:
        """The edges of one of `loops`, in order."""
        first = self.target[loop]
        return [loop] if first == self.source[loop] else [loop, self.out_edges[first][0]]

    def turn_length(self, loop: int) -> int:
        """What one turn round one of `loops` adds to the sequence."""
        edges = self.loop_edges(loop)
        return int((self.length[self.target[edges]] - self.overlap[edges]).sum())
