"""The branches of a built graph's bubbles that are no copy of the genome's."""

import math

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.formats.contig_graph import ContigGraph
from spantig.pairs.indexing import IndexedPairs
from spantig.resolve.background import genome_depth
from spantig.resolve.thresholds import MAX_ERROR_STRAND_RATIO
from spantig.stats.likelihood import misfit, ruled_out_among


def one_strand_errors(graph: ContigGraph, depths: Floats, pairs: IndexedPairs) -> set[int]:
    """An error that recurs at a motif can be as deep as a copy, but is read on one strand."""
    bubbles, found = _bubbles(graph, depths), set()
    for source, (*others, deepest) in bubbles:
        usual = _strands(graph, pairs, source, deepest)
        for node in others:
            own = _strands(graph, pairs, source, node)
            table = np.array([own, usual])
            alike = np.outer(table.sum(axis=1), table.sum(axis=0)) / max(1, table.sum())
            differs = misfit(table, alike).sum() > ruled_out_among(len(bubbles))
            if differs and own.min() < MAX_ERROR_STRAND_RATIO * own.max():
                found.add(node // 2)
    return found


def background_alleles(graph: ContigGraph, depths: Floats, shared_copies: float) -> set[int]:
    """The branches that are likelier the other DNA's copy than one of the genome's.

    Each is compared with its own bubble, which holds a whole number of copies and the other DNA's.
    """
    unit, found = genome_depth(graph, depths), set()
    # Where a Poisson count is as likely from the one rate as from the other.
    border = (1 - shared_copies) / -math.log(shared_copies)
    for _, branches in _bubbles(graph, depths):
        total = sum(depths[node // 2] for node in branches)
        one_copy = total / (max(1, round(total / unit - shared_copies)) + shared_copies)
        found |= {node // 2 for node in branches[:-1] if depths[node // 2] < border * one_copy}
    return found


def _bubbles(graph: ContigGraph, depths: Floats) -> list[tuple[int, list[int]]]:
    """Each node whose successors meet again at once, with those from the shallowest up."""
    return [
        (source, sorted(targets, key=lambda node: depths[node // 2]))
        for source, targets in enumerate(graph.successors)
        if len(targets) > 1
        and len({node // 2 for node in targets}) == len(targets)
        and len({tuple(graph.successors[node]) for node in targets}) == 1
        and graph.successors[min(targets)]
    ]


def _strands(graph: ContigGraph, pairs: IndexedPairs, source: int, node: int) -> Ints:
    """The reads on each strand that have the branch's first own base."""
    flank = max(library.read_length for library in pairs.counts)
    after, overlap = next(iter(graph.successors[node].items()))
    before = graph.sequence(source)[-flank:]
    own = graph.sequence(node)[graph.successors[source][node] :]
    text = before + own + graph.sequence(after)[overlap : overlap + flank]
    _, start, end, flipped = pairs.index.place(text[: 2 * flank]).T
    return np.bincount(flipped[(start <= len(before)) & (len(before) < end)], minlength=2)
