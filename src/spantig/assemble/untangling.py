"""Finishing what the graph leaves tangled, as it does the ends that many chromosomes share.

Each contig is cut back to its single-copy sequence and grown again, by `spantig.untangle`. An end
that is blocked stays as the graph had it, with the contigs that it leads to.
"""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from spantig.assemble.anchors import anchor_unitigs, find_anchors
from spantig.assemble.arrays import Array, find_arrays
from spantig.assemble.contigs import Contig, End, connected_components, with_start
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.litter import sides_of, without_litter
from spantig.assemble.near_copies import without_near_copies
from spantig.assemble.noisy_assembly import NoisyAssembly
from spantig.assemble.relinking import Cut, Side, relinked
from spantig.assemble.repeat_graph import Visit
from spantig.assemble.telomeres import ends_in_telomere
from spantig.assemble.thresholds import MIN_END_DEPTH
from spantig.assemble.unresolved import Unresolved
from spantig.base.dna import reverse_complement
from spantig.check.thresholds import MIN_ALIGNMENT
from spantig.formats.records import Reads
from spantig.untangle.ends import Growth, grow_ends
from spantig.untangle.step import Run, can_untangle, start_of_array
from spantig.untangle.thresholds import SLACK

_GROUNDS = (
    "Where the graph left a tangle, a contig goes on with the reads that match it wherever the "
    "copies of the repeat differ, if three or more bridge each stretch in which they do not."
)


@dataclass(frozen=True)
class _Start:
    side: Side
    kind: End  # as the graph had it
    trimmed: int  # bases, back to the anchor
    anchor: int  # the unitig, as it reads outwards
    text: bytes  # outwards


def untangle(found: NoisyAssembly, problem: Problem, reads: Reads) -> Assembly:
    """The problem has those of the `reads` that thinning left."""
    assembly, repeats, threads = found.assembly, found.repeats, problem.threads
    run = Run(found.settings, found.rates, repeats.graph.usual_depth, found.is_diploid)
    linear = [contig for contig in assembly.contigs if not contig.circular]
    if not linear or not can_untangle(run.settings, run.depth):
        return assembly
    is_anchor = anchor_unitigs(repeats.graph, run.settings)
    anchors = find_anchors(linear, repeats, is_anchor, threads)
    starts = _starts(linear, anchors, run)
    ends = _grown(starts, found, problem, run)

    cuts, joins = _joined(starts, ends)
    for start, end in zip(starts, ends, strict=True):
        if start.side not in cuts and _is_last(start, end):
            cuts[start.side] = _cut(start, end, "molecule" if end.state == "stopped" else "open")

    tails = {
        number: end.text[-run.window :]
        for number, end in enumerate(ends)
        if end.state == "blocked" and starts[number].side not in cuts
    }
    rows = []
    for array in find_arrays(tails, repeats, is_anchor, reads, run, threads):
        rows.append(_row_of(array, [starts[number].side for number in array.ends]))
        for number in array.ends:
            cut = _cut(starts[number], ends[number], "array")
            cuts[starts[number].side] = replace(cut, unsure=len(cut.bases))
    if not cuts and found.outer_reads is None:
        return assembly

    kept = without_litter(assembly, set(anchors), cuts, run.settings, threads)
    settled, lengths = set(cuts), {}
    for start, end in zip(starts, ends, strict=True):
        if start.side in settled:
            continue
        # Had the repeat been shorter than the reads, they would have bridged it.
        lengths[start.side] = max(end.shared or start.trimmed, run.settings.read_length)
        is_longer = end.state == "blocked" and len(end.text) - end.given > start.trimmed
        if start.kind == "joined" and is_longer and not _is_linked(kept, start.side):
            cuts[start.side] = _cut(start, end, "joined")
    rows += _unblamed(kept, settled, lengths)
    kept = relinked(replace(kept, unresolved=kept.unresolved + rows), cuts, joins)
    contigs = [with_start(c, problem.start, problem.both_strands, threads) for c in kept.contigs]
    kept = replace(kept, contigs=contigs, assumptions=[*assembly.assumptions, _GROUNDS])
    return without_near_copies(kept, run.settings, threads)


def _grown(starts: list[_Start], found: NoisyAssembly, problem: Problem, run: Run) -> list[Growth]:
    graph, count = found.repeats.graph, len(problem.reads)
    numbers = np.arange(count) if found.outer_reads is None else found.outer_reads
    folded = np.zeros((count, 2), bool) if problem.folded is None else problem.folded
    at_ends = graph.single.clip(MIN_END_DEPTH * graph.depth, graph.depth)
    texts, depths = [own.text for own in starts], [float(at_ends[own.anchor]) for own in starts]
    reads = problem.reads.take(numbers)
    return grow_ends(texts, depths, reads, folded[numbers], run, problem.threads)


