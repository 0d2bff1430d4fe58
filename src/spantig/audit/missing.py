"""What the reads that map nowhere assemble into."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from spantig import _core
from spantig.assemble.closing import assemble_and_check
from spantig.assemble.contaminants import find_contaminants
from spantig.assemble.contigs import Contig
from spantig.assemble.editing import numbered
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.assemble.thresholds import MAX_KNOWN_SHARE, MIN_UNMAPPED_READS
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, severity_if
from spantig.audit.thresholds import (
    MAX_FORM_DEPTH,
    MAX_TARGET_SITE,
    MIN_ASSEMBLED_DEPTH,
    MIN_COPIED_SHARE,
    MIN_MISSING,
    MIN_MISSING_DEPTH,
    MIN_OWN_DEPTH,
    MISSING_FLANK,
)
from spantig.base.arrays import Ints
from spantig.base.errors import InputError
from spantig.base.wording import counted
from spantig.check.coverage import densest
from spantig.check.junctions import Side, offset
from spantig.check.mapping import Alignments, map_reads
from spantig.check.thresholds import MIN_ALIGNMENT, NEAR
from spantig.formats.records import Sequences


@dataclass(frozen=True)
class Missing:
    contig: Contig
    is_thin: bool  # so that `assemble` would take it for a contaminant


def assemble_missing(draft: Draft, taken: Collection[str]) -> list[Missing]:
    """The longest first, with names that are not among those taken."""
    if len(left := draft.evidence.left_over(at_ends=True)) < MIN_UNMAPPED_READS:
        return []
    problem = Problem(draft.reads.cut(_unmapped(draft, left)), Molecules(), True, draft.threads)
    try:
        checked = assemble_and_check(
            problem, draft.folded[left], "xphased", draft.settings.error_rate, rescues=False
        )
    except InputError:  # too few of them overlap
        return []
    prefix = "missing"
    while any(name.startswith(f"{prefix}_") for name in taken):
        prefix += "_"
    assembly, _ = numbered(checked.assembly, prefix)
    known = [replace(contig, ends=("molecule", "molecule")) for contig in draft.with_depths]
    thin = find_contaminants(replace(assembly, contigs=known + assembly.contigs), 0)

    texts, given = Sequences.of([contig.sequence for contig in assembly.contigs]), draft.mapping
    placed = map_reads(
        list(given.contigs), given.circular.tolist(), texts, draft.settings, draft.threads
    )
    found = []
    for number, contig in enumerate(assembly.contigs):
        shared = placed.alignments.where(placed.alignments.read == number)
        is_rest = contig.circular and _holds_a_contig(shared, given.contigs.lengths)
        new = _rest_of_circle(contig, shared) if is_rest else _without_flanks(contig, shared)
        size = len(new.sequence)
        known_bases = placed.mapped[number] - (len(contig.sequence) - size)
        if (
            size >= (MIN_ALIGNMENT if new.circular else MIN_MISSING)
            and known_bases <= MAX_KNOWN_SHARE * size
            and not _core.is_low_complexity(np.frombuffer(new.sequence, np.uint8))
        ):
            found.append(Missing(new, any(contig is own for own in thin)))
    found.sort(key=lambda one: -len(one.contig.sequence))
    return [
        replace(one, contig=replace(one.contig, name=f"{prefix}_{number}"))
        for number, one in enumerate(found, 1)
    ]


def _unmapped(draft: Draft, reads: Ints) -> Ints:
    """A row for each read: its number, and the start and end of all that maps nowhere, with flanks.

    The rest of a read that is partly junk would only assemble into what is known.
    """
    own, lengths = draft.mapping.alignments, draft.reads.lengths
    start, end = np.zeros(len(lengths), np.int64), lengths.copy()
    leads, trails = own.read_start < MIN_ALIGNMENT, own.read_end > lengths[own.read] - MIN_ALIGNMENT
    # Reads that were all cut at one place would pass for the end of a molecule.
    flank = MISSING_FLANK + lengths[own.read] % MISSING_FLANK
    np.maximum.at(start, own.read[leads], (own.read_end - flank)[leads])
    np.minimum.at(end, own.read[trails], (own.read_start + flank)[trails])
    return np.column_stack([reads, start[reads], end[reads]])


def _holds_a_contig(known: Alignments, lengths: Ints) -> bool:
    held = np.bincount(known.contig, known.end - known.start, len(lengths))
    return bool((held >= MIN_COPIED_SHARE * lengths).any())


def _rest_of_circle(circle: Contig, known: Alignments) -> Contig:
    """The longest stretch that the assembly lacks, of a circle that it has in part."""
    starts = np.append(known.read_start[1:], known.read_start[0] + len(circle.sequence))
    gap = (starts - known.read_end).argmax()
    text = (circle.sequence * 2)[known.read_end[gap] : starts[gap]]
    return replace(circle, sequence=text, circular=False, ends=("open", "open"))


def _without_flanks(contig: Contig, known: Alignments) -> Contig:
    """A piece is assembled from reads that run on into the assembly."""
    is_cut = (known.read_end - known.read_start >= MISSING_FLANK).any()
    if contig.circular or (contig.is_whole_molecule and not is_cut):
        return contig
    low, high = 0, len(contig.sequence)
    spans = list(zip(known.read_start.tolist(), known.read_end.tolist(), strict=True))
    for start, end in spans:
        low = end if start <= low + 2 * NEAR else low
    for start, end in reversed(spans):
        high = start if end >= high - 2 * NEAR else high
    if (low, high) == (0, len(contig.sequence)):
        return contig
    return replace(contig, sequence=contig.sequence[low:high], ends=("open", "open"))


def _branch_points(draft: Draft, number: int, given: int) -> list[Side]:
    """The places inside the first so many contigs at which reads leave for an added one."""
    sides = [
        one.side
        for one in draft.evidence.departures
        if one.side.contig < given and one.landing and one.landing.contig == number
    ]
    places = np.array(
        [draft.mapping.contigs.offsets[s.contig] + s.position for s in sides], np.int64
    )
    enough = max(2, round(MIN_OWN_DEPTH * draft.coverages[number].depth))
    return [
        sides[own[group[0]]]
        for own in (np.flatnonzero([s.facing == facing for s in sides]) for facing in (-1, 1))
        for group in densest(places[own], NEAR, enough)
    ]


def is_genome(draft: Draft, one: Missing, given: int) -> bool:
    """Not what two bad reads have in common, nor an element that only some cells have inserted."""
    number = draft.numbers[one.contig.name]
    is_inserted = any(
        a.facing != b.facing and abs(offset(draft.mapping, a, b)) <= MAX_TARGET_SITE
        for a, b in combinations(_branch_points(draft, number, given), 2)
    )
    depth = draft.coverages[number].depth
    return depth >= MIN_ASSEMBLED_DEPTH and not (
        is_inserted and depth <= MAX_FORM_DEPTH * draft.depth
    )


def report_missing(
    missing: list[Missing], draft: Draft, depth: float, given: int
) -> Iterator[Finding]:
    """Thin pieces with free ends are one finding, as a contaminant leaves hundreds."""
    scattered = []
    for one in missing:
        contig, own = one.contig, draft.coverages[draft.numbers[one.contig.name]]
        if one.is_thin and not contig.is_whole_molecule:
            scattered.append(one)
            continue
        shape = (
            "circle"
            if contig.circular
            else "linear molecule"
            if contig.is_whole_molecule
            else "piece"
        )
        evidence = (
            f"reads make a {shape} of {own.length:,} bases at {own.depth:.0f}x, which the "
            "assembly lacks"
        )
        evidence += ". It is so thin that it may be a contaminant" * one.is_thin
        # A branch off the middle of a contig may be another form of that replicon.
        is_branch = own.depth <= MAX_FORM_DEPTH * depth and _branch_points(
            draft, draft.numbers[contig.name], given
        )
        is_sure = not one.is_thin and not is_branch
        is_sure &= contig.is_whole_molecule or own.depth >= MIN_MISSING_DEPTH * depth
        place, reads = (contig.name, 0, own.length), frozenset(own.read.tolist())
        yield Finding(*place, "missing", severity_if(is_sure), evidence, reads)
    if scattered:
        coverages = [draft.coverages[draft.numbers[one.contig.name]] for one in scattered]
        sizes = [own.length for own in coverages]
        mean = np.average([own.depth for own in coverages], weights=sizes)
        evidence = (
            f"reads make {counted(len(sizes), 'thin piece')} of {sum(sizes):,} bases at "
            f"{mean:.0f}x, of a contaminant or of a replicon that has too few reads to close"
        )
        reads = frozenset(np.concatenate([own.read for own in coverages]).tolist())
        yield Finding(scattered[0].contig.name, 0, sizes[0], "missing", "doubt", evidence, reads)
