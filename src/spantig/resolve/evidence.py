"""The reads on the graph: how many a single copy draws, and so how many copies a segment has."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Floats, Ints
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.records import Sequences
from spantig.pairs.fragments import fragments_of, inserts_on, with_unit_of
from spantig.pairs.indexing import IndexedPairs
from spantig.pairs.inserts import Inserts
from spantig.pairs.library import PairLibrary
from spantig.resolve.thresholds import (
    COPY_SLACK,
    DISPERSION_QUANTILES,
    DISPERSION_WINDOW,
    HARD_BOUND_MARGIN,
    MAX_COPIES,
    MIN_DEPTH_OF_COPY,
    MIN_DISPERSION_WINDOWS,
    MIN_PAIRS_FOR_RATE,
    MIN_SHARE_AT_DEAD_ENDS,
    SINGLE_COPY_DEPTHS,
)
from spantig.stats.likelihood import RULED_OUT, misfit
from spantig.stats.medians import weighted_median

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Library:
    """`rate` is of the pairs that start at each base of a single copy, and fit it."""

    pairs: range
    inserts: Inserts
    rate: float


@dataclass(frozen=True)
class Depths:
    """For each segment, in copies. `high` allows for the reads that a molecule's end would lack."""

    low: Floats
    high: Floats
    unit_reads: Floats  # the reads that one copy draws
    max_copies: Ints


@dataclass(frozen=True)
class Evidence:
    graph: ContigGraph
    placed: _core.PlacedPairs
    inserts: list[Inserts | None]
    libraries: list[Library]  # those that could be learned
    depths: Depths
    single_copy: Flags  # the segments for which depth rules out a second copy
    anchors: Flags  # the segments that occur once, and that no pair reaches over
    settled: Flags  # the pairs that lie within one of those
    dispersion: float  # the variance of counts over their mean: 1 if reads fall at random
    measured_bases: int  # on which the rates were measured
    coverage: float
    warnings: list[str]


def fragment_positions(inserts: Inserts, length: int) -> float:
    """The mean number of places that a fragment has in a sequence."""
    sizes = np.arange(inserts.shortest, inserts.longest + 1)
    return float((inserts.density * np.maximum(0, length - sizes + 1)).sum())


