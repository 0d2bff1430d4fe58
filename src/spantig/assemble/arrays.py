"""Tandem arrays that are longer than the reads, as rDNA is: their unit, and how many there are."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from spantig.assemble.repeat_graph import RepeatGraph
from spantig.assemble.thresholds import DEPTH_BAITS, MIN_ARRAY_COPIES, MIN_UNIT_SHARE
from spantig.base.arrays import Flags, Ints
from spantig.base.dna import reverse_complement
from spantig.check.mapping import map_reads
from spantig.formats.records import Reads
from spantig.sample.recruiting import recruit, spaced_baits
from spantig.tiles.unitigs import UnitigGraph
from spantig.untangle.step import Run


@dataclass(frozen=True)
class Array:
    ends: tuple[int, int]  # that lead into it
    period: int
    copies: int


def find_arrays(
    facing: dict[int, int], repeats: RepeatGraph, is_anchor: Flags, reads: Reads, run: Run, threads: int
) -> list[Array]:
    """The tangles with just two ways in, most of whose reads go round one cycle.

    `facing` has the anchor of each blocked end, as it reads outwards.
    """
    graph, ends_of = repeats.graph, defaultdict(list)
    for end, anchor in facing.items():
        ends_of[_tangle_after(graph, anchor, is_anchor)].append(end)
    found = []
    for tangle, ends in ends_of.items():
        inside = [2 * unitig + side for unitig in sorted(tangle) for side in (0, 1)]
        exits = {other for unitig in inside for other in graph.leaving[unitig] if is_anchor[other]}
        if len(ends) != 2 or len(exits) != 2:
            continue
        bases = graph.length * graph.depth
        cycle = _commonest_cycle(graph, max(inside, key=bases.__getitem__), is_anchor)
        if bases[cycle].sum() < MIN_UNIT_SHARE * bases[inside].sum() / 2:
            continue
        parts = (repeats.unitigs[unitig // 2] for unitig in cycle)
        unit = b"".join(reverse_complement(p) if n % 2 else p for n, p in zip(cycle, parts, strict=True))
        flanks = [repeats.unitigs[facing[end] // 2] for end in ends]
        if (copies := _copies(unit, flanks, reads, run, threads)) >= MIN_ARRAY_COPIES:
            found.append(Array((ends[0], ends[1]), len(unit), copies))
    return found


def _tangle_after(graph: UnitigGraph, anchor: int, is_anchor: Flags) -> frozenset[int]:
    """Its unitigs, whatever their direction."""
    tangle, ahead = set(), list(graph.leaving[anchor])
    while ahead:
        if not is_anchor[unitig := ahead.pop()] and unitig // 2 not in tangle:
            tangle.add(unitig // 2)
            ahead += [*graph.leaving[unitig], *graph.leaving[unitig ^ 1]]
    return frozenset(tangle)


def _commonest_cycle(graph: UnitigGraph, unitig: int, is_anchor: Flags) -> list[int]:
    path: list[int] = []
    while unitig not in path:
        if is_anchor[unitig] or not (leaving := graph.leaving[unitig]):
            return []
        path.append(unitig)
        unitig = max(leaving, key=leaving.__getitem__)
    return path[path.index(unitig) :]


def _copies(unit: bytes, flanks: list[bytes], reads: Reads, run: Run, threads: int) -> int:
    """The depth of all reads on one unit, over that on pieces of its flanks."""
    pieces = [bait for flank in flanks for bait in spaced_baits(flank, DEPTH_BAITS, run.bait)]
    baits = [(unit * 2)[start : start + run.bait] for start in range(0, len(unit), run.bait)]
    recruits = recruit(reads, pieces + baits, run.settings.error_rate, threads)

    def depth(text: bytes, numbers: Ints, *, circular: bool) -> float:
        mapping = map_reads([text], [circular], reads.take(numbers), run.settings, threads)
        return float(mapping.mapped.sum() / len(text))

    single = np.mean([depth(*own, circular=False) for own in zip(pieces, recruits, strict=False)])
    numbers = np.unique(np.concatenate(recruits[len(pieces) :]))
    return round(depth(unit, numbers, circular=True) / max(1.0, float(single)))
