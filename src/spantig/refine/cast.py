"""CAST: split the draft where progeny disagree with it, then join and merge the pieces."""

import logging
from dataclasses import dataclass, field

from spantig.base.arrays import Bytes, Ints
from spantig.formats.records import Genome
from spantig.options.refine import RefineOptions
from spantig.refine.counts import Counts
from spantig.refine.cross import Cross
from spantig.refine.evidence import Evidence, LinkEvidence
from spantig.refine.gaps import Gaps
from spantig.refine.genetic_map import GeneticMap
from spantig.refine.graph_links import DraftGraph, GraphLinks
from spantig.refine.inheritance import count_changes
from spantig.refine.layout import Layout, lay_out
from spantig.refine.linkage import Linkage
from spantig.refine.merging import Part
from spantig.refine.pair_links import PairLinks
from spantig.refine.read_breaks import MARKERS, Cut, ReadBreaks
from spantig.refine.review import rejoined_cuts, supported_cuts
from spantig.refine.scaffolding import build_scaffolds
from spantig.refine.scaffolds import Scaffold
from spantig.refine.screening import count_tetrads
from spantig.refine.segments import Segment, cut_segments, placeable
from spantig.refine.splitting import borders_of, split_contigs
from spantig.refine.thresholds import (
    HAPLOTYPES_IN_DRAFT,
    MAX_FAULTS,
    MAX_FAULTS_PER_MARKER,
)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Repair:
    """`calls` are the genotypes at `places`. `linkage` is None if the cross could not be used."""

    layout: Layout
    places: Ints
    calls: Bytes
    linkage: Linkage | None = None
    breaks: list[tuple[Cut, Evidence]] = field(default_factory=list)
    masked: list[tuple[int, int]] = field(default_factory=list)


def cast(
    draft: Genome, cross: Cross, counts: Counts, graph: DraftGraph | None, thresholds: RefineOptions
) -> Repair:
    if not (model := cross.model):
        return _unchanged(draft, cross)
    logger.info("Testing %d markers for misjoins", len(cross.markers.places))
    reads = ReadBreaks(draft, counts.support, cross.markers.places)
    haplotype_length = thresholds.haplotype_length or len(draft.bases) // HAPLOTYPES_IN_DRAFT
    split = split_contigs(cross.markers, draft.offsets, model, reads, haplotype_length)
    faults = len(split.masked) + sum(cut.evidence == MARKERS for cut in split.cuts)
    if faults > MAX_FAULTS + MAX_FAULTS_PER_MARKER * len(cross.markers.places):
        return _unchanged(draft, cross)

    cuts, places = sorted(split.cuts + split.tentative), split.markers.places
    while True:
        borders = borders_of(draft.offsets, cuts)
        calls = model.trace(split.markers, borders).calls
        crossovers = count_changes(calls, places, borders)
        tetrads = count_tetrads(calls, crossovers)
        linkage = Linkage(model.shares, calls.shape[1], tetrads)
        segments = cut_segments(draft, cuts, places, calls)
        logger.info("Scaffolding %d segments", len(segments))
        scaffolds = build_scaffolds(placeable(draft, segments), linkage, thresholds.significance)
        unproven = {cut.place for cut in split.tentative} - supported_cuts(scaffolds, segments)
        needless = rejoined_cuts(scaffolds, segments) | unproven & {cut.place for cut in cuts}
        if not needless:
            break
        cuts = [cut for cut in cuts if cut.place not in needless]

    logger.info("Merging neighbours")
    links = LinkEvidence(draft, segments, linkage)
    gaps = _gaps(segments, scaffolds, counts, graph, GeneticMap(segments, crossovers))
    layout = lay_out(draft, scaffolds, segments, links, gaps, thresholds.max_unlocalized)
    ending_at = {segment.end: number for number, segment in enumerate(segments)}
    breaks = [
        (cut, links.between((at, at + 1), segments[at].joints[1], segments[at + 1].joints[0]))
        for cut in cuts
        for at in [ending_at[cut.place]]
    ]
    return Repair(layout, places, calls, linkage, breaks, split.masked)


def _unchanged(draft: Genome, cross: Cross) -> Repair:
    places, calls = cross.markers.places[:0], cross.markers.reads[:0]
    whole = cut_segments(draft, [], places, calls)
    return Repair(Layout([[Part(own, own.start, own.end)] for own in whole]), places, calls)


def _gaps(
    segments: list[Segment],
    scaffolds: list[Scaffold],
    counts: Counts,
    graph: DraftGraph | None,
    genetic_map: GeneticMap,
) -> Gaps | None:
    pairs, support = counts.pairs, counts.support
    placed = {number for own in scaffolds if len(own) > 1 for number in own.segments.tolist()}
    if not (placed and (pairs or graph)):
        return None
    return Gaps(
        PairLinks(pairs, support, segments, placed) if pairs and support else None,
        GraphLinks(graph, segments, placed) if graph else None,
        genetic_map,
    )