def gather_evidence(
    graph: ContigGraph, pairs: IndexedPairs, given: Sequence[PairLibrary], threads: int
) -> Evidence:
    # A segment with two links at either end is likely to be a repeat.
    numbers = range(len(graph.segments))
    plain = [
        n for n in numbers if len(graph.successors[2 * n]) < 2 > len(graph.successors[2 * n + 1])
    ]
    pairs = with_unit_of(pairs, [graph.segments[n] for n in plain])
    inserts, warnings = inserts_on(pairs, given, graph.segments)
    logger.info("Mapping reads")
    packed, links = Sequences.of(graph.segments), np.array(list(graph.links()), np.int64)
    core = _core.OrientedGraph(packed.bases, packed.offsets, links.reshape(-1, 3))
    placed = _core.PlacedPairs(core, pairs.index, fragments_of(pairs, inserts), threads)
    for library, count, mapped in zip(given, pairs.counts, placed.mapped_reads(), strict=True):
        if mapped < count.pairs:
            share = f"only {mapped / (2 * count.pairs):.0%} of the reads of {library.first}"
            warnings.append(f"The graph holds {share}. Check that they belong to this graph.")

    lengths = packed.lengths
    reads = placed.segment_reads().reshape(-1, 2)
    depths = _depths(graph, pairs, inserts, reads, plain or list(numbers))
    single = (depths.high > SINGLE_COPY_DEPTHS[0]) & (depths.low < SINGLE_COPY_DEPTHS[1])
    anchors = single & (lengths >= max(sizes.longest for sizes in inserts if sizes))
    inside = {
        node: placed.weigh([node], 0, graph.lengths[node // 2])
        for node in np.flatnonzero(np.repeat(single, 2)).tolist()
    }
    settled = np.zeros(sum(count.pairs for count in pairs.counts), bool)
    for node, (pair, _, exact, _) in inside.items():
        settled[pair[exact > 0]] |= anchors[node // 2]
    libraries = []
    for sizes, count in zip(inserts, pairs.counts, strict=True):
        if sizes:
            span = range(count.first_read // 2, count.first_read // 2 + count.pairs)
            found = sum(
                np.count_nonzero(among(p, span) & (e > 0)) for p, _, e, _ in inside.values()
            )
            places = sum(
                fragment_positions(sizes, n)
                for n in lengths[single & (lengths > sizes.shortest)].tolist()
            )
            rate = float(found / places) if found >= MIN_PAIRS_FOR_RATE else sizes.rate
            libraries.append(Library(span, sizes, rate))
    starts = {node: pairs_in[1] for node, pairs_in in inside.items()}
    dispersion = _dispersion(graph, starts, max(library.inserts.longest for library in libraries))
    own_reads, unit_reads = (
        reads[:, 0],
        depths.unit_reads * depths.low / np.maximum(depths.high, 1e-9),
    )
    against_two = misfit(own_reads, 2 * unit_reads) - misfit(own_reads, unit_reads)
    return Evidence(
        graph=graph,
        placed=placed,
        inserts=inserts,
        libraries=libraries,
        depths=depths,
        single_copy=anchors | (single & (against_two > RULED_OUT * dispersion)),
        anchors=anchors,
        settled=settled,
        dispersion=dispersion,
        measured_bases=max(1, int(lengths[single].sum())),
        coverage=sum(
            2 * sizes.rate * count.read_length
            for sizes, count in zip(inserts, pairs.counts, strict=True)
            if sizes
        ),
        warnings=warnings,
    )


def among(pairs: Ints, numbers: range) -> Flags:
    return (numbers.start <= pairs) & (pairs < numbers.stop)


def _depths(
    graph: ContigGraph,
    pairs: IndexedPairs,
    inserts: Sequence[Inserts | None],
    reads: Floats,
    plain: list[int],
) -> Depths:
    """Piper's bounds on the multiplicity of a unitig (Bresler 2014, eq. 3.3)."""
    shared = np.array([max(targets.values(), default=0) for targets in graph.successors]).reshape(
        -1, 2
    )
    free_ends = np.array([not targets for targets in graph.successors]).reshape(-1, 2).sum(axis=1)
    own_bases = np.array(graph.lengths) - shared.sum(axis=1)
    inner, outer = np.full((2, len(own_bases)), 1e-3)
    for sizes, count in zip(inserts, pairs.counts, strict=True):
        if sizes:
            places = 2 * np.maximum(0, own_bases + count.read_length - 1)
            inner += sizes.rate * places
            outer += sizes.rate * np.maximum(
                places * MIN_SHARE_AT_DEAD_ENDS,
                places - free_ends * (sizes.mean + count.read_length - 1),
            )
    scale = weighted_median((reads[:, 1] / outer)[plain], reads[plain, 1] + 1e-9) or 1.0
    inner, outer = scale * inner, scale * outer

    # Real depth strays further than chance would take it, so a copy may draw too few reads.
    max_copies = np.zeros(len(own_bases), np.int64)
    for copies in range(1, MAX_COPIES + 1):
        expected = (MIN_DEPTH_OF_COPY * copies - COPY_SLACK) * outer
        max_copies += (expected <= reads[:, 0]) | (
            misfit(reads[:, 0], expected) < HARD_BOUND_MARGIN
        )
    return Depths(reads[:, 1] / inner, reads[:, 1] / outer, inner, max_copies)


def _dispersion(graph: ContigGraph, starts: dict[int, Ints], reach: int) -> float:
    """From the pairs that start in each window of single-copy sequence."""
    counts = np.zeros(0)
    for node, positions in starts.items():
        if (windows := (graph.lengths[node // 2] - reach) // DISPERSION_WINDOW) > 0:
            counts = np.append(
                counts, np.bincount(positions // DISPERSION_WINDOW, minlength=windows)[:windows]
            )
    if len(counts) < MIN_DISPERSION_WINDOWS or not counts.any():
        return 1.0
    # A repeat that is mistaken for a single copy should not count, so the extremes are clipped.
    counts = np.clip(counts, *np.quantile(counts, DISPERSION_QUANTILES))
    # One standard error is allowed. A window has the pairs of one strand, and bias acts on both.
    excess = float(counts.var(ddof=1) / counts.mean()) - 1 - (2 / len(counts)) ** 0.5
    return 1 + 2 * max(0.0, excess)
