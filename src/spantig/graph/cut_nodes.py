"""X-nodes that are cut vertices: without one, the graph falls in two."""

from collections.abc import Hashable

import networkx as nx
import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.graph.layout import Layout


def edge_blocks(layout: Layout, open_ended: Flags) -> Ints:
    """Number the edges so that two share a number if a cycle holds both, ignoring direction.

    Nodes marked `open_ended` count as joined to each other, since a molecule may lead from one to
    another. At a node whose edges have two numbers, the genome can change sides nowhere else.
    """
    pair = np.minimum(np.arange(layout.size), layout.mirror).tolist()
    edge_pair = np.minimum(np.arange(len(layout.source)), layout.edge_mirror)
    graph: nx.Graph[Hashable] = nx.Graph()
    graph.add_edges_from(("outside", pair[node]) for node in np.flatnonzero(open_ended))
    for edge in np.unique(edge_pair).tolist():
        # Two vertices along each edge keep self-loops and parallel edges apart.
        ends = pair[layout.source[edge]], pair[layout.target[edge]]
        nx.add_path(graph, [ends[0], (edge, 0), (edge, 1), ends[1]])

    block = np.zeros(len(edge_pair), np.int64)
    for number, links in enumerate(nx.biconnected_component_edges(graph)):
        for a, b in links:
            if isinstance(a, tuple) and isinstance(b, tuple):
                block[a[0]] = number
    return block[edge_pair]
