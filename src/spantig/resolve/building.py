"""A de Bruijn graph of the reads. No branch is removed for resembling another."""

import logging
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Floats
from spantig.base.errors import InputError
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.records import Sequences
from spantig.pairs.indexing import IndexedPairs
from spantig.resolve.background import components, find_background, genome_depth
from spantig.resolve.bubbles import background_alleles, one_strand_errors
from spantig.resolve.stitching import contig_graph, stitch
from spantig.resolve.thresholds import (
    CLEANING_ROUNDS,
    ERROR_DEPTH,
    MAX_ERROR_LENGTH_IN_K,
    MAX_K,
    MAX_K_OF_READ,
    MAX_OVERLAP_COPIES,
    MIN_COMPONENT_IN_READS,
    MIN_GENOME_COPIES,
    MIN_KMER_DEPTH,
)

logger = logging.getLogger(__name__)


class BuiltGraph(NamedTuple):
    """`discarded` has the sequences of other DNA, longest first, with their depths in copies."""

    graph: ContigGraph
    discarded: list[tuple[bytes, float]]


def build_graph(pairs: IndexedPairs, path: str, threads: int) -> BuiltGraph:
    k, unit = _choose_k(pairs)
    logger.info("Building the de Bruijn graph of %d-mers", k)
    bases, offsets, depths, links = _core.read_unitigs(pairs.index, k, threads)
    segments = list(Sequences(bases, offsets))
    graph = ContigGraph.of([""] * len(segments), segments, links.tolist())
    graph = _with_dead_ends_linked(graph, pairs, k)
    for _ in range(CLEANING_ROUNDS):
        is_long = np.array(graph.lengths) >= MAX_ERROR_LENGTH_IN_K * k
        kept = _without_scraps(graph, (depths >= ERROR_DEPTH * unit) | is_long, pairs, k)
        graph, depths = _condensed(graph, depths, _with_continuations(graph, depths, kept), k)
    kept = _all_but(graph, one_strand_errors(graph, depths, pairs))
    graph, depths = _condensed(graph, depths, _with_continuations(graph, depths, kept), k)
    if not graph.segments:
        raise InputError(path, "the reads are too few to overlap. Give more reads, or a graph")
    return _without_background(graph, depths, pairs, k, unit)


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


def _without_scraps(graph: ContigGraph, kept: Flags, pairs: IndexedPairs, k: int) -> Flags:
    """Adapters and low-complexity reads are deep, but spell too little to be a molecule."""
    kept = kept.copy()
    min_length = MIN_COMPONENT_IN_READS * max(library.read_length for library in pairs.counts)
    for component in components(graph, np.flatnonzero(kept).tolist()):
        kept[component] = sum(graph.lengths[n] - k + 1 for n in component) + k - 1 >= min_length
    return kept


def _without_background(
    graph: ContigGraph, depths: Floats, pairs: IndexedPairs, k: int, unit: float
) -> BuiltGraph:
    one_copy = genome_depth(graph, depths)

    def starts_deep(node: int) -> bool:
        # The short K-mers over the first base that is the node's own.
        own = pairs.index.depths(graph.sequence(node)[: k - 1 + pairs.k])[k - 1 :]
        return bool(own.min() / pairs.unit_depth >= MIN_GENOME_COPIES * one_copy / unit)

    discarded: list[tuple[bytes, float]] = []

    def without(segments: set[int]) -> tuple[ContigGraph, Floats]:
        kept = _with_continuations(graph, depths, _all_but(graph, segments))
        discarded.extend(
            (graph.segments[n], float(depths[n] / one_copy)) for n in np.flatnonzero(~kept)
        )
        return _condensed(graph, depths, kept, k)

    background = find_background(graph, depths, MAX_ERROR_LENGTH_IN_K * k, starts_deep)
    if background.segments:
        graph, depths = without(background.segments)
    if background.shared_copies:
        graph, depths = without(background_alleles(graph, depths, background.shared_copies))
    return BuiltGraph(graph, sorted(discarded, key=lambda own: (-len(own[0]), own)))


def _all_but(graph: ContigGraph, segments: set[int]) -> Flags:
    return ~np.isin(np.arange(len(graph.segments)), list(segments))


def _with_continuations(graph: ContigGraph, depths: Floats, kept: Flags) -> Flags:
    """A segment is also kept as the deepest successor of one that would otherwise end."""
    kept = kept.copy()
    waiting = [node for node in range(len(graph.successors)) if kept[node // 2]]
    while waiting:
        targets = graph.successors[waiting.pop()]
        if targets and not any(kept[node // 2] for node in targets):
            waiting.append(max(targets, key=lambda node: depths[node // 2]))
            kept[waiting[-1] // 2] = True
    return kept


def _condensed(
    graph: ContigGraph, depths: Floats, kept: Flags, k: int
) -> tuple[ContigGraph, Floats]:
    """The kept segments, with each unbranched path as one."""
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
    return contig_graph(graph, contigs, links), np.array(merged)
