"""CAST: split the draft where progeny disagree with it, then join and merge the pieces."""

import logging
from dataclasses import dataclass, field
from typing import NamedTuple

from spantig.base.arrays import Bytes, Ints
from spantig.formats.records import Genome
from spantig.options.refine import RefineOptions
from spantig.refine.cross import Cross
from spantig.refine.evidence import Evidence, LinkEvidence
from spantig.refine.inheritance import count_changes
from spantig.refine.linkage import Linkage
from spantig.refine.merging import Part, merge_neighbours, return_overhangs
from spantig.refine.ordering import known_order, known_orientations
from spantig.refine.read_breaks import MARKERS, Cut, ReadBreaks, ReadSupport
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


class Join(NamedTuple):
    left: Part
    right: Part
    order_known: bool
    evidence: Evidence


@dataclass(frozen=True)
class Repair:
    """Scaffolds come first, the longest first, and then lone parts in the draft's order.

    `calls` are the genotypes at `places`. `linkage` is None if the cross could not be used.
    """

    scaffolds: list[list[Part]]
    places: Ints
    calls: Bytes
    linkage: Linkage | None = None
    breaks: list[tuple[Cut, Evidence]] = field(default_factory=list)
    joins: list[Join] = field(default_factory=list)
    masked: list[tuple[int, int]] = field(default_factory=list)


def cast(
    draft: Genome, cross: Cross, support: ReadSupport | None, thresholds: RefineOptions
) -> Repair:
    if not (model := cross.model):
        return _unchanged(draft, cross)
    logger.info("Testing %d markers for misjoins", len(cross.markers.places))
    reads = ReadBreaks(draft, support, cross.markers.places)
    haplotype_length = thresholds.haplotype_length or len(draft.bases) // HAPLOTYPES_IN_DRAFT
    split = split_contigs(cross.markers, draft.offsets, model, reads, haplotype_length)
    faults = len(split.masked) + sum(cut.evidence == MARKERS for cut in split.cuts)
    if faults > MAX_FAULTS + MAX_FAULTS_PER_MARKER * len(cross.markers.places):
        return _unchanged(draft, cross)

    cuts, places = sorted(split.cuts + split.tentative), split.markers.places
    while True:
        borders = borders_of(draft.offsets, cuts)
        calls = model.trace(split.markers, borders).calls
        tetrads = count_tetrads(calls, count_changes(calls, places, borders))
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
    layout, joins = _build_layout(draft, scaffolds, segments, links)
    ending_at = {segment.end: number for number, segment in enumerate(segments)}
    breaks = [
        (cut, links.between((at, at + 1), segments[at].joints[1], segments[at + 1].joints[0]))
        for cut in cuts
        for at in [ending_at[cut.place]]
    ]
    return Repair(layout, places, calls, linkage, breaks, joins, split.masked)


def _unchanged(draft: Genome, cross: Cross) -> Repair:
    places, calls = cross.markers.places[:0], cross.markers.reads[:0]
    whole = cut_segments(draft, [], places, calls)
    return Repair([[Part(segment, segment.start, segment.end)] for segment in whole], places, calls)


def _build_layout(
    draft: Genome, scaffolds: list[Scaffold], segments: list[Segment], links: LinkEvidence
) -> tuple[list[list[Part]], list[Join]]:
    lone = {
        number: Part(segment, segment.start, segment.end) for number, segment in enumerate(segments)
    }
    layout, joins = [], []
    for scaffold in (candidate for candidate in scaffolds if len(candidate) > 1):
        scaffold = scaffold.flipped(bool(scaffold.reverse[scaffold.lengths.argmax()]))
        numbers = scaffold.segments.tolist()
        parts = [lone.pop(number) for number in numbers]
        for part, reverse, known in zip(
            parts, scaffold.reverse, known_orientations(scaffold), strict=True
        ):
            part.reverse, part.oriented = bool(reverse), bool(known)
        merge_neighbours(parts, draft.bases)
        for gap in range(1, len(parts)):
            pair = numbers[gap - 1], numbers[gap]
            evidence = links.between(pair, scaffold.before[gap], scaffold.after[gap])
            known = bool(parts[gap].merge) or known_order(scaffold, gap)
            joins.append(Join(parts[gap - 1], parts[gap], known, evidence))
        layout.append(parts)
    layout += [[part] for part in lone.values()]
    return_overhangs(layout)
    return layout, joins
