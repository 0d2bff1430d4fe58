"""Cutting the graph at its anchors, into tangles that can be solved alone."""

from dataclasses import dataclass

import networkx as nx

from spantig.base.arrays import Flags
from spantig.formats.contig_graph import ContigGraph


@dataclass(frozen=True)
class Tangle:
    segments: tuple[int, ...]  # without its anchors
    ports: tuple[int, ...]  # the anchors' nodes that lead into it
    tips: tuple[int, ...]  # its nodes that nothing leads to
    links: tuple[tuple[int, int], ...]  # mirror images included

    @property
    def branches(self) -> bool:
        return len({source for source, _ in self.links}) < len(self.links)


def split_graph(graph: ContigGraph, anchors: Flags) -> list[Tangle]:
    """The largest come first. Here a node stands for the end by which it is left."""
    ends: nx.Graph[int] = nx.Graph((source, target ^ 1) for source, target, _ in graph.links())
    ends.add_edges_from((2 * n, 2 * n + 1) for n, anchor in enumerate(anchors) if not anchor)
    tangles = []
    for nodes in map(sorted, nx.connected_components(ends)):
        inner = [node for node in nodes if not anchors[node // 2]]
        tangles.append(
            Tangle(
                segments=tuple(node // 2 for node in inner[::2]),
                ports=tuple(node for node in nodes if anchors[node // 2]),
                tips=tuple(node for node in inner if not graph.successors[node ^ 1]),
                links=tuple((node, target) for node in nodes for target in graph.successors[node]),
            )
        )
    return sorted(tangles, key=lambda tangle: (-len(tangle.links), tangle.segments, tangle.ports))
