"""The extension graph: a tree of steps, with the seed at its root."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from spantig import _core


@dataclass(eq=False, slots=True)
class Node:
    parent: "Node | None"
    bases: bytes
    depth: int
    length: int  # of the sequence up to its last base
    cost: float  # minus the log-likelihood of that sequence
    unitigs: int = 1
    margin: float = math.inf  # over the branches that made no candidate
    dead_end: bool = False
    mates: _core.MateCounts | None = None
    supported_to: tuple[int, ...] = ()
    close_forks: tuple[_core.Fork, ...] = ()
    ends_molecule: bool = False
    twin: "Node | None" = None  # a better node of its depth, whose path it has rejoined
    lead: int = 0  # bases by which it is ahead of the last of its twins

    def child(self, candidate: _core.CandidateExtension) -> "Node":
        bases = candidate.bases
        return Node(
            *(self, bases, self.depth + 1, self.length + len(bases), self.cost + candidate.cost),
            *(candidate.unitigs, candidate.margin, candidate.dead_end, candidate.mates),
            *(tuple(candidate.supported_to), tuple(candidate.close_forks)),
        )

    def lineage(self) -> Iterator["Node"]:
        """Itself, then its ancestors."""
        node: Node | None = self
        while node is not None:
            yield node
            node = node.parent

    def tail(self, length: int) -> bytes:
        parts, wanted = [], length
        for node in self.lineage():
            parts.append(node.bases[-wanted:])
            wanted -= len(node.bases)
            if wanted <= 0:
                break
        return b"".join(reversed(parts))
