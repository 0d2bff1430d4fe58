"""The single-copy part of each contig, from whose ends reads can be followed."""

from collections import defaultdict

import numpy as np

from spantig.assemble.contigs import Contig
from spantig.assemble.repeat_graph import RepeatGraph, Visit
from spantig.assemble.thresholds import MAX_ANCHOR_OVERUSE, MIN_STONE_OVERLAPS, SINGLE_COPY_DEPTHS
from spantig.base.arrays import Flags
from spantig.check.thresholds import MAX_GRADIENT
from spantig.tiles.settings import Settings
from spantig.tiles.thresholds import MAX_REPEAT_LENGTH
from spantig.tiles.unitigs import UnitigGraph


def anchor_unitigs(graph: UnitigGraph, settings: Settings) -> Flags:
    """Those that are longer than a read and at one copy. A thin one may be of one haplotype alone,
    unless it is long; and a very deep one is of an organelle or a plasmid."""
    depth, reads = graph.depth / graph.usual_depth, graph.length / settings.read_length
    low, high = SINGLE_COPY_DEPTHS
    is_single = (depth < high) | (~graph.may_repeat() & (depth < MAX_GRADIENT))
    is_anchor: Flags = is_single & (reads >= np.where(depth < low, MAX_REPEAT_LENGTH, 1))
    return is_anchor


def stepping_stones(graph: UnitigGraph, settings: Settings) -> Flags:
    """Shorter ones at one copy. Their depth is less sure, so they only lead between anchors."""
    depth, (low, high) = graph.depth / graph.usual_depth, SINGLE_COPY_DEPTHS
    is_stone: Flags = (
        (low < depth) & (depth < high) & (graph.length >= MIN_STONE_OVERLAPS * settings.overlap)
    )
    return is_stone


def find_anchors(
    contigs: list[Contig], repeats: RepeatGraph, is_anchor: Flags, threads: int
) -> dict[str, tuple[Visit, Visit]]:
    """The first and last of each contig that has any. One that two share goes to the longer."""
    visits_of = defaultdict(list)
    for visit in repeats.visits([contig.sequence for contig in contigs], threads):
        if (
            is_anchor[visit.unitig]
            and 2 * (visit.end - visit.start) >= repeats.settings.read_length
        ):
            visits_of[visit.unitig // 2].append(visit)
    kept = []
    for unitig, visits in visits_of.items():
        room = MAX_ANCHOR_OVERUSE * len(repeats.unitigs[unitig])
        for visit in sorted(visits, key=lambda one: -len(contigs[one.sequence].sequence)):
            if (room := room - (visit.end - visit.start)) >= 0:
                kept.append(visit)
    found: dict[str, tuple[Visit, Visit]] = {}
    for visit in sorted(kept, key=lambda one: one.start):
        name = contigs[visit.sequence].name
        found[name] = found.get(name, (visit,))[0], visit
    return found
