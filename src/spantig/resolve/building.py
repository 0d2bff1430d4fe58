"""A de Bruijn graph of the reads. Branches are removed for low depth, never as bubbles."""

import logging
from collections import defaultdict

import numpy as np

from spantig import _core
from spantig.base.errors import InputError
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.records import Sequences
from spantig.pairs.indexing import IndexedPairs
from spantig.resolve.stitching import contig_graph, stitch
from spantig.resolve.thresholds import (
    CLEANING_ROUNDS,
    ERROR_DEPTH,
    MAX_ERROR_LENGTH_IN_K,
    MAX_K,
    MAX_K_OF_READ,
    MAX_OVERLAP_COPIES,
    MIN_KMER_DEPTH,
)

logger = logging.getLogger(__name__)


def build_graph(pairs: IndexedPairs, path: str, threads: int) -> ContigGraph:
    k, unit = _choose_k(pairs)
    logger.info("Building the de Bruijn graph of %d-mers", k)
    bases, offsets, own_depths, links = _core.read_unitigs(pairs.index, k, threads)
    segments, depths = list(Sequences(bases, offsets)), own_depths.tolist()
    graph = ContigGraph.of([""] * len(segments), segments, links.tolist())
    graph = _with_dead_ends_linked(graph, pairs, k)
    for _ in range(CLEANING_ROUNDS):
        graph, depths = _without_errors(graph, depths, ERROR_DEPTH * unit, k)
    if not graph.segments:
        raise InputError(path, "the reads are too few to overlap. Give more reads, or a graph")
    return graph


def _choose_k(pairs: IndexedPairs) -> tuple[int, float]:
    """The largest K that is deep enough, and its depth."""

    def kmers(k: int) -> int:
        return sum(
            library.usable_pairs * max(0, library.read_length - k + 1) for library in pairs.counts
        )

    usable = round(MAX_K_OF_READ * max(library.read_length for library in pairs.counts)) | 1
    sizes = range(max(pairs.k, min(MAX_K, usable)), pairs.k - 1, -2)
    depths = {k: pairs.unit_depth * kmers(k) / max(1, kmers(pairs.k)) for k in sizes}
    k = next((size for size in sizes if depths[size] >= MIN_KMER_DEPTH), sizes[-1])
    return k, depths[k]


def _with_dead_ends_linked(graph: ContigGraph, pairs: IndexedPairs, k: int) -> ContigGraph:
    """Link dead ends that overlap by less than K, if the genome has the overlap only once."""
    dead_ends = [node for node, targets in enumerate(graph.successors) if not targets]
    starting = defaultdict(list)
    for node in dead_ends:
        starting[graph.sequence(node ^ 1)[: pairs.k]].append(node ^ 1)
    found = []
    for node in dead_ends:
        tail = graph.sequence(node)[1 - k :]
        found += [
            (node, target, len(tail) - at)
            for at in range(len(tail) - pairs.k + 1)
            for target in starting.get(tail[at : at + pairs.k], ())
            if target // 2 != node // 2
            and graph.sequence(target).startswith(tail[at:])
            and pairs.index.depths(tail[at:]).max() < MAX_OVERLAP_COPIES * pairs.unit_depth
        ]
    return ContigGraph.of(graph.names, graph.segments, [*graph.links(), *found])


def _without_errors(
    graph: ContigGraph, depths: list[float], min_depth: float, k: int
) -> tuple[ContigGraph, list[float]]:
    """A shallow segment stays only as the deepest successor of one that would otherwise end."""
    kept = [
        depth >= min_depth or size >= MAX_ERROR_LENGTH_IN_K * k
        for depth, size in zip(depths, graph.lengths, strict=True)
    ]
    waiting = [node for node in range(len(graph.successors)) if kept[node // 2]]
    while waiting:
        targets = graph.successors[waiting.pop()]
        if targets and not any(kept[node // 2] for node in targets):
            waiting.append(max(targets, key=lambda node: depths[node // 2]))
            kept[waiting[-1] // 2] = True
    successors = [
        [target for target in targets if kept[target // 2] and kept[source // 2]]
        for source, targets in enumerate(graph.successors)
    ]
    links = [(source, target) for source, targets in enumerate(successors) for target in targets]
    forced = [(s, t) for s, t in links if len(successors[s]) == len(successors[t ^ 1]) == 1]
    contigs = list(stitch(np.flatnonzero(kept).tolist(), forced))
    merged = []
    for walk, _ in contigs:
        kmers = [graph.lengths[node // 2] - k + 1 for node in walk]
        merged.append(
            sum(depths[n // 2] * w for n, w in zip(walk, kmers, strict=True)) / sum(kmers)
        )
    return contig_graph(graph, contigs, links), merged
