"""From reads as they come to an assembly: a look at them, and then the method that suits them."""

from dataclasses import replace
from functools import partial

from spantig.assemble import steps
from spantig.assemble.accuracy import Accuracy, polish_checked
from spantig.assemble.algorithms import EXACT
from spantig.assemble.closing import map_to
from spantig.assemble.contigs import with_start
from spantig.assemble.editing import numbered
from spantig.assemble.engine import Problem
from spantig.assemble.memory import require_memory
from spantig.assemble.model_checks import has_gradient, hides_ends, is_doubled
from spantig.assemble.molecules import list_molecules
from spantig.assemble.outcome import Outcome
from spantig.assemble.read_checks import NoisyReadsError
from spantig.assemble.real_sample import assemble_sample
from spantig.assemble.thresholds import MAX_ASSEMBLED_SHARE, MAX_INEXACT_SHARE
from spantig.assemble.verdict import judge
from spantig.base.errors import InputError
from spantig.consensus.drafting import too_few_overlaps
from spantig.tiles.profile import profile_reads
from spantig.tiles.settings import Settings


def assemble(problem: Problem, algorithm: str) -> Outcome:
    require_memory(problem.reads, 0)
    profile = problem.journal.step(
        steps.PROFILE,
        partial(profile_reads, problem.reads, problem.threads),
        lambda own: (
            f"about {own.error_rate:.2%} of the bases are wrong"
            if own.looks_noisy
            else "the reads may be exact"
        ),
    )
    if profile.looks_noisy:
        return assemble_sample(problem, algorithm, profile)
    try:
        exact = problem.journal.step(
            steps.EXACT,
            partial(_exact, problem, algorithm),
            lambda own: steps.contigs_of(own.assembly),
        )
    except NoisyReadsError:
        return assemble_sample(problem, algorithm, profile)
    # Errors too rare for any test break an exact assembly at each one.
    has_errors = (
        exact.assembly.verdict == "incomplete" and profile.inexact_share > MAX_INEXACT_SHARE
    )
    is_uneven = has_gradient(exact.assembly)
    if not (
        has_errors or is_uneven or is_doubled(exact.assembly) or hides_ends(problem, exact.assembly)
    ):
        return _with_pairs(exact, problem)
    try:
        sample = assemble_sample(problem, algorithm, profile)
    except InputError:
        return _with_pairs(exact, problem)
    has_ends = any("molecule" in contig.ends for contig in sample.assembly.contigs)
    explains_more = has_errors or is_uneven or has_ends or bool(sample.variants)
    is_better = explains_more and sample.assembly.verdict != "incomplete"
    return sample if is_better else _with_pairs(exact, problem)


def _with_pairs(exact: Outcome, problem: Problem) -> Outcome:
    """Exact reads leave nothing to polish, but they too can lack a plasmid."""
    if not problem.mates:
        return exact
    settings = Settings.for_reads(problem.reads, 0)
    long = map_to(exact.assembly, problem.reads, settings, problem.threads)
    assembly, accuracy, _ = polish_checked(exact.assembly, long, problem, settings)
    refused = Accuracy(pairs_refused=accuracy.pairs_refused)
    if not any(contig.from_pairs for contig in assembly.contigs):
        return replace(exact, accuracy=refused)
    assembly, _ = numbered(assembly)
    verdict, explanation = judge(
        problem.molecules, assembly.contigs, assembly.unresolved, assembly.limited_by
    )
    assembly = replace(assembly, verdict=verdict, explanation=explanation)
    molecules = list_molecules(assembly, problem.molecules, [], [])
    return replace(exact, assembly=assembly, molecules=molecules)


def _exact(problem: Problem, algorithm: str) -> Outcome:
    reads, name = problem.reads, algorithm if algorithm in EXACT else "multibridging"
    assembly = EXACT[name](problem)
    bases = sum(len(contig.sequence) for contig in assembly.contigs)
    if (
        assembly.verdict == "incomplete"
        and len(reads) > 1
        and bases > MAX_ASSEMBLED_SHARE * reads.total_length
    ):
        raise too_few_overlaps(reads)
    if problem.start != "first":
        turned = [
            with_start(c, problem.start, problem.both_strands, problem.threads)
            for c in assembly.contigs
        ]
        assembly = replace(assembly, contigs=turned)
    return Outcome(assembly, name, len(reads), list_molecules(assembly, problem.molecules, [], []))
