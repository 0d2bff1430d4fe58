"""A real sample, from its reads to its verdict: screen, assemble, check, polish and judge."""

from dataclasses import replace

import numpy as np

from spantig.assemble.accuracy import Move, polish_checked
from spantig.assemble.closing import Checked, assemble_and_check, map_to, mapping_of
from spantig.assemble.contaminants import find_contaminants
from spantig.assemble.editing import numbered, with_pieces
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.molecules import OtherForm, list_molecules
from spantig.assemble.outcome import Outcome, SetAside
from spantig.assemble.resolved import list_resolved
from spantig.assemble.verdict import judge
from spantig.consensus.drafting import too_few_overlaps
from spantig.sample.screening import Screened, screen_reads
from spantig.tiles.profile import Profile, profile_reads


def assemble_sample(problem: Problem, algorithm: str, profile: Profile) -> Outcome:
    threads, name = problem.threads, "xphased" if algorithm == "auto" else algorithm
    screened = screen_reads(problem.reads, threads)
    if not len(screened.reads):
        raise too_few_overlaps(problem.reads)
    if screened.reads is not problem.reads:
        profile = profile_reads(screened.reads, threads)
    checked = assemble_and_check(
        replace(problem, reads=screened.reads), screened.folded, name, profile.error_rate
    )

    unmapped = np.delete(
        screened.reads.lengths, np.concatenate([reads for _, reads, _ in checked.mapped])
    )
    contaminants = find_contaminants(checked.assembly, int(unmapped.sum()))
    assembly = with_pieces(checked.assembly, {c.name: [] for c in contaminants})
    long = mapping_of(checked, assembly, screened.reads)
    assembly, accuracy, moves = polish_checked(
        assembly, long, problem, checked.first.drafted.settings
    )
    assembly, names = numbered(assembly)
    forms, undecided = _other_forms(checked, names, moves)
    verdict, explanation = judge(
        problem.molecules,
        assembly.contigs,
        assembly.unresolved,
        assembly.limited_by,
        len(undecided),
    )
    assembly = replace(assembly, verdict=verdict, explanation=explanation)
    first = checked.first
    resolved = list_resolved(assembly.contigs, first.drafted, first.phasing, threads)
    contaminants.sort(key=lambda contig: (-len(contig.sequence), contig.sequence))
    return Outcome(
        assembly=assembly,
        algorithm=name,
        reads_used=min(checked.reads_used, len(problem.reads)),
        molecules=list_molecules(assembly, problem.molecules, undecided, resolved),
        error_rate=first.error_rate,
        resolved=resolved,
        variants=forms,
        mixed=bool(undecided),
        discarded=[replace(c, name=f"discarded_{n}") for n, c in enumerate(contaminants, 1)],
        set_aside=_set_aside(screened, checked),
        unexplained=_unexplained(assembly, names, screened, checked, threads),
        accuracy=accuracy.renamed(names),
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
        settings = checked.first.drafted.settings
        explained += map_to(assembly, screened.set_aside, settings, threads).mapped.sum()
    return float(1 - explained / screened.given_bases)
