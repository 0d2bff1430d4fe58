"""Contigs of a large genome: its long single-copy unitigs, joined by the reads that bridge them.

Hundreds of copies of one element make a tangle in which no two reads take the same path, and in
which depth says nothing. So the tangles are passed over, and a bridging read gives their bases.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spantig.assemble.anchors import anchor_unitigs, stepping_stones
from spantig.assemble.contigs import Contig, End
from spantig.assemble.editing import numbered, with_pieces
from spantig.assemble.engine import Assembly
from spantig.assemble.relinking import Cut, Side, relinked
from spantig.assemble.thresholds import MAX_STRAY_BRIDGES, MIN_BRIDGES
from spantig.base.arrays import Flags, Ints
from spantig.base.dna import reverse_complement
from spantig.check.thresholds import MIN_ALIGNMENT
from spantig.consensus.drafting import Drafted

_ASSUMPTIONS = [
    "The reads come from both strands, and their errors are independent of each other.",
    "A unitig that is longer than a read and has the genome's depth is one copy.",
    "Two of them are neighbours if three or more reads go from one to the other, and hardly any "
    "elsewhere.",
    "A molecule is linear only if many reads stop at each of its ends, or a telomere does.",
    "A piece with a free end and under a sixth of the genome's depth is a contaminant, and so is a "
    "large closed one under a twelfth.",
]


class _Bridge(NamedTuple):
    """A read that leaves one unitig and enters the next, each some bases short of its end."""

    read: int
    start: int  # of its bases between, which are counted from its end if it is turned
    end: int
    turned: bool
    lost_before: int
    lost_after: int

    @property
    def gap(self) -> int:
        return self.end - self.start - self.lost_before - self.lost_after


def chain_anchors(drafted: Drafted) -> tuple[Assembly, Ints]:
    """With the reads that may be of use beyond the ends of its contigs."""
    graph, settings, texts = drafted.graph, drafted.settings, drafted.draft.sequences()
    visits = drafted.draft.describe()
    is_anchor = anchor_unitigs(graph, settings)
    is_single = is_anchor | stepping_stones(graph, settings)
    sizes = np.array([len(text) for text in texts]).repeat(2)
    following = _neighbours(_bridges(visits[is_single[visits[:, 2]]], sizes, drafted.reads.lengths))

    cuts: dict[Side, Cut] = {}
    joins, used = [], set(np.flatnonzero(is_anchor[::2]).tolist())
    for anchor in np.flatnonzero(is_anchor).tolist():
        path = [anchor]
        while path[-1] in following and (len(path) == 1 or not is_anchor[path[-1]]):
            path.append(following[path[-1]][0])
        if len(path) == 1 or not is_anchor[path[-1]] or anchor > path[-1] ^ 1:
            continue
        for before, after in pairwise(path):
            bridge = following[before][1]
            read = drafted.reads[bridge.read]
            bases = (reverse_complement(read) if bridge.turned else read)[bridge.start : bridge.end]
            joins.append((_side(before), _side(after ^ 1)))
            cuts[_side(before)] = Cut(bridge.lost_before, bases, "joined")
            cuts[_side(after ^ 1)] = Cut(bridge.lost_after, b"", "joined")
            used.add(after // 2)

    def kind(unitig: int) -> End:
        return "joined" if graph.leaving[unitig] else "open"

    contigs = [
        Contig(texts[n], False, float(graph.depth[2 * n]), str(n), (kind(2 * n + 1), kind(2 * n)))
        for n in sorted(used)
    ]
    size = sum(len(contig.sequence) for contig in contigs)
    apart = Assembly(
        "incomplete", "", _ASSUMPTIONS, contigs, [], [], settings.overlap, size, 0, None
    )
    assembly = relinked(apart, cuts, joins)
    pieces = {c.name: _without_arrays(c, drafted) for c in assembly.contigs}
    has_array = np.array([any(array in text for array in drafted.open_arrays) for text in texts])
    is_inner = is_anchor & ~has_array.repeat(2)
    return numbered(with_pieces(assembly, pieces))[0], _outer_reads(
        visits, is_inner, sizes, drafted
    )


def _side(unitig: int) -> Side:
    """The end by which it is left."""
    return str(unitig // 2), 1 - unitig % 2


def _bridges(visits: Ints, sizes: Ints, read_lengths: Ints) -> dict[int, dict[int, list[_Bridge]]]:
    """From each unitig to each other, in both directions. `visits` is a table of VisitRow."""
    visits = visits[visits[:, 7] - visits[:, 6] >= MIN_ALIGNMENT]
    _, read, unitig, begin, end, _, first, last = visits.T
    left = sizes[unitig] - last
    rows = np.flatnonzero(
        (read[:-1] == read[1:]) & (np.maximum(left[:-1], first[1:]) <= MIN_ALIGNMENT)
    )
    columns = (
        unitig[rows],
        unitig[rows + 1],
        read[rows],
        end[rows],
        begin[rows + 1],
        left[rows],
        first[rows + 1],
    )
    found: dict[int, dict[int, list[_Bridge]]] = defaultdict(lambda: defaultdict(list))
    for source, target, number, start, stop, before, after in np.column_stack(columns).tolist():
        size = int(read_lengths[number])
        found[source][target].append(_Bridge(number, start, stop, False, before, after))
        found[target ^ 1][source ^ 1].append(
            _Bridge(number, size - stop, size - start, True, after, before)
        )
    return found


def _neighbours(bridges: dict[int, dict[int, list[_Bridge]]]) -> dict[int, tuple[int, _Bridge]]:
    """The unitigs whose reads agree on the next, as do that one's; each with a usual read."""
    found = {}
    for source, own in bridges.items():
        target, best = max(own.items(), key=lambda item: len(item[1]))
        others = sum(map(len, own.values())) - len(best)
        if (
            len(best) >= MIN_BRIDGES
            and others <= MAX_STRAY_BRIDGES * len(best)
            and target != source ^ 1
        ):
            found[source] = target, sorted(best, key=lambda one: one.gap)[len(best) // 2]
    return {a: (b, one) for a, (b, one) in found.items() if found.get(b ^ 1, (None,))[0] == a ^ 1}


def _without_arrays(contig: Contig, drafted: Drafted) -> list[Contig]:
    """No read spans those, so their length in the draft is a guess."""
    text = contig.sequence
    for array in drafted.open_arrays:
        text = text.replace(array, b"|").replace(reverse_complement(array), b"|")
    parts = text.split(b"|")
    if len(parts) == 1:
        return [contig]
    ends: list[End] = ["joined"] * (len(parts) + 1)
    ends[0], ends[-1] = contig.ends
    if contig.circular:
        parts = [parts.pop() + parts[0], *parts[1:]]
    return [
        replace(
            contig,
            sequence=part,
            circular=False,
            name=f"{contig.name}.{n}",
            ends=(ends[n], ends[n + 1]),
        )
        for n, part in enumerate(parts)
        if len(part) >= drafted.settings.read_length
    ]


def _outer_reads(visits: Ints, is_inner: Flags, sizes: Ints, drafted: Drafted) -> Ints:
    """All but those that lie well inside an anchor."""
    _, read, unitig, begin, end, _, first, last = visits.T
    margin, lengths = 4 * drafted.settings.overlap, drafted.reads.lengths
    inside = is_inner[unitig] & (first > margin) & (last < sizes[unitig] - margin)
    return np.flatnonzero(
        np.bincount(read, (end - begin) * inside, len(lengths)) < lengths - MIN_ALIGNMENT
    )
