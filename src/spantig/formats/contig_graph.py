"""A graph of sequences, as GFA and FASTG files hold it.

A node is a segment read in one direction: twice its number, plus one if it is reversed.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from spantig.base.dna import reverse_complement
from spantig.formats.gfa import Link

Walk = tuple[int, ...]
END = -1  # stands before or after a walk, where a molecule ends


def mirrored(walk: Sequence[int]) -> Walk:
    return tuple(END if node == END else node ^ 1 for node in reversed(walk))


def canonical_walk(walk: Walk) -> Walk:
    """The same for a walk and its mirror image, which is its reverse complement."""
    return min(walk, mirrored(walk))


@dataclass(frozen=True)
class ContigGraph:
    """`successors` maps those of each node to the bases by which they overlap it."""

    names: list[str]
    segments: list[bytes]
    successors: list[dict[int, int]]
    # With the file's soft-masking and ambiguity codes, for the segments that have any.
    given: dict[int, bytes] = field(default_factory=dict, compare=False)

    @staticmethod
    def of(
        names: list[str], segments: list[bytes], links: Iterable[Sequence[int]]
    ) -> "ContigGraph":
        """A link is a source, a target and an overlap. Its mirror image is implied."""
        successors: list[dict[int, int]] = [{} for _ in range(2 * len(names))]
        for source, target, overlap in links:
            successors[source][target] = successors[target ^ 1][source ^ 1] = overlap
        return ContigGraph(
            names, segments, [dict(sorted(targets.items())) for targets in successors]
        )

    @cached_property
    def lengths(self) -> list[int]:
        return list(map(len, self.segments))

    @cached_property
    def as_given(self) -> "ContigGraph":
        """For results that hand the user's sequence back."""
        return replace(self, segments=[self.given.get(*own) for own in enumerate(self.segments)])

    def links(self) -> Iterator[tuple[int, int, int]]:
        """Mirror images included."""
        for source, targets in enumerate(self.successors):
            yield from ((source, target, overlap) for target, overlap in targets.items())

    def gfa_links(self) -> Iterator[Link]:
        for source, target, overlap in self.links():
            if (source, target) == canonical_walk((source, target)):
                first, second = self.names[source // 2], self.names[target // 2]
                yield Link(first, "+-"[source % 2], second, "+-"[target % 2], overlap)

    def sequence(self, node: int) -> bytes:
        return (
            reverse_complement(self.segments[node // 2]) if node % 2 else self.segments[node // 2]
        )

    def spell(self, walk: Walk) -> bytes:
        rest = (self.sequence(node)[self.successors[last][node] :] for last, node in pairwise(walk))
        return b"".join([self.sequence(walk[0]), *rest])

    def span(self, walk: Walk) -> int:
        overlaps = sum(self.successors[last][node] for last, node in pairwise(walk))
        return sum(self.lengths[node // 2] for node in walk) - overlaps

    def path(self, walk: Walk) -> str:
        """As GFA writes one."""
        return ",".join(self.names[node // 2] + "+-"[node % 2] for node in walk)
