"""Small plasmids that only the pairs show. A ligation kit or a size selection loses them."""

import logging
from dataclasses import dataclass

import networkx as nx
import numpy as np

from spantig import _core
from spantig.assemble.thresholds import (
    MAX_ERROR_DEPTH,
    MAX_PAIRS_K,
    MAX_SHARED_STRETCH,
    MIN_FOREIGN_EDITS,
    MIN_LOST_COPIES,
    MIN_LOST_PLASMID,
    MIN_NOVEL_SHARE,
    MIN_PLASMID_STEP,
    PAIRS_K_OF_READ,
)
from spantig.base.arrays import Flags, Floats, Ints
from spantig.base.dna import reverse_complement
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.records import Reads, Sequences
from spantig.pairs.thresholds import MAX_K, SOLID_DEPTH_DIVISOR
from spantig.polish.pair_mapping import MappedPairs, map_pairs
from spantig.stats.medians import weighted_median

logger = logging.getLogger(__name__)

# The start of phage phiX174, NC_001422, which is added to most Illumina runs as a control.
PHIX = b"GAGTTTTATCGCTTCCATGACGCAGAAGTTAACACTTTCGGATATTTCTGATGAGTCG"
_BIN = 500


@dataclass(frozen=True)
class LostPlasmid:
    sequence: bytes
    copies: float  # over the genome's depth