def _cut(start: _Start, end: Growth, kind: End) -> Cut:
    return Cut(start.trimmed + max(0, end.given - len(end.text)), end.text[end.given :], kind)


def _joined(
    starts: list[_Start], ends: list[Growth]
) -> tuple[dict[Side, Cut], list[tuple[Side, Side]]]:
    cuts, joins = {}, []
    for ours, theirs in _meetings(ends):
        cuts[starts[ours].side] = _cut(starts[ours], ends[ours], "joined")
        cuts[starts[theirs].side] = Cut(starts[theirs].trimmed + ends[ours].overlap, b"", "joined")
        joins.append((starts[ours].side, starts[theirs].side))
    return cuts, joins


def _row_of(array: Array, sides: list[Side]) -> Unresolved:
    (name, leaves), *others = sides
    before, after = name + "-+"[leaves], ",".join(own + "+-"[enters] for own, enters in others)
    needed = array.period * array.copies + 2
    return Unresolved("tandem", array.period, array.copies, name, before, after, needed)


def _starts(
    contigs: list[Contig], anchors: dict[str, tuple[Visit, Visit]], run: Run
) -> list[_Start]:
    """The ends of the contigs with an anchor, but for those that the graph is sure of."""
    starts = []
    for contig in (contig for contig in contigs if contig.name in anchors):
        first, last = anchors[contig.name]
        # A unitig's last tiles may already be those of a repeat.
        low, high = first.start + MIN_ALIGNMENT, last.end - MIN_ALIGNMENT
        # Nor can reads be placed, or an end be met, in a tandem array.
        front = reverse_complement(contig.sequence[low : low + run.window])
        back = contig.sequence[max(low, high - run.window) : high]
        low, high = (
            n + sign * (len(text) - SLACK - start_of_array(text, run.settings))
            for n, sign, text in ((low, 1, front), (high, -1, back))
        )
        core = contig.sequence[low : max(low, high)]
        texts = reverse_complement(core[: run.window]), core[-run.window :]
        outwards = zip(
            (low, len(contig.sequence) - high), (first.unitig ^ 1, last.unitig), texts, strict=True
        )
        for side, (trimmed, anchor, text) in enumerate(outwards):
            kind = contig.ends[side]
            is_sure = kind == "array" or (
                kind not in ("joined", "open") and trimmed <= 2 * MIN_ALIGNMENT
            )
            if len(core) >= 2 * run.bait and not is_sure:
                starts.append(_Start((contig.name, side), kind, trimmed, anchor, text))
    return starts


def _meetings(ends: list[Growth]) -> list[tuple[int, int]]:
    """Each end that met another, unless that one went elsewhere, or a third met either."""
    pairs = {
        frozenset((n, end.other)): (n, end.other)
        for n, end in enumerate(ends)
        if end.state == "met"
    }
    meetings = Counter(number for pair in pairs for number in pair)
    return [
        (ours, theirs)
        for ours, theirs in pairs.values()
        if meetings[ours] == meetings[theirs] == 1
        and ends[theirs].state not in ("stopped", "astray")
    ]


def _is_last(start: _Start, end: Growth) -> bool:
    """Whether an end grew to where nothing follows, and so is better than the graph's."""
    grown = len(end.text) - end.given
    if end.state == "stopped":
        return start.kind != "open" or max(grown, start.trimmed) > 2 * MIN_ALIGNMENT
    # The cells of a culture differ in their telomeres.
    is_telomere = end.state in ("dry", "blocked") and ends_in_telomere(end.text)
    return (end.state == "dry" or is_telomere) and (start.kind == "joined" or grown > start.trimmed)


def _is_linked(assembly: Assembly, side: Side) -> bool:
    return any(side in sides_of(link) for link in assembly.links)


def _unblamed(assembly: Assembly, settled: set[Side], lengths: dict[Side, int]) -> list[Unresolved]:
    """A row for each end that stays at a repeat, where none names a repeat of its component."""
    named, rows = {row.contig for row in assembly.unresolved}, []
    for component in connected_components(assembly.contigs, assembly.links):
        if any(contig.name in named for contig in component):
            continue
        for contig, side in product(component, (0, 1)):
            name = contig.name
            if (
                contig.is_linked
                and contig.ends[side] in ("joined", "array")
                and (name, side) not in settled
            ):
                length = lengths.get((name, side), len(contig.sequence))
                sides = (f"{name}+", "") if side else ("", f"{name}+")
                rows.append(Unresolved("double", length, 2, name, *sides, length + 2))
    return rows
