"""From reads as they come to an assembly: a look at them, and then the method that suits them."""

import logging
from dataclasses import dataclass, replace

from spantig.assemble.algorithms import EXACT
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.noisy import assemble_noisy
from spantig.assemble.read_checks import NoisyReadsError
from spantig.assemble.resolved import Resolved, list_resolved
from spantig.correct.drafting import too_few_overlaps
from spantig.correct.profile import MOST_DEPTH, Profile, profile_reads, rough_depth, thin
from spantig.errors import InputError

logger = logging.getLogger(__name__)

_NEARLY_ALL = 0.98
_SOME_INEXACT = 0.02


@dataclass(frozen=True)
class Outcome:
    """Exact reads have an `error_rate` of 0, and nothing `resolved` to doubt."""

    assembly: Assembly
    algorithm: str
    error_rate: float
    reads_used: int
    share_used: float  # of the bases
    resolved: list[Resolved] | None


def assemble(problem: Problem, algorithm: str) -> Outcome:
    profile = profile_reads(problem.reads, problem.threads)
    if profile.looks_noisy:
        return _noisy(problem, algorithm, profile)
    try:
        exact = _exact(problem, algorithm)
    except NoisyReadsError:
        return _noisy(problem, algorithm, profile)
    # Errors too rare for any test break an exact assembly at each one.
    if exact.assembly.verdict == "incomplete" and profile.inexact_share > _SOME_INEXACT:
        try:
            noisy = _noisy(problem, algorithm, profile)
        except InputError:
            return exact
        if noisy.assembly.verdict != "incomplete":
            return noisy
    return exact


def _exact(problem: Problem, algorithm: str) -> Outcome:
    reads, name = problem.reads, algorithm if algorithm in EXACT else "multibridging"
    assembly = EXACT[name](problem)
    bases = sum(len(contig.sequence) for contig in assembly.contigs)
    if (
        assembly.verdict == "incomplete"
        and len(reads) > 1
        and bases > _NEARLY_ALL * len(reads.bases)
    ):
        raise too_few_overlaps(reads)
    return Outcome(assembly, name, 0, len(reads), 1, None)


def _noisy(problem: Problem, algorithm: str, profile: Profile) -> Outcome:
    given = reads = problem.reads
    if (depth := rough_depth(given, problem.threads)) > MOST_DEPTH:
        reads = thin(given, depth)
        logger.warning(
            "The reads are about %.0fx deep, which is more than helps. %d of %d are used: the "
            "longest, and others at random.",
            *(depth, len(reads), len(given)),
        )
    name = "xphased" if algorithm == "auto" else algorithm
    found = assemble_noisy(replace(problem, reads=reads), name, profile.error_rate)
    resolved = list_resolved(found.assembly.contigs, found.drafted, found.phasing, problem.threads)
    share = len(reads.bases) / len(given.bases)
    return Outcome(found.assembly, name, found.error_rate, len(reads), share, resolved)
