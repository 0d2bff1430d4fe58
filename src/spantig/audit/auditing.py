"""An audit, step by step. Each step leaves contigs that the next can take at their word."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from spantig.assemble.contigs import Contig
from spantig.assemble.molecules import OtherForm
from spantig.audit.bases import wrong_bases
from spantig.audit.breakpoints import find_breakpoints, find_forks
from spantig.audit.circles import find_hairpins, settle_circles
from spantig.audit.copies import find_pairs, find_repeats
from spantig.audit.depth import (
    deep_stretches,
    joined_ends,
    miscounted_arrays,
    shared_stretches,
    unsupported,
)
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, Join
from spantig.audit.joins import RepeatJoin, judge_joins, with_hidden_copies
from spantig.audit.misassemblies import Misassemblies
from spantig.audit.missing import assemble_missing, is_genome, report_missing
from spantig.audit.mixtures import minor_forms, other_forms
from spantig.audit.pileups import Pileup, pileup_at
from spantig.audit.sites import find_sites
from spantig.audit.spare import find_spare
from spantig.audit.thresholds import MAX_PICTURES, MIN_COPY, MIN_DEPTH, MIN_READ_N50, MIN_SHARED
from spantig.base.errors import InputError
from spantig.check.mapping import map_reads
from spantig.check.thresholds import NEAR
from spantig.formats.records import Genome, Reads
from spantig.formats.topology import Shapes
from spantig.sample.screening import Screened, screen_reads
from spantig.stats.contiguity import n50
from spantig.tiles.profile import profile_reads
from spantig.tiles.settings import Settings

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Audit:
    draft: Draft  # without what is spare, and with what is missing
    findings: list[Finding]
    pileups: dict[Finding, Pileup]
    joins: list[RepeatJoin]
    variants: list[OtherForm]
    missing: list[Contig]
    added: frozenset[str]  # the names of all contigs that the draft has gained
    placed: frozenset[str]  # of those that belong at a faulty site
    extensions: list[Join]
    unexplained: float
    depth: float


class _Findings:
    """Each with its reads, as they lay when it was found."""

    def __init__(self) -> None:
        self.all: list[Finding] = []
        self.pileups: dict[Finding, Pileup] = {}

    def add(self, draft: Draft, found: Iterable[Finding]) -> None:
        for one in sorted(found, key=lambda one: one.severity != "fault"):
            self.all.append(one)
            if len(self.pileups) < MAX_PICTURES:
                self.pileups[one] = pileup_at(draft, one)

    def drop(self, is_outdated: Callable[[Finding], bool]) -> None:
        self.all = [one for one in self.all if not is_outdated(one)]

    def add_unexplained(self, draft: Draft, found: Iterable[Finding], slack: float = NEAR) -> None:
        """Those that no earlier finding accounts for."""
        earlier: dict[str, list[Finding]] = {}
        for one in self.all:
            is_trimmed = one.start >= _length(draft, one.contig) and not one.reads
            if not is_trimmed and one.kind != "open_circle":
                earlier.setdefault(one.contig, []).append(one)

        def is_new(one: Finding) -> bool:
            size, others = _length(draft, one.contig), earlier.get(one.contig, ())
            return not any(other.is_near(one.start, one.end, size, int(slack)) for other in others)

        self.add(draft, filter(is_new, found))


def _length(draft: Draft, name: str) -> int:
    return len(draft.contigs[draft.numbers[name]].sequence) if name in draft.numbers else 0


def audit(assembly: Genome, shapes: Shapes, reads: Reads, threads: int) -> Audit:
    draft, screened = map_to(assembly, reads, threads)
    findings = _Findings()

    logger.info("Looking for circles and spare contigs")
    pairs = find_pairs(draft.contigs, MIN_SHARED, as_linear=True)
    contigs, found = settle_circles(draft, pairs, shapes)
    findings.add(draft, found)
    draft = draft.with_contigs(contigs)
    spare = list(find_spare(draft, pairs, says_circles=any(shapes.values())))
    findings.add(draft, spare)
    gone = {one.contig for one in spare if one.severity == "fault"}
    draft = draft.with_contigs([contig for contig in contigs if contig.name not in gone])
    findings.drop(lambda one: one.contig in gone and one.kind != "spare")
    unexplained, depth, given = _unexplained(draft, screened), draft.depth, len(draft.contigs)

    logger.info("Assembling the reads that map nowhere")
    missing = assemble_missing(draft, assembly.names)
    draft = draft.with_contigs([*draft.contigs, *(one.contig for one in missing)])
    added = frozenset(one.contig.name for one in missing)

    def of_given(found: Iterable[Finding]) -> Iterable[Finding]:
        return (one for one in found if one.contig not in added)

    logger.info("Looking for places that the reads contradict")
    findings.add(draft, of_given(find_hairpins(draft)))
    repeats = find_repeats(draft.contigs, MIN_COPY)
    forks = find_forks(draft, repeats.arrays)
    sites = find_sites(draft, find_breakpoints(draft, forks))
    misassemblies = Misassemblies(draft, sites, range(given, len(draft.contigs)))
    findings.add_unexplained(draft, misassemblies.findings())
    seams = {one.contig for one in findings.all if one.kind in ("overlap", "short_seam")}
    findings.drop(lambda one: one.kind == "open_circle" and one.contig in seams)
    placed = frozenset(draft.contigs[number].name for number in misassemblies.placed())
    loose = [
        one for one in missing if one.contig.name not in placed and is_genome(draft, one, given)
    ]
    missing = [one for one in missing if one.contig.name in placed or one in loose]
    findings.add(draft, report_missing(loose, draft, depth, given))

    logger.info("Weighing depth, and each path through a repeat")
    joins, swapped = judge_joins(draft, repeats)
    shared = list(of_given(shared_stretches(draft, forks)))
    for by_depth in (joined_ends(draft), swapped, miscounted_arrays(draft, repeats.arrays), shared):
        findings.add_unexplained(draft, of_given(by_depth))
    variants = other_forms(draft, findings.all, given)
    findings.add_unexplained(draft, minor_forms(draft, variants))
    for by_depth in (deep_stretches(draft, variants), unsupported(draft, repeats.arrays)):
        findings.add_unexplained(draft, of_given(by_depth), draft.mean_length / 2)

    logger.info("Checking the bases")
    findings.add(draft, of_given(wrong_bases(draft, findings.all)))

    order = {
        name: n
        for n, name in enumerate([*assembly.names, *sorted(added, key=draft.numbers.__getitem__)])
    }
    joins = with_hidden_copies(
        [row for row in joins if row.contig not in added], findings.all, shared
    )
    return Audit(
        draft=draft,
        findings=sorted(findings.all, key=lambda one: (order[one.contig], one.start, one.end)),
        pileups=findings.pileups,
        joins=sorted(joins, key=lambda row: (order[row.contig], row.start)),
        variants=[
            OtherForm(
                draft.contigs[v.contig].name,
                v.start,
                v.end,
                v.kind,
                round(v.share, 3),
                len(v.reads),
                v.detail,
            )
            for v in variants
        ],
        missing=[draft.with_depths[draft.numbers[one.contig.name]] for one in missing],
        added=added,
        placed=placed,
        extensions=misassemblies.extensions(),
        unexplained=unexplained,
        depth=depth,
    )


def map_to(assembly: Genome, reads: Reads, threads: int) -> tuple[Draft, Screened]:
    if (length := n50(reads.lengths)) < MIN_READ_N50:
        problem = f"the reads' N50 is {length:,} bases, too short to check joins. Give long reads"
        raise InputError(reads.paths[0], problem)
    screened = screen_reads(reads, threads)
    if len(screened.reads):
        error_rate = profile_reads(screened.reads, threads).error_rate
        contigs = [
            Contig(text, bool(circular), 0, name)
            for name, text, circular in zip(
                assembly.names, assembly, assembly.circular, strict=True
            )
        ]
        logger.info("Mapping the reads")
        settings = Settings.for_reads(screened.reads, error_rate)
        draft = Draft.of(contigs, screened.reads, screened.folded, settings, threads)
        if max(own.depth for own in draft.coverages) >= MIN_DEPTH:
            return draft, screened
    problem = f"next to none of the reads map to {assembly.path}. Give the reads of that sample"
    raise InputError(reads.paths[0], problem)


def _unexplained(draft: Draft, screened: Screened) -> float:
    mapping, explained = draft.mapping, draft.mapping.mapped.sum()
    if len(aside := screened.set_aside):
        contigs, shapes = list(mapping.contigs), mapping.circular.tolist()
        explained += map_reads(contigs, shapes, aside, draft.settings, draft.threads).mapped.sum()
    return float(1 - explained / screened.given_bases)
