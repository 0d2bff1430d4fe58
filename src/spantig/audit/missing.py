"""What the reads that map nowhere assemble into."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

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
    MAX_TARGET_SITE,
    MIN_ASSEMBLED_DEPTH,
    MIN_MISSING,
    MIN_MISSING_DEPTH,
    MISSING_FLANK,
)
from spantig.base.arrays import Ints
from spantig.base.errors import InputError
from spantig.base.wording import counted
from spantig.check.mapping import Alignments, map_reads
from spantig.check.thresholds import MIN_ALIGNMENT, NEAR
from spantig.formats.sequences import Sequences


@dataclass(frozen=True)
class Missing:
    contig: Contig
    is_thin: bool  # so that `assemble` would take it for a contaminant
    flanks: tuple[tuple[int, int], ...]  # the contig and the position that each end goes on at

    @property
    def is_inserted(self) -> bool:
        """Whether its two flanks are neighbours in the assembly."""
        if len(self.flanks) < 2:
            return False
        (one, start), (other, end) = self.flanks
        return one == other and abs(start - end) <= MAX_TARGET_SITE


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
        new, flanks = _without_flanks(
            contig, placed.alignments.where(placed.alignments.read == number)
        )
        size = len(new.sequence)
        known_bases = placed.mapped[number] - (len(contig.sequence) - size)
        if (
            size >= (MIN_ALIGNMENT if new.circular else MIN_MISSING)
            and contig.depth >= MIN_ASSEMBLED_DEPTH
            and known_bases <= MAX_KNOWN_SHARE * size
            and not _core.is_low_complexity(np.frombuffer(new.sequence, np.uint8))
        ):
            found.append(Missing(new, any(contig is own for own in thin), flanks))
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


def _without_flanks(
    contig: Contig, known: Alignments
) -> tuple[Contig, tuple[tuple[int, int], ...]]:
    """A piece is assembled from reads that run on into the assembly."""
    if contig.is_whole_molecule:
        return contig, ()
    low, high, flanks = 0, len(contig.sequence), {}
    ends = np.where(known.reverse == 1, [known.end, known.start], [known.start, known.end]).tolist()
    for row in range(len(known.read)):
        if known.read_start[row] <= low + 2 * NEAR:
            low, flanks[0] = int(known.read_end[row]), (int(known.contig[row]), ends[1][row])
    for row in reversed(range(len(known.read))):
        if known.read_end[row] >= high - 2 * NEAR:
            high, flanks[1] = int(known.read_start[row]), (int(known.contig[row]), ends[0][row])
    return replace(contig, sequence=contig.sequence[low:high]), tuple(flanks.values())


def report_missing(missing: list[Missing], draft: Draft, depth: float) -> Iterator[Finding]:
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
        is_branch = any(
            draft.contigs[n].circular or NEAR < at < draft.coverages[n].length - NEAR
            for n, at in one.flanks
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
            f"{mean:.0f}x, "
            "of a contaminant or of a replicon that has too few reads to close"
        )
        reads = frozenset(np.concatenate([own.read for own in coverages]).tolist())
        yield Finding(scattered[0].contig.name, 0, sizes[0], "missing", "doubt", evidence, reads)
