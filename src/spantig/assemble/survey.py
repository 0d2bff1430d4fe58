"""The graph at one moment, with the reads placed on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig import _core
from spantig.assemble.sampling import Sampling
from spantig.assemble.thresholds import PILE_UP_WIDTHS
from spantig.base.arrays import Flags, Floats, Ints
from spantig.graph.layout import Layout
from spantig.stats.likelihood import is_pile_up
from spantig.stats.medians import weighted_medians


@dataclass(frozen=True)
class Molecules:
    """What the user says of the genome. With no `count`, circles are as few as depth allows."""

    linear: bool = False
    count: int | None = None
    circular: bool = False  # or else the reads may show that some are linear

    @property
    def ends(self) -> int:
        return 2 * (self.count or 1) if self.linear else 0

    def ends_given(self, pile_ups: int) -> int:
        """Of linear molecules: as many as the user says, or else as the reads show."""
        return self.ends if self.linear and self.count else max(self.ends, pile_ups)


class Survey:
    """Each node's `count` of reads is Poisson, with mean rate x `exposure` x its copies.

    A read counts for the node in which it starts, where that is certain, and half of it for
    each of its two ends. One that fits in several resolved copies of a repeat is shared out.
    """

    def __init__(
        self, graph: _core.SequenceGraph, sampling: Sampling, molecules: Molecules, threads: int
    ) -> None:
        self.graph = graph
        self.sampling = sampling
        self.molecules = molecules
        self.layout = Layout(graph)
        placements = graph.place_reads(threads)
        self.read: Ints = placements[:, 0]
        self.node: Ints = placements[:, 1]
        self.start: Ints = placements[:, 2]
        self.exit: Ints = placements[:, 3]
        self.end: Ints = self.start + sampling.lengths[self.read // 2]

    @cached_property
    def ends_molecule(self) -> Flags:
        """The nodes with a free end at which many reads stop together."""
        layout, sampling = self.layout, self.sampling
        found = np.zeros(layout.size, bool)
        if self.molecules.circular or sampling.is_spectrum:
            return found
        width = sampling.corrected.shift if sampling.corrected else 1
        for node in np.flatnonzero(layout.in_degree == 0).tolist():
            placed = self.placed_in(node)
            starts = self.start[placed]
            near = starts[starts < PILE_UP_WIDTHS * width]
            stopping = (np.searchsorted(starts, near + width) - np.arange(len(near))).max(initial=0)
            rate = (len(starts) - stopping) / max(layout.length[node], sampling.mean_length)
            depth = rate * sampling.mean_length
            found[node] = is_pile_up(stopping, rate * width, depth, layout.free_ends)
        return found[layout.mirror]

    @cached_property
    def ends(self) -> int:
        return self.molecules.ends_given(int(self.ends_molecule.sum()))

    @property
    def has_gaps(self) -> bool:
        return self.layout.free_ends > self.ends

    @property
    def lacks_ends(self) -> bool:
        """Whether some end of a linear molecule lies hidden inside a repeat."""
        return self.layout.free_ends < self.molecules.ends

    @cached_property
    def _by_node(self) -> tuple[Ints, Ints]:
        # NumPy sorts 16-bit keys by radix, which is several times as fast.
        order = np.argsort(self.node.astype(np.min_scalar_type(self.layout.size)), kind="stable")
        return order, np.searchsorted(self.node[order], np.arange(self.layout.size + 1))

    def placed_in(self, node: int) -> Ints:
        """The numbers of the placements in a node, from its start to its end."""
        order, first = self._by_node
        placed = order[first[node] : first[node + 1]]
        return placed[np.argsort(self.start[placed], kind="stable")]

    @cached_property
    def _bounds(self) -> tuple[Ints, Ints, Ints]:
        """A counted read starts before the first, and ends past the second but not the third."""
        layout = self.layout
        room = layout.distance_to_end(int(self.sampling.lengths.max()))
        overlap = layout.out_overlap
        return layout.length - overlap, overlap[layout.mirror], layout.length + room

    @cached_property
    def _own_exposure(self) -> Floats:
        return self.exposure_within(int(self.layout.length.max()))

    def exposure_within(self, length: int) -> Floats:
        """Of the reads that start within so many K-mers of each node's start."""
        starts, past, within = self._bounds
        starts = np.minimum(starts, length)
        overhang = self.sampling.distribution.overhang

        def reaching(position: Ints) -> Floats:
            return overhang(position - starts + 1) - overhang(position + 1)

        return np.maximum(0, reaching(past) - reaching(within))

    @cached_property
    def counted(self) -> Flags:
        starts, past, within = (bound[self.node] for bound in self._bounds)
        return (self.start < starts) & (self.end > past) & (self.end <= within)

    @cached_property
    def weight(self) -> Floats:
        """Each placement's share of its read, in proportion to the depth of its node."""
        weight = self.counted.astype(float)
        shared = np.flatnonzero(self.counted & (np.bincount(self.read, weight)[self.read] > 1))
        weight[shared] = 0
        sure = np.bincount(self.node, weight, self.layout.size)
        node, (_, read) = self.node[shared], np.unique(self.read[shared], return_inverse=True)
        share = np.ones(len(shared))
        for _ in range(5):
            weight[shared] = share / np.bincount(read, share)[read]
            count = sure + np.bincount(node, weight[shared], self.layout.size)
            share = (count / np.maximum(self._own_exposure, 1e-9))[node]
        return weight

    @cached_property
    def count(self) -> Floats:
        return self._mean_with_mirror(
            np.bincount(self.node, self.weight, self.layout.size).astype(float)
        )

    @cached_property
    def exposure(self) -> Floats:
        return self._mean_with_mirror(self._own_exposure)

    @cached_property
    def rate(self) -> Floats:
        return self.count / np.maximum(self.exposure, 1e-9)

    @cached_property
    def typical_rate(self) -> Floats:
        """The median in each node's component."""
        component = self.layout.component
        return weighted_medians(self.rate, self.exposure, component)[component]

    @cached_property
    def reach(self) -> Ints:
        """How far into its target the reads of each edge go: past its end if they bridge it."""
        layout, leaves = self.layout, self.exit >= 0
        reach = layout.bridges_target * (layout.length[layout.target] + 1)
        # A read that enters a node by an edge is the mirror image of one that leaves.
        inside = layout.length[self.node[leaves]] - self.start[leaves]
        np.maximum.at(reach, layout.edge_mirror[self.exit[leaves]], inside)
        return reach

    def _mean_with_mirror(self, values: Floats) -> Floats:
        return (values + values[self.layout.mirror]) / 2
