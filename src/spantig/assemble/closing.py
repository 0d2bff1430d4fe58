"""The closing check. The graph cannot see what its cleaning threw away, so all reads are mapped to
the answer. Where it does not explain them it is repaired, or they are listed as variants."""

import logging
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from spantig import _core
from spantig.assemble import steps
from spantig.assemble.contaminants import genome_depth
from spantig.assemble.contigs import Contig
from spantig.assemble.editing import merged, numbered, with_pieces
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.memory import require_memory
from spantig.assemble.near_copies import without_near_copies
from spantig.assemble.noisy import assemble_noisy, polished
from spantig.assemble.noisy_assembly import NoisyAssembly
from spantig.assemble.repair import (
    cut_false_joins,
    patched,
    polished_patch,
    settle_ends,
    with_closed_circles,
)
from spantig.assemble.survey import Molecules
from spantig.assemble.thresholds import (
    MAX_KNOWN_SHARE,
    MAX_OPEN_CONTAMINANT,
    MIN_LINEAR_LENGTH,
    MIN_UNMAPPED_READS,
    REPEAT_DEPTH_RATIO,
)
from spantig.base.arrays import Flags, Ints
from spantig.base.errors import InputError
from spantig.base.journal import Journal
from spantig.base.wording import counted, size_of
from spantig.check.evidence import Evidence
from spantig.check.mapping import Alignments, Mapping, map_reads
from spantig.check.strains import strain_variants
from spantig.check.thresholds import MIN_ALIGNMENT, NEAR
from spantig.check.variants import Variant, stray_reads
from spantig.formats.records import Records, Sequences
from spantig.sample.thinning import thin_reads
from spantig.tiles.settings import Settings

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Checked:
    """An assembly that has been through the check. Reads have their numbers in the problem."""

    assembly: Assembly
    first: NoisyAssembly
    variants: list[tuple[str, Variant]]  # each with the name of its contig
    mapped: list[tuple[str, Ints, Ints]]  # a contig's name, its reads, and their bases on it
    chimeras: set[int]
    fold_backs: set[int]
    reads_used: int
    alignments: list[tuple[list[str], Alignments]]  # each with the names of its contigs


def mapping_of(checked: Checked, assembly: Assembly, reads: Records) -> Mapping:
    """The check's own, on those of its contigs that an assembly has."""
    number = {contig.name: n for n, contig in enumerate(assembly.contigs)}
    parts = [
        replace(own, contig=np.array([number.get(name, -1) for name in names])[own.contig])
        for names, own in checked.alignments
    ]
    own = parts[0].followed_by(*parts[1:])
    return Mapping(
        Sequences.of([contig.sequence for contig in assembly.contigs]),
        np.array([contig.circular for contig in assembly.contigs]),
        reads,
        own.where(own.contig >= 0),
    )


def of_commoner_strain(mapping: Mapping, checked: Checked) -> Mapping:
    minor = [read for _, one in checked.variants if one.kind == "strain" for read in one.reads]
    return mapping.without(np.isin(np.arange(len(mapping.reads)), minor))


def map_to(assembly: Assembly, reads: Records, settings: Settings, threads: int) -> Mapping:
    contigs = assembly.contigs
    shapes = [contig.circular for contig in contigs]
    return map_reads([contig.sequence for contig in contigs], shapes, reads, settings, threads)


def assemble_and_check(
    problem: Problem, folded: Flags, algorithm: str, error_rate: float, *, rescues: bool = True
) -> Checked:
    problem = replace(problem, folded=folded)
    reads, journal = problem.reads, problem.journal
    used, size = journal.step(
        steps.THINNING,
        partial(thin_reads, reads, error_rate, problem.threads),
        lambda own: (
            f"the genome has about {size_of(own.genome_size)}, "
            f"and {counted(len(own.kept), 'read')} are used"
        ),
    )
    if rescues:
        require_memory(reads, size)
    if rescues and len(used) < len(reads):
        logger.warning(
            "The reads are deeper than helps, at least in places. %d of %d are used: the longest, "
            "and others at random. All are checked against the result.",
            *(len(used), len(reads)),
        )
    first = _assemble(problem, used, algorithm, error_rate)
    inner = replace(problem, journal=Journal())
    checked = partial(_check, inner, first, used, folded, algorithm, rescues)
    return journal.step(
        steps.CHECKING,
        checked,
        lambda own: (
            f"{steps.contigs_of(own.assembly)}, and {counted(len(own.variants), 'other form')}"
        ),
    )


