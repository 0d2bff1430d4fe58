"""From the final graph to named contigs and the links between them."""

from dataclasses import dataclass

import numpy as np

from spantig.assemble.breaks import Break, find_breaks
from spantig.assemble.copies import Copies
from spantig.assemble.survey import Survey
from spantig.dna import canonical
from spantig.formats.gfa import Link


@dataclass(eq=False)
class Contig:
    sequence: bytes
    circular: bool
    depth: float
    name: str = ""


@dataclass(frozen=True)
class ContigGraph:
    contigs: list[Contig]  # the longest first
    links: list[Link]
    of_node: dict[int, list[Contig]]  # for one node of each mirror pair, its pieces in order
    collapsed: list[tuple[int, Contig, Contig]]  # a repeat's length, and the pieces either side
    arrays: list[tuple[int, Contig, Contig]]  # likewise, for those that no read spans
    free_ends: int
    doubtful_ends: int  # of those, the ones that only a cautious cut made


def spell_contigs(survey: Survey, copies: Copies, both_strands: bool) -> ContigGraph:
    """Spell each node in one direction. Names and directions do not depend on the reads' order."""
    layout, k = survey.layout, survey.sampling.k
    text = [survey.graph.spell(node) for node in range(layout.size)]
    if both_strands:
        nodes = [n for n, m in enumerate(layout.mirror.tolist()) if (text[n], n) <= (text[m], m)]
    else:
        nodes = np.flatnonzero(~layout.reversed).tolist()
    # A node too short to measure takes the depth that its copies imply.
    rate = np.where(survey.count >= 10, survey.rate, copies.rate * copies.of_node)
    depth = rate * (survey.sampling.mean_length + k - 1)

    of_node: dict[int, list[Contig]] = {}
    collapsed, arrays, free_ends = [], [], layout.free_ends
    breaks_in = find_breaks(survey, nodes)
    for node, breaks in breaks_in.items():
        circle, sequence = bool(layout.is_circle[node]), text[node]
        if circle and not breaks:
            pieces = [
                canonical(sequence[: layout.length[node]], circular=True, both_strands=both_strands)
            ]
        elif circle:
            pieces = _cut_circle(sequence[: layout.length[node]], breaks, k)
        else:
            starts = [0, *(cut.start for cut in breaks)]
            ends = [*(cut.end + k - 1 for cut in breaks), len(sequence)]
            pieces = [sequence[start:end] for start, end in zip(starts, ends, strict=True)]
        parts = [Contig(piece, circle and not breaks, float(depth[node])) for piece in pieces]
        if layout.mirror[node] == node and layout.out_degree[node] == 0:
            # Reads that turn back at a hairpin do not say how far the other arm goes.
            parts = [Contig(sequence[: len(sequence) // 2], False, float(depth[node]))]
            collapsed.append((len(sequence) // 2, parts[0], parts[0]))
            free_ends += 1
        else:
            for i, cut in enumerate(breaks):
                sides = parts[i], parts[(i + 1) % len(parts)]
                free_ends += 0 if cut.array else 2
                if cut.array:
                    arrays.append((cut.array, *sides))
                elif cut.collapsed:
                    collapsed.append((cut.collapsed + k - 1, *sides))
        of_node[node] = parts

    contigs = [contig for parts in of_node.values() for contig in parts]
    contigs.sort(key=lambda contig: (-len(contig.sequence), contig.sequence))
    for number, contig in enumerate(contigs, 1):
        contig.name = f"contig_{number}"
    doubtful = 2 * sum(cut.doubtful for breaks in breaks_in.values() for cut in breaks)
    return ContigGraph(
        contigs, _links(survey, of_node), of_node, collapsed, arrays, free_ends, doubtful
    )


def _cut_circle(circle: bytes, breaks: list[Break], k: int) -> list[bytes]:
    """The pieces, each of which ends at the break of the same number."""
    starts = [breaks[-1].start, *(cut.start + len(circle) for cut in breaks[:-1])]
    ends = [cut.end + len(circle) + k - 1 for cut in breaks]
    laps = circle * (max(ends) // len(circle) + 1)
    return [laps[start:end] for start, end in zip(starts, ends, strict=True)]


def _links(survey: Survey, of_node: dict[int, list[Contig]]) -> list[Link]:
    layout = survey.layout

    def piece(node: int, last: bool) -> tuple[str, str]:
        if node in of_node:
            return of_node[node][-1 if last else 0].name, "+"
        return of_node[int(layout.mirror[node])][0 if last else -1].name, "-"

    links = {
        Link(contig.name, "+", contig.name, "+", 0)
        for parts in of_node.values()
        for contig in parts
        if contig.circular
    }
    for source, target, overlap in np.column_stack(
        [layout.source, layout.target, layout.overlap + survey.sampling.k - 1]
    ).tolist():
        if not layout.is_circle[source]:
            link = Link(*piece(source, last=True), *piece(target, last=False), overlap)
            links.add(min(link, link.mirrored()))
    return sorted(links, key=lambda link: (len(link.source), link))
