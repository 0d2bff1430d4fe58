"""The repeats that stand between the contigs and a genome."""

from collections import defaultdict
from dataclasses import dataclass

import networkx as nx
import numpy as np

from spantig.assemble.contigs import SpelledContigs
from spantig.assemble.copies import Copies
from spantig.assemble.survey import Survey
from spantig.assemble.tandem import array_loop, could_be_plasmid
from spantig.assemble.thresholds import REPEAT_DEPTH_RATIO
from spantig.formats.gfa import Link


@dataclass(frozen=True)
class Unresolved:
    """A row of unresolved.tsv. `before` and `after` list the contigs that lead in and out."""

    kind: str
    length: int
    copies: int
    contig: str
    before: str
    after: str
    read_length_needed: int


def list_unresolved(survey: Survey, copies: Copies, graph: SpelledContigs) -> list[Unresolved]:
    """The blocking repeats, the hardest to span first."""
    layout = survey.layout
    following: dict[tuple[str, str], list[str]] = defaultdict(list)
    preceding: dict[tuple[str, str], list[str]] = defaultdict(list)
    for link in {*graph.links, *map(Link.mirrored, graph.links)}:
        following[link.source, link.source_sign].append(link.target + link.target_sign)
        preceding[link.target, link.target_sign].append(link.source + link.source_sign)

    # Every other branch is part of some X-node's repeat, unless the component has no X-node.
    branches = np.maximum(layout.in_degree, layout.out_degree) > 1
    blocking = layout.is_x | (branches & ~np.isin(layout.component, layout.component[layout.is_x]))
    walks: nx.DiGraph[int] = nx.DiGraph(
        zip(layout.source.tolist(), layout.target.tolist(), strict=True)
    )
    rows = []
    for node in filter(blocking.__getitem__, graph.of_node):
        first, last = graph.of_node[node][0].name, graph.of_node[node][-1].name
        length = _repeat_length(survey, node) + survey.sampling.k - 1
        kind, added = _classify(survey, copies, walks, node)
        rows.append(
            Unresolved(
                kind=kind,
                length=length,
                copies=_copies(survey, copies, node),
                contig=first,
                before=",".join(sorted(preceding[first, "+"])),
                after=",".join(sorted(following[last, "+"])),
                read_length_needed=length + added + 2,
            )
        )
    rows += [
        Unresolved(kind, length, 2, left.name, f"{left.name}+", f"{right.name}+", length + 2)
        for kind, cuts in (("collapsed", graph.collapsed), ("tandem", graph.arrays))
        for length, left, right in cuts
    ]
    return sorted(rows, key=lambda row: (-row.read_length_needed, len(row.contig), row.contig))


def _copies(survey: Survey, copies: Copies, node: int) -> int:
    """Both strands of the genome traverse the one node of a palindrome."""
    strands = 2 if survey.layout.mirror[node] == node else 1
    return max(2, int(copies.of_node[node]) // strands)


def _repeat_length(survey: Survey, node: int) -> int:
    """A copy with a free end in it lasts only as far as its reads, unless they are too short."""
    layout = survey.layout
    length = int(layout.length[node])
    if layout.is_x[node]:
        return length
    merging = node if layout.in_degree[node] > 1 else layout.mirror[node]
    reach = int(survey.reach[layout.edge_mirror[layout.out_edges[layout.mirror[merging]]]].min())
    return (
        length
        if survey.rate[node] > REPEAT_DEPTH_RATIO * survey.sampling.rate
        else min(length, reach)
    )


def _classify(
    survey: Survey, copies: Copies, walks: "nx.DiGraph[int]", node: int
) -> tuple[str, int]:
    """A repeat's kind, and the bases beyond one copy that a read must span too."""
    layout = survey.layout
    if not layout.is_x[node]:
        return "terminal", 0
    if (loop := array_loop(survey, copies, node)) is not None:
        turns = int(copies.of_edge[loop])
        if not could_be_plasmid(survey, loop):
            return "tandem", turns * layout.turn_length(loop)
        if copies.misfits[layout.target[loop]] or (turns == 1 and copies.settled[loop]):
            return "shared", 0
        return "tandem_or_shared" if turns > 1 else "tandem", 0
    if _copies(survey, copies, node) > 2:
        return "tandem" if node in layout.target[layout.out_edges[node]] else "triple", 0

    mirror = int(layout.mirror[node])

    def leads(graph: "nx.Graph[int]", start: int, goal: int) -> bool:
        """Whether the shortest path there traverses no single-copy node in both directions."""
        try:
            path = np.array(nx.shortest_path(graph, start, goal)[:-1], np.int64)
        except nx.NetworkXNoPath:
            return False
        return not (np.isin(layout.mirror[path], path) & (copies.of_node[path] == 1)).any()

    one_strand = nx.restricted_view(walks, {mirror} - {node}, [])
    direct = any(leads(one_strand, step, node) for step in one_strand[node])
    inverted = leads(walks, node, mirror) or leads(walks, mirror, node)
    if direct:
        return "interleaved_or_inverted" if inverted else "interleaved", 0
    if inverted:
        return "inverted", 0
    return "double" if survey.has_gaps else "shared", 0
