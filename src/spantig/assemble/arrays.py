"""Tandem arrays that are longer than the reads, as rDNA is: their unit, and how many there are."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from spantig.assemble.repeat_graph import RepeatGraph
from spantig.assemble.thresholds import DEPTH_BAITS, MIN_ARRAY_COPIES, REPEAT_DEPTH_RATIO
from spantig.base.arrays import Flags, Ints
from spantig.base.dna import reverse_complement
from spantig.check.mapping import map_reads
from spantig.formats.records import Reads
from spantig.sample.recruiting import recruit, spaced_baits
from spantig.tiles.unitigs import UnitigGraph
from spantig.untangle.step import Run


@dataclass(frozen=True)
class Array:
    ends: list[int]  # that lead into it
    period: int
    copies: int


def find_arrays(
    tails: dict[int, bytes],
    repeats: RepeatGraph,
    is_anchor: Flags,
    reads: Reads,
    run: Run,
    threads: int,
) -> list[Array]:
    """The cycles round which most reads go, and which one or two blocked ends enter."""
    if not tails:
        return []
    graph, ends, cycles = repeats.graph, list(tails), {}
    ends_of: dict[frozenset[int], list[int]] = defaultdict(list)
    for visit in reversed(repeats.visits(list(tails.values()), threads)):
        if ends[visit.sequence] not in cycles and (
            cycle := _commonest_cycle(graph, visit.unitig, is_anchor)
        ):
            cycles[ends[visit.sequence]] = cycle
            # Units differ, so two ends of one array may come to cycles that share only a part.
            members = frozenset(unitig // 2 for unitig in cycle)
            known = next((other for other in ends_of if other & members), members)
            ends_of[known].append(ends[visit.sequence])
    anchors = [repeats.unitigs[n] for n in np.flatnonzero(is_anchor[::2]).tolist()]
    singles = sorted(anchors, key=len)[-2:]
    found = []
    for own in (sorted(own) for own in ends_of.values() if len(own) <= 2):
        cycle = cycles[own[0]]
        parts = (repeats.unitigs[unitig // 2] for unitig in cycle)
        unit = b"".join(
            reverse_complement(p) if n % 2 else p for n, p in zip(cycle, parts, strict=True)
        )
        if (copies := _copies(unit, singles, reads, run, threads)) >= MIN_ARRAY_COPIES:
            found.append(Array(own, len(unit), copies))
    return found


def _commonest_cycle(graph: UnitigGraph, unitig: int, is_anchor: Flags) -> list[int]:
    """That into which most reads lead, if they are more than one copy's all the way."""
    path: list[int] = []
    while unitig not in path:
        leaving = graph.leaving[unitig]
        if (
            is_anchor[unitig]
            or max(leaving.values(), default=0) < REPEAT_DEPTH_RATIO * graph.usual_depth
        ):
            return []
        path.append(unitig)
        unitig = max(leaving, key=leaving.__getitem__)
    return path[path.index(unitig) :]


def _copies(unit: bytes, singles: list[bytes], reads: Reads, run: Run, threads: int) -> int:
    """The depth of all reads on one unit, over that on pieces of single-copy sequence."""
    pieces = [bait for text in singles for bait in spaced_baits(text, DEPTH_BAITS, run.bait)]
    baits = [(unit * 2)[start : start + run.bait] for start in range(0, len(unit), run.bait)]
    recruits = recruit(reads, pieces + baits, run.settings.error_rate, threads)

    def depth(text: bytes, numbers: Ints, *, circular: bool) -> float:
        mapping = map_reads([text], [circular], reads.take(numbers), run.settings, threads)
        return float(mapping.mapped.sum() / len(text))

    single = np.mean([depth(*own, circular=False) for own in zip(pieces, recruits, strict=False)])
    numbers = np.unique(np.concatenate(recruits[len(pieces) :]))
    return round(depth(unit, numbers, circular=True) / max(1.0, float(single)))
