"""The single-copy part of each contig, from whose ends reads can be followed."""

from collections import defaultdict

from spantig.assemble.contigs import Contig
from spantig.assemble.repeat_graph import RepeatGraph, Visit
from spantig.assemble.thresholds import MAX_ANCHOR_OVERUSE, MIN_DIPLOID_ANCHOR_DEPTH
from spantig.base.arrays import Flags


def anchor_unitigs(repeats: RepeatGraph, *, is_diploid: bool) -> Flags:
    """Those that are longer than a read and at one copy, which in a diploid both haplotypes have."""
    graph = repeats.graph
    is_anchor: Flags = ~graph.may_repeat() & (graph.length >= repeats.settings.read_length)
    if is_diploid:
        is_anchor &= graph.depth >= MIN_DIPLOID_ANCHOR_DEPTH * graph.usual_depth
    return is_anchor


def find_anchors(
    contigs: list[Contig], repeats: RepeatGraph, is_anchor: Flags, threads: int
) -> dict[str, tuple[Visit, Visit]]:
    """The first and the last of each contig that has any. Of two that share one, the longer has it."""
    visits_of = defaultdict(list)
    for visit in repeats.visits([contig.sequence for contig in contigs], threads):
        if is_anchor[visit.unitig] and 2 * (visit.end - visit.start) >= repeats.settings.read_length:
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