def _with_reads(problem: Problem, numbers: Ints) -> Problem:
    if len(numbers) == len(problem.reads):
        return problem
    assert problem.folded is not None
    return replace(problem, reads=problem.reads.take(numbers), folded=problem.folded[numbers])


def _assemble(problem: Problem, used: Ints, algorithm: str, error_rate: float) -> NoisyAssembly:
    return assemble_noisy(_with_reads(problem, used), algorithm, error_rate, problem.reads)


def _check(
    problem: Problem, first: NoisyAssembly, used: Ints, folded: Flags, algorithm: str, rescues: bool
) -> Checked:
    reads, threads, settings = problem.reads, problem.threads, first.settings

    def evidence_for(assembly: Assembly) -> Evidence:
        logger.info("Mapping all reads to the contigs")
        return Evidence(map_to(assembly, reads, first.settings, threads), folded)

    evidence = evidence_for(first.assembly)
    # Among a diploid's many variants, chance gives some a clear majority.
    may_be_minor = first.assembly.verdict != "incomplete" and not first.is_diploid
    if may_be_minor and len(outvoted := evidence.outvoted()):
        logger.info("Assembling again, for the form that most reads show")
        second = _assemble(
            problem, fewer := np.setdiff1d(used, outvoted), algorithm, settings.error_rate
        )
        if len(second.assembly.contigs) <= len(first.assembly.contigs) + 1:
            first, used, evidence = second, fewer, evidence_for(second.assembly)

    patches = [
        polished_patch(one, evidence, first.settings, first.rates) for one in evidence.patches()
    ]
    if (repaired := patched(first.assembly, patches, problem)) is not first.assembly:
        first, evidence = replace(first, assembly=repaired), evidence_for(repaired)
    elif (
        not problem.molecules.linear
        and (closed := with_closed_circles(repaired, evidence)) is not repaired
    ):
        first = polished(first, closed, _with_reads(problem, used))
        evidence = evidence_for(first.assembly)

    assembly = cut_false_joins(first.assembly, evidence, problem.molecules)
    if assembly is not first.assembly:
        # The two arms of a hairpin are now two contigs.
        assembly = without_near_copies(assembly, first.settings, threads)
        # The two copies of a terminal repeat may differ, and pass for strains while they are one.
        if any(one.ends_contig for own in evidence.facing for one in own) and any(
            len(own.linked) for own in first.strains
        ):
            first = polished(first, assembly, _with_reads(problem, used))
            assembly = first.assembly
        # The reads for which a contig was cut would now seem to join its pieces.
        leaving = (
            one.reads for one in evidence.variants if one.kind == "duplication" or one.refutes
        )
        known = frozenset().union(*leaving)
        evidence = replace(evidence_for(assembly), known=known)
    missing = _missing(problem, evidence, algorithm, first) if rescues else None
    if missing:
        is_theirs = np.zeros(len(reads), bool)
        for _, own, bases in missing.mapped:
            is_theirs[own[bases > evidence.mapping.mapped[own]]] = True
        evidence = replace(evidence, mapping=evidence.mapping.without(is_theirs))

    variants = [
        *evidence.variants,
        *strain_variants(first.strains, used, evidence.mapping, first.settings),
    ]
    checked = _settled(problem, assembly, first, evidence, variants, len(used))
    if not missing:
        return checked
    return replace(
        checked,
        assembly=merged(checked.assembly, missing.assembly),
        variants=checked.variants + missing.variants,
        mapped=checked.mapped + missing.mapped,
        chimeras=checked.chimeras | missing.chimeras,
        fold_backs=checked.fold_backs | missing.fold_backs,
        alignments=checked.alignments + missing.alignments,
    )


def _settled(
    problem: Problem,
    assembly: Assembly,
    first: NoisyAssembly,
    evidence: Evidence,
    variants: list[Variant],
    reads_used: int,
) -> Checked:
    pieces, shifts, mapped = {}, [], []
    for contig, own in zip(assembly.contigs, evidence.coverages, strict=True):
        contig, shift = settle_ends(
            replace(contig, depth=own.depth), own, problem.reads, problem.molecules
        )
        pieces[contig.name] = [contig]
        shifts.append(shift)
        mapped.append(
            (contig.name, own.read, problem.reads.lengths[own.read] - own.clipped.sum(axis=1))
        )
    named = []
    for one in variants:
        (contig,), shift = pieces[assembly.contigs[one.contig].name], shifts[one.contig]
        if one.kind == "circular" and contig.ends != ("molecule", "molecule"):
            continue  # the unit of a tandem repeat, which is listed as unresolved
        start, end = (
            n if contig.circular else int(np.clip(n + shift, 0, len(contig.sequence)))
            for n in (one.start, one.end)
        )
        at_ends = zip(contig.ends, (end, len(contig.sequence) - start), strict=True)
        if one.kind == "rearrangement" and any(e == "molecule" and n < NEAR for e, n in at_ends):
            continue  # chimeras join where many fragments end
        front, back = contig.unsure_ends
        if (front and start < front) or (back and end > len(contig.sequence) - back):
            continue  # the other units of an array
        named.append((contig.name, replace(one, start=start, end=end)))
    strays = stray_reads(evidence.mapping, evidence.departures, variants)
    settled = with_pieces(assembly, pieces)
    moved = _shifted(evidence.mapping.alignments, np.array(shifts), settled.contigs)
    return Checked(settled, first, named, mapped, *strays, reads_used, [(list(pieces), moved)])


