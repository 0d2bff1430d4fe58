"""From the final graph to named contigs and the links between them."""

from dataclasses import dataclass, replace
from typing import Literal

import networkx as nx
import numpy as np

from spantig.assemble.breaks import Break, find_breaks
from spantig.assemble.copies import Copies
from spantig.assemble.start_gene import start_at_gene
from spantig.assemble.survey import Survey
from spantig.base.arrays import Ints
from spantig.base.dna import canonical, reverse_complement
from spantig.formats.gfa import Link
from spantig.options.checks import Start

# How a contig ends: at a link; where many reads stop; where they run out; at a cut that was made to
# be safe; or inside a tandem array that no read spans, or a repeat that was taken for one copy.
End = Literal["joined", "molecule", "open", "unsure", "array", "collapsed"]


@dataclass(eq=False)
class Contig:
    sequence: bytes
    circular: bool
    depth: float
    name: str = ""
    ends: tuple[End, End] = ("joined", "joined")
    hides_end: bool = False  # depth says that a traversal stops inside it
    depth_at_gap: float | None = None  # if that is known apart from its mean
    from_pairs: bool = False  # the long reads lack it, and its depth is what they would have had
    # The bases at each end that stand for all of a repeat's copies.
    unsure_ends: tuple[int, int] = (0, 0)

    @property
    def is_linked(self) -> bool:
        """Whether it ends at an unresolved repeat."""
        return not self.circular and bool({"joined", "array"} & set(self.ends))

    @property
    def is_whole_molecule(self) -> bool:
        return self.circular or self.ends == ("molecule", "molecule")


@dataclass(frozen=True)
class SpelledContigs:
    contigs: list[Contig]  # the longest first
    links: list[Link]
    of_node: dict[int, list[Contig]]  # for one node of each mirror pair, its pieces in order
    collapsed: list[tuple[int, Contig, Contig]]  # a repeat's length, and the pieces either side
    arrays: list[tuple[int, Contig, Contig]]  # likewise, for those that no read spans


def spell_contigs(
    survey: Survey, copies: Copies, both_strands: bool, cuts: dict[int, list[Break]] | None = None
) -> SpelledContigs:
    """Spell each node in one direction. Names and directions do not depend on the reads' order.

    `cuts` are made beside those that depth demands.
    """
    layout, k = survey.layout, survey.sampling.k
    text = [survey.graph.spell(node) for node in range(layout.size)]
    if both_strands:
        nodes = [n for n, m in enumerate(layout.mirror.tolist()) if (text[n], n) <= (text[m], m)]
    else:
        nodes = np.flatnonzero(~layout.reversed).tolist()
    # A node too short to measure takes the depth that its copies imply.
    rate = np.where(survey.count >= 10, survey.rate, copies.rate * copies.of_node)
    depth = rate * (survey.sampling.mean_length + k - 1)
    # Reads as long as their molecule all start in one place, so there the bases are counted.
    alone = layout.is_circle | (layout.in_degree + layout.out_degree == 0)
    bases = np.bincount(survey.node, survey.sampling.lengths[survey.read // 2] + k - 1, layout.size)
    is_short = alone & (layout.length < 2 * survey.sampling.lengths.max())
    depth = np.where(is_short, bases / (layout.length + (k - 1) * ~layout.is_circle), depth)
    at_end: list[End] = [
        "joined" if degree else "molecule" if piled else "open"
        for degree, piled in zip(layout.out_degree, survey.ends_molecule, strict=True)
    ]

    of_node: dict[int, list[Contig]] = {}
    collapsed, arrays = [], []
    breaks_in = find_breaks(survey, nodes)
    for node, own in (cuts or {}).items():
        breaks_in[node] = sorted([*breaks_in[node], *own], key=lambda cut: cut.start)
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
        kinds = [at_end[layout.mirror[node]], *map(_end_at, breaks), at_end[node]]
        if circle and breaks:
            kinds = [kinds[-2], *kinds[1:-1]]
        whole = Contig(
            b"", circle and not breaks, float(depth[node]), hides_end=copies.hides_end[node]
        )
        parts = [
            replace(whole, sequence=piece, ends=(kinds[i], kinds[i + 1]))
            for i, piece in enumerate(pieces)
        ]
        is_palindrome = layout.mirror[node] == node
        if is_palindrome and survey.sampling.corrected and (circle or not layout.out_degree[node]):
            arm = _arm(sequence[: layout.length[node]] if circle else sequence)
            parts = [replace(whole, sequence=arm, circular=False, ends=("open", "open"))]
        elif is_palindrome and layout.out_degree[node] == 0:
            # Reads that turn back at a hairpin do not say how far the other arm goes.
            parts = [
                replace(whole, sequence=sequence[: len(sequence) // 2], ends=("open", "collapsed"))
            ]
            collapsed.append((len(sequence) // 2, parts[0], parts[0]))
        else:
            for i, cut in enumerate(breaks):
                sides = parts[i], parts[(i + 1) % len(parts)]
                if cut.array:
                    arrays.append((cut.array, *sides))
                elif cut.collapsed:
                    collapsed.append((cut.collapsed + k - 1, *sides))
        of_node[node] = parts

    contigs = [contig for parts in of_node.values() for contig in parts]
    contigs.sort(key=lambda contig: (-len(contig.sequence), contig.sequence))
    for number, contig in enumerate(contigs, 1):
        contig.name = f"contig_{number}"
    return SpelledContigs(contigs, _links(survey, of_node), of_node, collapsed, arrays)


def with_start(contig: Contig, start: Start, both_strands: bool, threads: int) -> Contig:
    """A circle, turned to where the user wants it to start. Reads of one strand keep theirs."""
    if not contig.circular:
        return contig
    text = canonical(contig.sequence, circular=True, both_strands=both_strands)
    if start == "gene":
        turned, _ = start_at_gene(text, threads)
        text = turned if both_strands or turned in text + text else text
    return replace(contig, sequence=text)


def link_overlaps(contigs: list[Contig], links: list[Link]) -> Ints:
    """For each contig, the bases at its start and at its end that it shares with other copies."""
    row = {contig.name: number for number, contig in enumerate(contigs)}
    overlaps = np.array([contig.unsure_ends for contig in contigs], np.int64).reshape(-1, 2)
    for link in links:
        for name, sign, _, _, overlap in (link, link.mirrored()):
            place = row[name], int(sign == "+")
            overlaps[place] = max(overlaps[place], overlap)
    return overlaps


def connected_components(contigs: list[Contig], links: list[Link]) -> list[list[Contig]]:
    by_name = {contig.name: contig for contig in contigs}
    graph: nx.Graph[str] = nx.Graph((link.source, link.target) for link in links)
    graph.add_nodes_from(by_name)
    return [[by_name[name] for name in sorted(names)] for names in nx.connected_components(graph)]


def _end_at(cut: Break) -> End:
    if cut.array or cut.collapsed:
        return "array" if cut.array else "collapsed"
    return "unsure" if cut.unsure else "open"


def _arm(palindrome: bytes) -> bytes:
    """The linear molecule that reads spell twice by going round its hairpin, or round both."""
    turn = (palindrome * 2).find(reverse_complement(palindrome)) // 2
    return (palindrome * 2)[turn : turn + len(palindrome) // 2]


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
