"""The long repeats that contigs run through, and the evidence for each path through."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from spantig.assemble.contigs import Contig
from spantig.assemble.repeat_graph import RepeatGraph, Visit
from spantig.assemble.thresholds import MIN_CHANCE
from spantig.phasing.thresholds import FLANK_EVIDENCE
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import RULED_OUT, chance_of_fewer

_WRAPPED = 100_000  # bases either side of a circle's origin
_INFERRED = math.exp(-RULED_OUT)


@dataclass(frozen=True)
class Resolved:
    """A row of resolved.tsv: one copy of a repeat."""

    contig: str
    start: int
    end: int
    copies: int
    evidence: str
    bridging_reads: int
    phased_sites: int
    chance_wrong: float


def list_resolved(
    contigs: list[Contig], repeats: RepeatGraph, threads: int, *, is_chained: bool
) -> list[Resolved]:
    """A repeat is a stretch of unitigs that the contigs traverse more than once.

    Where anchors are chained, no join is inferred.
    """
    if not repeats.paths and len(contigs) == len(repeats.unitigs):
        return []
    margins = [min(_WRAPPED, len(contig.sequence)) * contig.circular for contig in contigs]
    texts = [
        contig.sequence[len(contig.sequence) - margin :]
        + contig.sequence
        + contig.sequence[:margin]
        for contig, margin in zip(contigs, margins, strict=True)
    ]
    visits = repeats.visits(texts, threads)

    def is_inside(visit: Visit) -> bool:
        return 0 <= visit.start - margins[visit.sequence] < len(contigs[visit.sequence].sequence)

    copies = Counter(visit.unitig // 2 for visit in visits if visit.is_whole and is_inside(visit))
    flanked, rows = list(_flanked_repeats(visits, copies)), []
    leaving = _paths_from({own[0].unitig for own in flanked}, repeats.paths)
    for before, *repeat, after in flanked:
        if not is_inside(repeat[0]):
            continue
        unitigs, margin = [visit.unitig for visit in repeat], margins[repeat[0].sequence]
        onward = [*unitigs, after.unitig]
        # In the tangles of a large genome, the reads of one copy take many paths.
        reads = sum(
            after.unitig in path if is_chained else path[: len(onward)] == onward
            for path in leaving[before.unitig]
        )
        sites, chance = _sites_along(unitigs, repeats)
        evidence = (
            "bridging reads" if reads else "phased sites" if sites or is_chained else "inference"
        )
        chance = min(chance, math.exp(-FLANK_EVIDENCE * reads))
        rows.append(
            Resolved(
                contig=contigs[repeat[0].sequence].name,
                start=repeat[0].start - margin,
                end=repeat[-1].end - margin,
                copies=max(copies[unitig // 2] for unitig in unitigs),
                evidence=evidence,
                bridging_reads=reads,
                phased_sites=sites,
                chance_wrong=float(f"{max(chance, MIN_CHANCE):.2g}"),
            )
        )
    return rows


def _flanked_repeats(visits: list[Visit], copies: Counter[int]) -> Iterator[list[Visit]]:
    for _, route in groupby(visits, lambda visit: visit.route):
        groups = [
            list(repeat)
            for _, repeat in groupby(route, lambda visit: copies[visit.unitig // 2] > 1)
        ]
        for before, repeat, after in zip(groups, groups[1:], groups[2:], strict=False):
            if copies[repeat[0].unitig // 2] > 1:
                yield [before[-1], *repeat, after[0]]


def _paths_from(unitigs: set[int], paths: list[list[int]]) -> dict[int, list[list[int]]]:
    """How the reads go on from each."""
    found = defaultdict(list)
    for path in paths:
        for number, unitig in enumerate(path[:-2]):
            if unitig in unitigs:
                found[unitig].append(path[number + 1 :])
    return found


def _sites_along(unitigs: list[int], repeats: RepeatGraph) -> tuple[int, float]:
    """The sites along these unitigs, and the chance that two are linked wrongly.

    A stretch between sites that too few reads span was crossed by ruling out the other paths.
    """
    phasing, places, length = repeats.phasing, [], 0
    for unitig in unitigs:
        size, own = int(repeats.graph.length[unitig]), phasing.sites[unitig // 2]
        places += [length + (size - site if unitig % 2 else site) for site in own]
        length += size
    if not places:
        return 0, _INFERRED
    lengths = ReadLengths.of(repeats.read_lengths)
    stretches = np.diff([0, *sorted(places), length]) + repeats.settings.tile
    spanning = repeats.graph.single[unitigs[0]] / lengths.mean * lengths.overhang(stretches)
    inferred = np.minimum(_INFERRED, chance_of_fewer(phasing.witnesses, spanning))
    return len(places), float(inferred.sum() + phasing.chances[np.array(unitigs) // 2].sum())