def find_lost_plasmids(
    pairs: MappedPairs, mates: Reads, polished: Sequences, is_piece: Flags, threads: int
) -> list[LostPlasmid]:
    """Circles in the de Bruijn graph of the pairs that the contigs do not explain.

    The pairs are mapped to the contigs before they were `polished`. `is_piece` marks those that
    may be parts of such a plasmid.
    """
    contigs, length = pairs.mapping.contigs, float(np.median(mates.lengths))
    depth = weighted_median(pairs.depths, contigs.lengths.astype(float))
    numbers = _unexplained(pairs, is_piece, depth, length)
    k = min(MAX_PAIRS_K, int(PAIRS_K_OF_READ * length)) | 1
    if not len(numbers) or k <= MAX_K:
        return []
    logger.info("Assembling the pairs that map nowhere")
    unit = depth * (length - k + 1) / length
    graph, depths = _graph_of(mates.take(numbers), k, depth * MIN_LOST_COPIES, threads)
    sizes = np.array(graph.lengths, np.int64) - k + 1
    network = nx.DiGraph((source, target) for source, target, _ in graph.links())
    seeds = np.flatnonzero((depths >= MIN_LOST_COPIES * unit) & ~_are_errors(graph, depths, k))
    if not len(seeds):
        return []
    is_novel = _are_novel(graph, polished, pairs.mapping.circular, is_piece, k, threads)
    found, is_left, is_unclaimed, tangled = [], is_novel.copy(), is_novel.copy(), 0
    for seed in seeds[np.argsort(-(sizes * depths)[seeds], kind="stable")].tolist():
        if not is_left[seed] or not (cycle := _cycle_through(2 * seed, network, sizes, depths)):
            continue
        unitigs = np.array(cycle) // 2
        own, text = unitigs[is_left[unitigs]], graph.spell(tuple(cycle))[k - 1 :]
        if sizes[own].sum() < MIN_NOVEL_SHARE * len(text):
            continue
        is_left[unitigs] = False
        own_depth = weighted_median(depths[own], sizes[own].astype(float))
        # If as many reads go on elsewhere, the cycle may be a loop between two copies of a repeat.
        beside = np.setdiff1d(
            [n // 2 for a in cycle for n in nx.all_neighbors(network, a)], unitigs
        )
        steps = np.abs(np.log(depths[beside[is_unclaimed[beside]]] / own_depth))
        if (steps < np.log(MIN_PLASMID_STEP)).any():
            tangled += int(sizes[own].sum())
        elif own_depth >= MIN_LOST_COPIES * unit and _may_be_plasmid(text):
            found.append(LostPlasmid(text, own_depth / unit))
            is_unclaimed[unitigs] = False
    if tangled >= MIN_LOST_PLASMID:
        logger.warning(
            "The pairs show at least %s bases that the long reads lack. They are left out, since "
            "a repeat among them is unresolved.",
            f"{tangled:,}",
        )
    return found


def _unexplained(pairs: MappedPairs, is_piece: Flags, depth: float, length: float) -> Ints:
    """Both reads of each such pair; and those near where many map, as a plasmid may share that."""
    own, contigs = pairs.mapping.alignments, pairs.mapping.contigs
    is_foreign = (pairs.edits < 0) | (pairs.edits >= MIN_FOREIGN_EDITS)
    is_foreign[own.read[is_piece[own.contig]]] = True
    if is_foreign.sum() * length < MIN_NOVEL_SHARE * MIN_LOST_PLASMID * MIN_LOST_COPIES * depth:
        return np.zeros(0, np.int64)
    is_taken = is_foreign[::2] | is_foreign[1::2]
    place = (contigs.offsets[own.contig] + own.start) // _BIN
    counts = np.bincount(place[is_taken[own.read // 2]], minlength=place.max(initial=0) + 1)
    is_edge = counts > 2 * np.median(counts) + max(2, MIN_LOST_COPIES * depth)
    reach = MAX_SHARED_STRETCH // _BIN
    is_near = np.convolve(is_edge, np.ones(2 * reach + 1))[reach:] > 0
    is_taken[own.read[is_near[place]] // 2] = True
    return np.flatnonzero(np.repeat(is_taken, 2))


def _graph_of(mates: Reads, k: int, min_depth: float, threads: int) -> tuple[ContigGraph, Floats]:
    store, reads = _core.PairStore(), mates.in_memory()
    assert reads.qualities is not None
    scores = np.where(reads.qualities, reads.qualities, 40).astype(np.uint8) + ord("!")
    store.add(reads.bases.tobytes(), scores.tobytes(), reads.lengths, 0)
    index = _core.PairIndex(store, MAX_K, threads)
    index.correct_kmers(max(2, round(min_depth / SOLID_DEPTH_DIVISOR)), threads)
    bases, offsets, depths, links = _core.read_unitigs(index, k, threads)
    segments = list(Sequences(bases, offsets))
    return ContigGraph.of([""] * len(segments), segments, links.tolist()), depths


def _are_errors(graph: ContigGraph, depths: Floats, k: int) -> Flags:
    """In a deep plasmid, errors recur as often as a thin one is read."""
    beside = np.zeros(len(depths))
    for source, target, _ in graph.links():
        beside[source // 2] = max(beside[source // 2], depths[target // 2])
    return (np.array(graph.lengths) < 3 * k) & (depths < MAX_ERROR_DEPTH * beside)


def _are_novel(
    graph: ContigGraph, contigs: Sequences, circular: Flags, is_piece: Flags, k: int, threads: int
) -> Flags:
    """The unitigs whose middle K-mer is in no contig, apart from the pieces."""
    probes = [text[(len(text) - k) // 2 :][:k] for text in graph.segments for _ in range(2)]
    found = map_pairs(contigs, circular, Sequences.of(probes), threads)
    is_novel: Flags = found.edits[::2] != 0
    own = found.mapping.alignments
    is_novel[own.read[is_piece[own.contig]] // 2] = True
    return is_novel


def _cycle_through(seed: int, network: "nx.DiGraph[int]", sizes: Ints, depths: Floats) -> list[int]:
    """The shortest that is about as deep as the seed throughout, or deeper."""

    def cost(_: int, node: int, __: object) -> float | None:
        ratio = depths[seed // 2] / depths[node // 2]
        return None if ratio > 4 else float(sizes[node // 2] * max(ratio, 1 / ratio))

    if seed not in network:
        return []
    before, costs = nx.dijkstra_predecessor_and_distance(network, seed, weight=cost)
    closing = [node for node in network.predecessors(seed) if node in costs]
    cycle = sorted(closing, key=costs.__getitem__)[:1]
    while cycle and cycle[-1] != seed:
        cycle.append(before[cycle[-1]][0])
    # One that turns at an inverted repeat holds a stretch on both strands, and lacks the rest.
    return [] if seed ^ 1 in cycle else cycle[::-1]


def _may_be_plasmid(text: bytes) -> bool:
    return (
        len(text) >= MIN_LOST_PLASMID
        and not any(probe in text + text for probe in (PHIX, reverse_complement(PHIX)))
        and not _core.is_low_complexity(np.frombuffer(text, np.uint8))
    )
