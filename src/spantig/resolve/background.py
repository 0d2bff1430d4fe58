"""Telling other DNA from the genome, in a graph that was built from the reads.

An organelle comes with traces of the other genomes of its cell, and an isolate with a contaminant.
They are thinner than the genome, and branch off it wherever they hold a copy of part of it.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import networkx as nx
import numpy as np

from spantig.base.arrays import Floats
from spantig.formats.contig_graph import ContigGraph
from spantig.resolve.thresholds import (
    MAX_CLOSED_BACKGROUND,
    MAX_OPEN_BACKGROUND,
    MAX_SCATTERED_BACKGROUND,
    MAX_SMALL_PLASMID,
    MIN_GENOME_COPIES,
    MIN_SCATTERED_PIECES,
    MIN_WHOLE_DEPTH,
)
from spantig.stats.likelihood import AMPLE_DEPTH
from spantig.stats.medians import weighted_median


class Background(NamedTuple):
    segments: set[int]
    shared_copies: float  # the depth of what branches off the genome, over the genome's; or 0


class _Piece(NamedTuple):
    """Thin segments that are linked to each other."""

    segments: list[int]
    length: int
    copies: float
    is_open: bool
    is_attached: bool


def components(graph: ContigGraph, segments: Iterable[int]) -> list[list[int]]:
    """Those of the graph that has only these segments."""
    linked: nx.Graph[int] = nx.Graph()
    linked.add_nodes_from(segments)
    ends = [(source // 2, target // 2) for source, target, _ in graph.links()]
    linked.add_edges_from([(a, b) for a, b in ends if a in linked and b in linked])
    return [sorted(component) for component in nx.connected_components(linked)]


def genome_depth(graph: ContigGraph, depths: Floats) -> float:
    """Neither a deep small plasmid nor a thin large contaminant sets it."""
    return weighted_median(depths, np.array(graph.lengths) * np.minimum(depths, AMPLE_DEPTH))


def find_background(
    graph: ContigGraph, depths: Floats, min_length: int, starts_deep: Callable[[int], bool]
) -> Background:
    """Pieces under `min_length` never show by themselves that there is other DNA.

    `starts_deep` tells whether a node has the genome's depth just where it branches off.
    """
    unit = genome_depth(graph, depths)
    pieces = _thin_pieces(graph, depths / unit, starts_deep)
    long = [piece for piece in pieces if piece.length >= min_length]

    scattered = [piece for piece in long if piece.is_open]
    branching = sum(piece.is_attached for piece in scattered)
    if branching < MIN_SCATTERED_PIECES and _has_gaps(graph, depths / unit, pieces, min_length):
        scattered = []  # they may be what is left of the genome where its depth dips
    elif len(scattered) < MIN_SCATTERED_PIECES:
        scattered = [piece for piece in scattered if piece.copies < MAX_OPEN_BACKGROUND]
        # A larger genome would have left more than this, at a depth that opens no gaps.
        if _length(scattered) <= MAX_SMALL_PLASMID:
            scattered = [piece for piece in scattered if piece.copies * unit < MIN_WHOLE_DEPTH]

    def is_no_plasmid(molecule: list[_Piece]) -> bool:
        if _length(molecule) > sum(graph.lengths) / 3:  # a genome of its own, by its size
            return _copies(molecule) < MAX_OPEN_BACKGROUND
        is_small = _length(molecule) <= min(MAX_SMALL_PLASMID, sum(graph.lengths) / 5)
        is_small &= not molecule[0].is_attached
        return not is_small and _copies(molecule) < MAX_CLOSED_BACKGROUND

    # What a circle shares with the genome cuts it into pieces.
    cut = [piece for piece in long if piece.is_attached and not piece.is_open]
    whole = [[piece] for piece in long if not piece.is_attached and not piece.is_open]
    found = scattered + [p for own in (cut, *whole) if own and is_no_plasmid(own) for p in own]

    shared = [piece for piece in found if piece.is_attached]
    shared_copies = _copies(shared) if shared else 0.0
    if scattered:
        found += [piece for piece in pieces if piece.is_open and piece.length < min_length]
    if shared:
        found += [piece for piece in pieces if piece.is_attached]
    return Background({n for piece in found for n in piece.segments}, shared_copies)


def _thin_pieces(
    graph: ContigGraph, copies: Floats, starts_deep: Callable[[int], bool]
) -> list[_Piece]:
    """A copy number is a step against the flanks. A dip in the genome's own depth has none."""
    thin = copies < MIN_GENOME_COPIES

    def branches_off(node: int) -> bool:
        return any(not thin[source // 2] for source in graph.successors[node ^ 1])

    def is_dip(segment: int) -> bool:
        ends = [node for node in (2 * segment, 2 * segment + 1) if branches_off(node)]
        return any(map(starts_deep, ends))

    pieces = []
    for segments in components(graph, (n for n in np.flatnonzero(thin).tolist() if not is_dip(n))):
        nodes = [2 * segment + strand for segment in segments for strand in (0, 1)]
        lengths = [graph.lengths[segment] for segment in segments]
        piece = _Piece(
            segments,
            length=sum(lengths),
            copies=float(np.average(copies[segments], weights=lengths)),
            is_open=not all(graph.successors[node] for node in nodes),
            is_attached=any(map(branches_off, nodes)),
        )
        pieces += [piece] * (piece.copies < MAX_SCATTERED_BACKGROUND)
    return pieces


def _has_gaps(graph: ContigGraph, copies: Floats, pieces: list[_Piece], min_length: int) -> bool:
    """Whether a long segment of the genome's main component ends, or only peters out."""
    fading = {n for piece in pieces if piece.is_open for n in piece.segments}
    is_genome = (copies >= MIN_GENOME_COPIES) & (np.array(graph.lengths) >= min_length)
    parts = ([n for n in own if is_genome[n]] for own in components(graph, range(len(copies))))
    main = max(parts, key=lambda own: sum(graph.lengths[n] for n in own))
    ends = (graph.successors[2 * n + strand] for n in main for strand in (0, 1))
    return any(all(node // 2 in fading for node in targets) for targets in ends)


def _length(pieces: list[_Piece]) -> int:
    return sum(piece.length for piece in pieces)


def _copies(pieces: list[_Piece]) -> float:
    return sum(piece.copies * piece.length for piece in pieces) / _length(pieces)
