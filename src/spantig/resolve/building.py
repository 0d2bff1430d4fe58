"""A graph from the reads alone. A branch goes for its low depth, never for resembling another."""

import logging

import numpy as np

from spantig import _core
from spantig.errors import InputError
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.sequences import Sequences
from spantig.pairs.indexing import IndexedPairs
from spantig.resolve.stitching import contig_graph, stitch

logger = logging.getLogger(__name__)

_LARGEST_K = 127
_LEAST_DEPTH = 20  # of K-mers. Below it, gaps open and one copy's variants sink among the errors
_ERROR_DEPTH = 0.2  # of one copy's
_ROUNDS = 3


def build_graph(pairs: IndexedPairs, path: str, threads: int) -> ContigGraph:
    k, unit = _choose_k(pairs)
    logger.info("Building the graph of %d-mers", k)
    bases, offsets, own_depths, links = _core.read_unitigs(pairs.index, k, threads)
    segments, depths = list(Sequences(bases, offsets)), own_depths.tolist()
    graph = ContigGraph.of([""] * len(segments), segments, links.tolist())
    for _ in range(_ROUNDS):
        graph, depths = _without_errors(graph, depths, _ERROR_DEPTH * unit, k)
    if not graph.segments:
        raise InputError(path, "the reads are too few to overlap. Give more reads, or a graph")
    return graph


def _choose_k(pairs: IndexedPairs) -> tuple[int, float]:
    """The largest K that is deep enough, and its depth."""

    def kmers(k: int) -> int:
        return sum(own.usable_pairs * max(0, own.read_length - k + 1) for own in pairs.counts)

    sizes = range(_LARGEST_K, pairs.k - 1, -2)
    depths = {k: pairs.unit_depth * kmers(k) / max(1, kmers(pairs.k)) for k in sizes}
    k = next((size for size in sizes if depths[size] >= _LEAST_DEPTH), sizes[-1])
    return k, depths[k]


def _without_errors(
    graph: ContigGraph, depths: list[float], least: float, k: int
) -> tuple[ContigGraph, list[float]]:
    def is_error(segment: int) -> bool:
        """Shallow and short, and no neighbour's best way on."""
        rivals = (
            max(depths[rival // 2] for rival in graph.steps[node ^ 1])
            for end in (2 * segment, 2 * segment + 1)
            for node in graph.steps[end]
        )
        weak = depths[segment] < least and graph.lengths[segment] < 4 * k
        return weak and all(rival > depths[segment] for rival in rivals)

    kept = [not is_error(segment) for segment in range(len(depths))]
    steps = [
        [target for target in own if kept[target // 2] and kept[source // 2]]
        for source, own in enumerate(graph.steps)
    ]
    links = [(source, target) for source, own in enumerate(steps) for target in own]
    forced = [(s, t) for s, t in links if len(steps[s]) == len(steps[t ^ 1]) == 1]
    contigs = list(stitch(np.flatnonzero(kept).tolist(), forced))
    merged = []
    for walk, _ in contigs:
        kmers = [graph.lengths[node // 2] - k + 1 for node in walk]
        merged.append(sum(depths[n // 2] * w for n, w in zip(walk, kmers, strict=True)) / sum(kmers))
    return contig_graph(graph, contigs, links), merged
