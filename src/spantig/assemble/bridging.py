"""Step 4 of MultiBridging: resolving the X-nodes that reads bridge.

The paper assumes that every triple repeat is all-bridged. Here a way through a node that no read
takes is dropped only once it is ruled out: a read would have shown it, or depth leaves no room.
"""

from collections.abc import Callable

import numpy as np

from spantig import _core
from spantig.arrays import Flags
from spantig.assemble.sampling import Sampling

# Whether an algorithm may split a node, given the ways through it that are not ruled out.
SplitRule = Callable[[int, Flags], bool]


def resolve_bridged(
    graph: _core.SequenceGraph, sampling: Sampling, may_split: SplitRule | None
) -> bool:
    """Split X-nodes for as long as any can be, and return whether any was."""
    changed = False
    while len(x_nodes := graph.take_new_x_nodes()):
        node, length, every_edge_bridged = x_nodes.T
        short = sampling.surprise_if_unbridged(length) >= sampling.bridging_margin
        all_bridged = short & (every_edge_bridged == 1) & (may_split is None)
        graph.split_by_reads(node[all_bridged])
        changed |= bool(all_bridged.any())
        for doubtful in np.flatnonzero(~all_bridged):
            changed |= _split_by_elimination(
                graph, int(node[doubtful]), bool(short[doubtful]), may_split
            )
        graph.condense()
    return changed


def _split_by_elimination(
    graph: _core.SequenceGraph, node: int, short: bool, may_split: SplitRule | None
) -> bool:
    crossing = graph.crossing(node)
    bridged = np.reshape(crossing.bridged, (len(crossing.in_edges), -1))
    entering, leaving = bridged.sum(axis=1), bridged.sum(axis=0)
    needs_partner = np.logical_or.outer(entering == 0, leaving == 0)
    if crossing.may_end and needs_partner.any():
        return False

    room = np.minimum.outer(crossing.in_limits - entering, crossing.out_limits - leaving)
    # To turn back inside a palindrome is to use one edge twice.
    needed = 1 + np.equal.outer(crossing.u_turns, range(len(leaving)))
    possible = (bridged > 0) | ((room >= needed) & (needs_partner | (not short)))
    ways_out, ways_in = possible.sum(axis=1), possible.sum(axis=0)
    if not (ways_out.all() and ways_in.all()) or (may_split and not may_split(node, possible)):
        return False
    # Step 4(iv): an edge that has one partner left takes it, though no read joins them.
    certain = (bridged > 0) | np.logical_or.outer(ways_out == 1, ways_in == 1)
    return graph.split(
        node, possible.ravel().astype(int).tolist(), certain.ravel().astype(int).tolist()
    )
