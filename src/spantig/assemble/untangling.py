"""Finishing what the graph leaves tangled, as it does the ends that many chromosomes share.

Each contig is cut back to its single-copy sequence and grown again, by `spantig.untangle`. An end
that is blocked stays as the graph had it, with the contigs that it leads to.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from spantig.assemble.anchors import anchor_unitigs, find_anchors
from spantig.assemble.arrays import find_arrays
from spantig.assemble.contigs import Contig, End, connected_components, with_start
from spantig.assemble.near_copies import without_near_copies
from spantig.assemble.editing import with_pieces
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.relinking import Cut, Side, relinked
from spantig.assemble.repeat_graph import RepeatGraph
from spantig.assemble.telomeres import ends_in_telomere
from spantig.assemble.unresolved import Unresolved
from spantig.base.arrays import Flags
from spantig.base.dna import reverse_complement
from spantig.check.thresholds import MIN_ALIGNMENT
from spantig.formats.gfa import Link
from spantig.formats.records import Reads
from spantig.untangle.ends import Growth, grow_ends
from spantig.untangle.step import Run
from spantig.untangle.thresholds import MIN_DEPTH

_GROUNDS = (
    "Where the graph left a tangle, a contig goes on with the reads that match it wherever the "
    "copies of the repeat differ, if three or more of them bridge each stretch in which they do not."
)


@dataclass(frozen=True)
class _Start:
    side: Side
    kind: End  # as the graph had it
    trimmed: int  # bases, back to the anchor
    anchor: int  # the unitig, as it reads outwards
    text: bytes  # outwards


def untangle(
    assembly: Assembly, repeats: RepeatGraph, problem: Problem, reads: Reads, run: Run
) -> Assembly:
    """The problem has those of the `reads` that thinning left."""
    threads = problem.threads
    linear = [contig for contig in assembly.contigs if not contig.circular]
    if not linear or run.depth < MIN_DEPTH or run.settings.is_very_noisy:
        return assembly
    is_anchor = anchor_unitigs(repeats, is_diploid=run.is_diploid)
    anchored, starts = _starts(linear, repeats, is_anchor, run, threads)
    ends = grow_ends([start.text for start in starts], problem.reads, run, threads)

    def cut_of(number: int, kind: End) -> Cut:
        start, end = starts[number], ends[number]
        return Cut(start.trimmed + max(0, end.given - len(end.text)), end.text[end.given :], kind)

    cuts, joins = {}, []
    for ours, theirs in _meetings(ends):
        cuts[starts[ours].side] = cut_of(ours, "joined")
        cuts[starts[theirs].side] = Cut(starts[theirs].trimmed + ends[ours].overlap, b"", "joined")
        joins.append((starts[ours].side, starts[theirs].side))
    blocked = []
    for number, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if start.side not in cuts and _is_last(start, end):
            cuts[start.side] = cut_of(number, "molecule" if end.state == "stopped" else "open")
        elif start.side not in cuts:
            blocked.append(number)

    rows = []
    facing = {n: starts[n].anchor for n in blocked if ends[n].state == "blocked"}
    for array in find_arrays(facing, repeats, is_anchor, reads, run, threads):
        for number in array.ends:
            cut = cut_of(number, "array")
            cuts[starts[number].side] = replace(cut, unsure=len(cut.bases))
        (before, leaves), (after, enters) = (starts[number].side for number in array.ends)
        sides, size = (before + "-+"[leaves], after + "+-"[enters]), array.period * array.copies
        rows.append(Unresolved("tandem", array.period, array.copies, before, *sides, size + 2))
    if not cuts:
        return assembly
    trimmed = _without_litter(assembly, anchored, set(cuts))
    rows += _unblamed(trimmed, [(starts[n], ends[n]) for n in blocked if starts[n].side not in cuts])
    trimmed = replace(trimmed, unresolved=trimmed.unresolved + rows)
    found = relinked(trimmed, cuts, joins)
    contigs = [with_start(c, problem.start, problem.both_strands, threads) for c in found.contigs]
    found = replace(found, contigs=contigs, assumptions=[*assembly.assumptions, _GROUNDS])
    return without_near_copies(found, run.settings, threads)


def _starts(
    contigs: list[Contig], repeats: RepeatGraph, is_anchor: Flags, run: Run, threads: int
) -> tuple[set[str], list[_Start]]:
    """The contigs with an anchor, and their ends, but for those that the graph is sure of."""
    anchors, starts = find_anchors(contigs, repeats, is_anchor, threads), []
    for contig in (contig for contig in contigs if contig.name in anchors):
        first, last = anchors[contig.name]
        # A unitig's last tiles may already be those of a repeat.
        low, high = first.start + MIN_ALIGNMENT, last.end - MIN_ALIGNMENT
        core = contig.sequence[low:high]
        texts = reverse_complement(core[: run.window]), core[-run.window :]
        outwards = zip((low, len(contig.sequence) - high), (first.unitig ^ 1, last.unitig), texts, strict=True)
        for side, (trimmed, anchor, text) in enumerate(outwards):
            kind = contig.ends[side]
            if len(core) >= 2 * run.bait and (kind in ("joined", "open") or trimmed > 2 * MIN_ALIGNMENT):
                starts.append(_Start((contig.name, side), kind, trimmed, anchor, text))
    return set(anchors), starts


def _meetings(ends: list[Growth]) -> list[tuple[int, int]]:
    """Each end that met another, unless that one went elsewhere, or a third met either."""
    pairs = {frozenset((n, end.other)): (n, end.other) for n, end in enumerate(ends) if end.state == "met"}
    meetings = Counter(number for pair in pairs for number in pair)
    return [
        (ours, theirs)
        for ours, theirs in pairs.values()
        if meetings[ours] == meetings[theirs] == 1 and ends[theirs].state not in ("stopped", "astray")
    ]


def _is_last(start: _Start, end: Growth) -> bool:
    """Whether an end grew to where nothing follows, and so is better than the graph's."""
    grown = len(end.text) - end.given
    if end.state == "stopped":
        return start.kind != "open" or max(grown, start.trimmed) > 2 * MIN_ALIGNMENT
    # The cells of a culture differ in their telomeres.
    is_telomere = end.state in ("dry", "blocked") and ends_in_telomere(end.text)
    return (end.state == "dry" or is_telomere) and (start.kind == "joined" or grown > start.trimmed)