def _shifted(own: Alignments, shifts: Ints, contigs: list[Contig]) -> Alignments:
    """On contigs whose first bases have come or gone. What now lies beyond an end is cut off."""
    start, end = own.start + shifts[own.contig], own.end + shifts[own.contig]
    limits = np.array([end.max(initial=0) if c.circular else len(c.sequence) for c in contigs])
    lost = np.maximum(0, [-start, end - limits[own.contig]])
    front, back = np.where(own.reverse, lost[::-1], lost)
    cut = replace(
        own,
        start=start + lost[0],
        end=end - lost[1],
        read_start=own.read_start + front,
        read_end=own.read_end - back,
    )
    return cut.where((cut.start < cut.end) & (cut.read_start < cut.read_end))


def _missing(
    problem: Problem, evidence: Evidence, algorithm: str, first: NoisyAssembly
) -> Checked | None:
    """What the reads that map nowhere assemble into: a thin replicon, or a contaminant."""
    left = evidence.left_over()
    if len(left) < MIN_UNMAPPED_READS:
        return None
    logger.info("Assembling the reads that map nowhere")
    shape = Molecules(circular=problem.molecules.circular)
    own = replace(problem, reads=problem.reads.take(left), molecules=shape)
    try:
        found = assemble_and_check(
            own, evidence.folded[left], algorithm, first.rates.total, rescues=False
        )
    except InputError:  # too few of them overlap
        return None

    contigs = found.assembly.contigs
    texts, settings = Sequences.of([c.sequence for c in contigs]), first.settings
    known = map_to(first.assembly, texts, settings, problem.threads).mapped.tolist()
    of_variants = np.isin(left, [read for one in evidence.variants for read in one.reads])
    usual = genome_depth(first.assembly.contigs)
    spare: dict[str, list[Contig]] = {
        contig.name: []
        for contig, bases, (_, numbers, _) in zip(contigs, known, found.mapped, strict=True)
        if _is_spare(contig, bases, int(of_variants[numbers].sum()), usual)
    }
    if first.outer_reads is not None and first.assembly.unresolved:
        # Chains of anchors lack the middle of a long repeat, whose ends are then no gaps.
        repeats = (c for c in contigs if "open" in c.ends and c.depth > REPEAT_DEPTH_RATIO * usual)
        spare = {c.name: [replace(c, ends=("joined", "joined"))] for c in repeats} | spare
    assembly, names = numbered(with_pieces(found.assembly, spare), "missing")
    if not names:
        return None
    return replace(
        found,
        assembly=assembly,
        variants=[(names[name], one) for name, one in found.variants if name in names],
        mapped=[
            (names[name], left[own], bases) for name, own, bases in found.mapped if name in names
        ],
        chimeras=set(left[sorted(found.chimeras)].tolist()),
        fold_backs=set(left[sorted(found.fold_backs)].tolist()),
        alignments=[
            ([names.get(name, "") for name in own_names], replace(own, read=left[own.read]))
            for own_names, own in found.alignments
        ],
    )


def _is_spare(contig: Contig, known_bases: int, variant_reads: int, usual_depth: float) -> bool:
    """Whether a contig of left-over reads is a variant's, a scrap of a known contig, or junk."""
    is_thin_branch = (
        known_bases >= MIN_ALIGNMENT and contig.depth < MAX_OPEN_CONTAMINANT * usual_depth
    )
    return (
        (not contig.is_whole_molecule and (variant_reads >= 2 or is_thin_branch))
        or (not contig.circular and len(contig.sequence) < MIN_LINEAR_LENGTH)
        or known_bases > MAX_KNOWN_SHARE * len(contig.sequence)
        or len(contig.sequence) < MIN_ALIGNMENT  # the unit of junk that was too noisy to screen
        or _core.is_low_complexity(np.frombuffer(contig.sequence, np.uint8))
    )
