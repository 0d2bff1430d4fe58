"""The connected pieces of a graph that holds both directions of all sequence."""

import networkx as nx
import numpy as np

from spantig.base.arrays import Ints


def number_components(source: Ints, target: Ints, mirror: Ints) -> Ints:
    """For each node, a number that it shares with its piece and with that piece's mirror image."""
    graph: nx.Graph[int] = nx.Graph(zip(source.tolist(), target.tolist(), strict=True))
    graph.add_edges_from(enumerate(mirror.tolist()))
    component = np.zeros(len(mirror), np.int64)
    for number, nodes in enumerate(nx.connected_components(graph)):
        component[list(nodes)] = number
    return component
