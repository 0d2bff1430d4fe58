"""Clearing away the contigs of a tangle, once ends have grown through it."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from spantig.assemble.contigs import Contig, connected_components
from spantig.assemble.editing import with_pieces
from spantig.assemble.engine import Assembly
from spantig.assemble.relinking import Cut, Side
from spantig.assemble.thresholds import MIN_CONTAINED_SHARE
from spantig.assemble.unresolved import Unresolved
from spantig.check.mapping import map_reads
from spantig.formats.gfa import Link
from spantig.formats.records import Sequences
from spantig.tiles.settings import Settings


def without_litter(
    assembly: Assembly, anchored: set[str], cuts: dict[Side, Cut], settings: Settings, threads: int
) -> Assembly:
    """Without the links of the ends that are cut, and the contigs for which no other end has use.

    Whatever is lost by mistake, the closing check assembles again from the reads.
    """
    links = [link for link in assembly.links if cuts.keys().isdisjoint(sides_of(link))]
    reached, touched = _reached(anchored, links), {name for name, _ in cuts}
    blocked = {side for link in links for side in sides_of(link) if side[0] in anchored}
    litter, crowded = set(), []
    for component in connected_components(assembly.contigs, assembly.links):
        names = {contig.name for contig in component}
        if names & touched:
            litter |= names - reached
            left = [contig for contig in component if contig.name in reached - anchored]
            # A contig for each repeat shows how the blocked ends meet. More are its other copies.
            crowded += left * (len(left) > sum(name in names for name, _ in blocked))
    litter |= _held_by([cut.bases for cut in cuts.values()], crowded, settings, threads)

    unresolved = [row for row in assembly.unresolved if cuts.keys().isdisjoint(leading_into(row))]
    kept = replace(assembly, links=links, unresolved=unresolved)
    kept = with_pieces(kept, {name: [] for name in litter})
    spelled = sum(len(c.sequence) for c in kept.contigs) - sum(link.overlap for link in kept.links)
    return kept if kept.unresolved else replace(kept, genome_size=spelled)


def sides_of(link: Link) -> list[Side]:
    return [
        (link.source, int(link.source_sign == "+")),
        (link.target, int(link.target_sign == "-")),
    ]


def leading_into(row: Unresolved) -> list[Side]:
    named = ((row.before, "+"), (row.after, "-"))
    return [(n[:-1], int(n[-1] == sign)) for names, sign in named for n in names.split(",") if n]


def _reached(names: Collection[str], links: list[Link]) -> set[str]:
    """Those contigs, and all to which a path from them leads."""
    following = defaultdict(list)
    for link in (*links, *map(Link.mirrored, links)):
        following[link[:2]].append(link[2:4])
    seen = {(name, sign) for name in names for sign in "+-"}
    ahead = list(seen)
    while ahead:
        new = set(following[ahead.pop()]) - seen
        seen |= new
        ahead += new
    return {name for name, _ in seen}


def _held_by(
    texts: list[bytes], contigs: list[Contig], settings: Settings, threads: int
) -> set[str]:
    hosts, own = list(filter(None, texts)), Sequences.of([contig.sequence for contig in contigs])
    if not (hosts and contigs):
        return set()
    mapped = map_reads(hosts, [False] * len(hosts), own, settings, threads).mapped
    is_held = mapped >= MIN_CONTAINED_SHARE * own.lengths - settings.tile
    return {
        c.name
        for c, held in zip(contigs, is_held, strict=True)
        if held or len(c.sequence) < settings.overlap
    }
