"""The algorithms of Lam, Khalak and Tse (2014): the exact ones, on corrected reads."""

from dataclasses import dataclass, replace

import numpy as np

from spantig.assemble.algorithms import EXACT
from spantig.assemble.contigs import link_overlaps, with_start
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.near_copies import without_near_copies
from spantig.assemble.sampling import Corrected
from spantig.assemble.thresholds import SITE_CONTEXT
from spantig.check.strains import Strains, find_strains
from spantig.consensus.drafting import Drafted, draft_genome
from spantig.consensus.polishing import ErrorRates, polish
from spantig.phasing.correction import Phasing, correct_reads
from spantig.tiles.settings import Settings

_UNPHASED = (
    "Repeats are not phased: where no read reaches a flank, a copy may have another's bases."
)


@dataclass(frozen=True)
class NoisyAssembly:
    assembly: Assembly
    drafted: Drafted
    phasing: Phasing
    error_rate: float
    strains: list[Strains]


def assemble_noisy(problem: Problem, algorithm: str, error_rate: float) -> NoisyAssembly:
    drafted = draft_genome(
        problem.reads, Settings.for_reads(problem.reads, error_rate), problem.threads
    )
    if algorithm == "xphased":
        assembly, phasing = xphased(problem, drafted)
    else:
        assembly, phasing = solve_corrected(problem, drafted, algorithm, phased=False)
    assembly = without_near_copies(assembly, drafted.settings, problem.threads)
    assembly, rates, strains = polish_assembly(assembly, drafted, problem)
    return NoisyAssembly(assembly, drafted, phasing, rates.total, strains)


def polished_again(found: NoisyAssembly, patched: Assembly, problem: Problem) -> NoisyAssembly:
    assembly, _, strains = polish_assembly(patched, found.drafted, problem)
    return replace(found, assembly=assembly, strains=strains)


def xphased(problem: Problem, drafted: Drafted) -> tuple[Assembly, Phasing]:
    """Algorithm 3. Where the sites cannot all be linked, the flanks alone may still do better."""
    assembly, phasing = solve_corrected(problem, drafted, "multibridging", phased=True)
    if assembly.verdict == "unique" or not any(phasing.sites):
        return assembly, phasing
    plain = solve_corrected(problem, drafted, "multibridging", phased=False)
    return max((assembly, phasing), plain, key=lambda found: _merit(found[0]))


def _merit(assembly: Assembly) -> tuple[bool, float]:
    lengths = np.array([len(contig.sequence) for contig in assembly.contigs], float)
    return assembly.verdict == "unique", (lengths**2).sum() / lengths.sum()


def solve_corrected(
    problem: Problem, drafted: Drafted, algorithm: str, *, phased: bool
) -> tuple[Assembly, Phasing]:
    reads, phasing = correct_reads(drafted, phased=phased, threads=problem.threads)
    flank, tile = drafted.settings.flank, drafted.settings.tile
    beyond = SITE_CONTEXT if any(phasing.sites) else 2 * flank
    corrected = Corrected(
        beyond,
        phasing.witnesses,
        flank + 2 * tile,
        drafted.open_arrays,
        drafted.settings.overlap // 4,
    )
    assembly = EXACT[algorithm](replace(problem, reads=reads, corrected=corrected))
    if not phased:
        assembly = replace(assembly, assumptions=[*assembly.assumptions, _UNPHASED])
    return assembly, phasing


def polish_assembly(
    assembly: Assembly, drafted: Drafted, problem: Problem
) -> tuple[Assembly, ErrorRates, list[Strains]]:
    """Of two strains, each contig takes the bases of the commoner one, and is no mosaic."""
    contigs, reads, threads = assembly.contigs, drafted.reads, problem.threads
    # Where contigs overlap they stay as they are, so that the graph's links still hold.
    shapes = [contig.circular for contig in contigs], link_overlaps(contigs, assembly.links)
    texts = [contig.sequence for contig in contigs]
    draft, rates = polish(texts, *shapes, reads, drafted.settings, drafted.rates, threads)
    texts = draft.sequences()
    strains = find_strains(draft, reads, rates, drafted.graph.usual_depth, threads)
    if len(minor := np.concatenate([own.minor for own in strains])):
        major = reads.take(np.setdiff1d(np.arange(len(reads)), minor))
        draft, rates = polish(texts, *shapes, major, drafted.settings, rates, threads)
    polished = [
        with_start(replace(contig, sequence=text), problem.start, problem.both_strands, threads)
        for contig, text in zip(contigs, draft.sequences(), strict=True)
    ]
    return replace(assembly, contigs=polished), rates, strains
