"""Contigs that the reads have no need of."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from spantig.audit.copies import Pair, Stretch, covered
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, severity_if
from spantig.audit.steps import sample_depth
from spantig.audit.thresholds import (
    HALVED_DEPTH,
    MAX_LOST_PLASMID,
    MAX_STRAY_SHARE,
    MIN_ATTACHED_SHARE,
    MIN_COPIED_SHARE,
    MIN_EXPECTED_READS,
)
from spantig.check.coverage import Coverage
from spantig.check.thresholds import MIN_ALIGNMENT, MIN_JUNCTION_READS, NEAR


def find_spare(draft: Draft, pairs: list[Pair], *, says_circles: bool) -> Iterator[Finding]:
    """Of two that hold each other, the shorter is spare, or else the later."""
    shared: dict[int, list[tuple[Stretch, Stretch]]] = defaultdict(list)
    for one, other, _ in pairs:
        if one.contig != other.contig:
            shared[one.contig].append((one, other))
            shared[other.contig].append((other, one))
    gone: set[int] = set()
    sizes = draft.mapping.contigs.lengths.tolist()
    for number in sorted(range(len(sizes)), key=lambda n: (sizes[n], -n)):
        elsewhere = [(one, other) for one, other in shared[number] if other.contig not in gone]
        finding = _copy(draft, number, elsewhere) or _without_reads(draft, number, says_circles)
        if finding:
            gone |= {number} if finding.severity == "fault" else set()
            yield finding


def _copy(draft: Draft, number: int, shared: list[tuple[Stretch, Stretch]]) -> Finding | None:
    own, contig = draft.coverages[number], draft.contigs[number]
    whole = Stretch(number, 0, own.length)
    if covered([one for one, _ in shared], whole, draft.contigs) < MIN_COPIED_SHARE * own.length:
        return None
    lengths: Counter[int] = Counter()
    for _, other in shared:
        lengths[other.contig] += other.length
    host = lengths.most_common(1)[0][0]
    longest = max((other for _, other in shared if other.contig == host), key=lambda s: s.length)
    theirs, name = draft.coverages[host], draft.contigs[host].name
    # A true second copy, whose flanks are in other contigs, brings reads of its own.
    both = sample_depth(own, [whole[1:]]).depth + sample_depth(theirs, [longest[1:]]).depth
    is_part = lengths[host] < MIN_COPIED_SHARE * theirs.length
    if is_part and not contig.circular and both > 2 * HALVED_DEPTH * theirs.depth:
        return None
    place, best = (contig.name, 0, own.length), np.unique(own.read[~own.tied])
    # Errors make a few reads fit any copy best. A thin circle is shown by as few, at its seam.
    by_chance = MAX_STRAY_SHARE * (len(own.read) if contig.circular else _expected(draft, own))
    if len(best) < max(MIN_JUNCTION_READS, by_chance):
        evidence = f"{name} holds it too, at {longest.start:,}, and no more reads need it"
        if _runs_into_others(draft, [whole, longest]):
            evidence = f"{name} holds it too, at {longest.start:,}, but it may be a second copy"
            return Finding(*place, "spare", "doubt", evidence)
        return Finding(*place, "spare", "fault", evidence)
    evidence = (
        f"{name} holds nearly the same, at {longest.start:,}; {len(best)} reads fit this best"
    )
    return (
        None if contig.circular else Finding(*place, "spare", "doubt", evidence, agreeing=len(best))
    )


def _runs_into_others(draft: Draft, copies: list[Stretch]) -> bool:
    """Whether reads of these copies go on at the ends of other contigs, which may be flanks."""
    own = [
        draft.coverages[c.contig].read[draft.coverages[c.contig].touching(*c[1:])[0]]
        for c in copies
    ]
    placed = draft.mapping.alignments
    rows = np.flatnonzero(np.isin(placed.read, np.concatenate(own), kind="table"))
    placed, sizes = placed.where(rows), draft.mapping.contigs.lengths
    at_end = (placed.start < NEAR) | (placed.end > sizes[placed.contig] - NEAR)
    at_end &= ~draft.mapping.circular[placed.contig] & ~np.isin(
        placed.contig, [c.contig for c in copies]
    )
    return len(np.unique(placed.read[at_end])) >= max(
        MIN_JUNCTION_READS, MIN_ATTACHED_SHARE * draft.depth
    )


def _without_reads(draft: Draft, number: int, says_circles: bool) -> Finding | None:
    own, contig = draft.coverages[number], draft.contigs[number]
    if own.depth >= min(1, MAX_STRAY_SHARE * draft.depth) or own.length < 2 * MIN_ALIGNMENT:
        return None
    expected = _expected(draft, own)
    may_be_lost = contig.circular or (not says_circles and own.length <= MAX_LOST_PLASMID)
    reads = len(np.unique(own.read[~own.tied]))
    is_sure = not reads and expected >= MIN_EXPECTED_READS and not may_be_lost
    evidence = f"it has {reads or 'no'} reads of its own, where about {expected:.0f} would be usual"
    evidence += ". A library can lose a small plasmid" * (
        may_be_lost and own.length <= MAX_LOST_PLASMID
    )
    severity = severity_if(is_sure)
    return Finding(contig.name, 0, own.length, "spare", severity, evidence, agreeing=reads)


def _expected(draft: Draft, own: Coverage) -> float:
    """The reads that a contig would have at the genome's depth."""
    return draft.depth * (1 + own.length / draft.mean_length)
