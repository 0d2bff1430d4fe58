"""A real sample, from its reads to its verdict: screen, assemble, check, polish and judge."""

import logging
from dataclasses import replace
from functools import partial

import numpy as np

from spantig.assemble import steps
from spantig.assemble.accuracy import Move, polish_checked
from spantig.assemble.closing import (
    Checked,
    assemble_and_check,
    map_to,
    mapping_of,
    of_commoner_strain,
)
from spantig.assemble.contaminants import find_contaminants
from spantig.assemble.depths import depths_of
from spantig.assemble.editing import numbered, with_pieces
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.molecules import OtherForm, list_molecules
from spantig.assemble.outcome import Outcome, SetAside
from spantig.assemble.ploidy import heterozygous_sites
from spantig.assemble.resolved import list_resolved
from spantig.assemble.thresholds import MAX_SCREENED_SHARE
from spantig.assemble.verdict import judge
from spantig.base.arrays import Ints
from spantig.base.wording import counted
from spantig.consensus.drafting import too_few_overlaps
from spantig.sample.screening import Screened, find_pieces, screened_as
from spantig.tiles.profile import Profile, profile_reads

logger = logging.getLogger(__name__)

_DIPLOID = (
    "The sample has two haplotypes, and reads do not link them from end to end. The assembly has "
    "each locus once, and variants.tsv lists the other haplotype."
)


def assemble_sample(problem: Problem, algorithm: str, profile: Profile) -> Outcome:
    threads, name = problem.threads, "xphased" if algorithm == "auto" else algorithm
    journal, given = problem.journal, problem.reads

    def screen() -> tuple[Ints, Profile]:
        found = screened_as(given, pieces := find_pieces(given, threads))
        if not len(found.reads):
            raise too_few_overlaps(given)
        changed = found.with_adapters + found.junk + len(found.fold_backs)
        is_alike = changed <= MAX_SCREENED_SHARE * len(given)
        return pieces, profile if is_alike else profile_reads(found.reads, threads)

    pieces, own = journal.step(
        steps.SCREENING, screen, lambda own: _screening(screened_as(given, own[0]))
    )
    screened = screened_as(given, pieces)
    checked = assemble_and_check(
        replace(problem, reads=screened.reads), screened.folded, name, own.error_rate
    )
    return journal.step(
        steps.POLISHING, partial(_finish, problem, screened, checked, name), _polishing
    )


def _screening(screened: Screened) -> str:
    return (
        f"{counted(screened.with_adapters, 'read')} trimmed, "
        f"{len(screened.fold_backs):,} cut at a fold, and {screened.junk:,} set aside"
    )


def _polishing(outcome: Outcome) -> str:
    doubts = counted(len(outcome.accuracy.doubts), "place")
    return f"{steps.contigs_of(outcome.assembly)}, and {doubts} in doubt"


def _finish(problem: Problem, screened: Screened, checked: Checked, name: str) -> Outcome:
    threads, first = problem.threads, checked.first
    unmapped = np.delete(
        screened.reads.lengths, np.concatenate([reads for _, reads, _ in checked.mapped])
    )
    contaminants = find_contaminants(checked.assembly, int(unmapped.sum()))
    assembly = with_pieces(checked.assembly, {c.name: [] for c in contaminants})
    mapped, mapping = assembly.contigs, mapping_of(checked, assembly, screened.reads)
    long = of_commoner_strain(mapping, checked)
    assembly, accuracy, moves = polish_checked(assembly, long, problem, checked.first.settings)
    assembly, names = numbered(assembly)
    forms, undecided = _other_forms(checked, names, moves)
    heterozygosity = None
    if first.is_diploid:
        logger.info("Listing the heterozygous sites")
        depth = first.repeats.graph.usual_depth
        sites = heterozygous_sites(
            assembly.contigs, screened.reads, first.settings, first.rates, depth, threads
        )
        heterozygosity = len(sites) / sum(len(contig.sequence) for contig in assembly.contigs)
        forms += sites
    verdict, explanation = judge(
        problem.molecules,
        assembly.contigs,
        assembly.unresolved,
        assembly.limited_by,
        len(undecided),
    )
    if heterozygosity is not None and verdict != "incomplete" and not assembly.unresolved:
        verdict, explanation = "ambiguous", _DIPLOID
    assembly = replace(assembly, verdict=verdict, explanation=explanation)
    resolved = list_resolved(
        assembly.contigs, first.repeats, threads, is_chained=first.outer_reads is not None
    )
    contaminants.sort(key=lambda contig: (-len(contig.sequence), contig.sequence))
    return Outcome(
        assembly=assembly,
        algorithm=name,
        reads_used=min(checked.reads_used, len(problem.reads)),
        molecules=list_molecules(assembly, problem.molecules, undecided, resolved),
        error_rate=first.rates.total,
        resolved=resolved,
        variants=forms,
        mixed=bool(undecided) or first.is_diploid,
        heterozygosity=heterozygosity,
        discarded=[replace(c, name=f"discarded_{n}") for n, c in enumerate(contaminants, 1)],
        set_aside=_set_aside(screened, checked),
        unexplained=_unexplained(assembly, names, screened, checked, threads),
        accuracy=accuracy.renamed(names),
        depths={names[name]: own for name, own in depths_of(mapped, mapping, moves).items()},
    )


def _other_forms(
    checked: Checked, names: dict[str, str], moves: dict[str, Move]
) -> tuple[list[OtherForm], list[OtherForm]]:
    """All of them, and those over which the contig's own form has no clear majority."""
    kept = []
    for name, one in checked.variants:
        if name in names:
            start, end = moves[name].of_given(one.start, one.end)
            kept.append((names[name], replace(one, start=start, end=end)))
    kept.sort(key=lambda named: (len(named[0]), named[0], named[1].start, named[1].end))
    forms = [
        OtherForm(
            name, one.start, one.end, one.kind, round(one.share, 3), len(one.reads), one.detail
        )
        for name, one in kept
    ]
    return forms, [form for form, (_, one) in zip(forms, kept, strict=True) if not one.is_minor]


def _set_aside(screened: Screened, checked: Checked) -> SetAside:
    source = screened.source
    with_inner_adapter = source[1:][np.diff(source) == 0]
    return SetAside(
        adapters=screened.with_adapters,
        chimeras=len(np.union1d(with_inner_adapter, source[sorted(checked.chimeras)])),
        fold_backs=len(np.union1d(screened.fold_backs, source[sorted(checked.fold_backs)])),
        junk=screened.junk,
    )


def _unexplained(
    assembly: Assembly, names: dict[str, str], screened: Screened, checked: Checked, threads: int
) -> float:
    mapped = np.zeros(len(screened.reads), np.int64)
    for name, reads, bases in checked.mapped:
        np.add.at(mapped, reads, bases * (name in names))
    explained = np.minimum(mapped, screened.reads.lengths).sum()
    if len(screened.set_aside):
        settings = checked.first.settings
        explained += map_to(assembly, screened.set_aside, settings, threads).mapped.sum()
    return float(1 - explained / screened.given_bases)