def _without_litter(assembly: Assembly, anchored: set[str], settled: set[Side]) -> Assembly:
    """Without the links of the settled ends, and the repeats to which only those led."""

    def is_open(link: Link) -> bool:
        return all((n, int(sign == "+")) not in settled for n, sign, *_ in (link, link.mirrored()))

    links, following = list(filter(is_open, assembly.links)), defaultdict(list)
    for link in (*links, *map(Link.mirrored, links)):
        following[link[:2]].append(link[2:4])
    seen = {(name, sign) for name in anchored for sign in "+-"}
    ahead = list(seen)
    while ahead:
        new = set(following[ahead.pop()]) - seen
        seen |= new
        ahead += new
    touched = {name for name, _ in settled}
    litter = {
        contig.name
        for component in connected_components(assembly.contigs, assembly.links)
        if any(contig.name in touched for contig in component)
        for contig in component
    } - {name for name, _ in seen}

    def is_settled(row: Unresolved) -> bool:
        leading = [(n[:-1], int(n[-1] == "+")) for n in row.before.split(",") if n]
        leading += [(n[:-1], int(n[-1] == "-")) for n in row.after.split(",") if n]
        return bool(settled.intersection(leading))

    unresolved = [row for row in assembly.unresolved if not is_settled(row)]
    kept = with_pieces(replace(assembly, links=links, unresolved=unresolved), {n: [] for n in litter})
    spelled = sum(len(c.sequence) for c in kept.contigs) - sum(link.overlap for link in kept.links)
    return kept if kept.unresolved else replace(kept, genome_size=spelled)


def _unblamed(assembly: Assembly, blocked: list[tuple[_Start, Growth]]) -> list[Unresolved]:
    """A row for each end that stays at a repeat which no row names any longer."""
    named = {n.rstrip("+-") for row in assembly.unresolved for n in (row.contig, *row.before.split(","), *row.after.split(","))}
    rows = []
    for start, end in blocked:
        name, side = start.side
        if start.kind in ("joined", "array") and name not in named:
            length = max(start.trimmed, len(end.text) - end.given)
            sides = (f"{name}+", "") if side else ("", f"{name}+")
            rows.append(Unresolved("double", length, 2, name, *sides, length + 2))
    return rows
