"""The algorithms of Lam, Khalak and Tse (2014): the exact ones, on corrected reads."""

from dataclasses import replace
from functools import partial

import numpy as np

from spantig.assemble import steps
from spantig.assemble.algorithms import EXACT
from spantig.assemble.anchor_chains import chain_anchors
from spantig.assemble.anchors import anchor_unitigs
from spantig.assemble.contigs import link_overlaps, with_start
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.near_copies import without_near_copies
from spantig.assemble.noisy_assembly import NoisyAssembly
from spantig.assemble.ploidy import is_diploid, looks_diploid
from spantig.assemble.repeat_graph import RepeatGraph
from spantig.assemble.sampling import Corrected
from spantig.assemble.thresholds import LARGE_GENOME, MAX_PHASED_BASES, SITE_CONTEXT
from spantig.assemble.untangling import untangle
from spantig.base.wording import counted
from spantig.check.strains import find_strains
from spantig.consensus.drafting import Consensus, Drafted, last_round, raw_round
from spantig.consensus.polishing import polish, refine
from spantig.formats.records import Reads
from spantig.phasing.correction import Phasing, correct_reads, unbridged_repeats
from spantig.tiles.settings import Settings
from spantig.untangle.step import can_untangle

_UNPHASED = (
    "Repeats are not phased: where no read reaches a flank, a copy may have another's bases."
)


def assemble_noisy(
    problem: Problem, algorithm: str, error_rate: float, unthinned: Reads | None = None
) -> NoisyAssembly:
    """The `unthinned` reads tell how long a tandem array is."""
    reads, threads, journal = problem.reads, problem.threads, problem.journal
    settings = Settings.for_reads(reads, error_rate)
    consensus = None
    for _ in range(1 + settings.is_very_noisy):
        tiled = partial(raw_round, reads, settings, consensus, threads)
        consensus = journal.step(
            steps.TILING, tiled, lambda own: steps.sized(own.unitigs, "unitig")
        )
    assert consensus
    solved = partial(_solve, problem, settings, consensus, algorithm)
    found = journal.step(steps.RESOLVING, solved, lambda own: steps.contigs_of(own.assembly))
    assembly = found.assembly
    if algorithm == "xphased":
        untangled = partial(untangle, found, problem, unthinned or reads)
        assembly = journal.step(steps.UNTANGLING, untangled, steps.contigs_of)
    return journal.step(steps.CONSENSUS, partial(polished, found, assembly, problem), _differences)


def _solve(
    problem: Problem, settings: Settings, consensus: Consensus, algorithm: str
) -> NoisyAssembly:
    drafted = last_round(problem.reads, settings, consensus, problem.threads)
    graph = drafted.graph
    may_untangle = algorithm == "xphased" and can_untangle(settings, graph.usual_depth)
    anchored = graph.length[::2][anchor_unitigs(graph, settings)[::2]].sum()
    is_large = may_untangle and anchored > LARGE_GENOME
    outer, unphased = None, Phasing.none(len(graph.length) // 2)
    if is_large:
        (assembly, outer), phasing = chain_anchors(drafted), unphased
    else:
        if may_untangle and _has_many_copies(drafted):
            assembly, phasing = solve_corrected(problem, drafted, "multibridging", phased=False)
        elif algorithm == "xphased":
            assembly, phasing = xphased(problem, drafted)
        else:
            assembly, phasing = solve_corrected(problem, drafted, algorithm, phased=False)
        assembly = without_near_copies(assembly, settings, problem.threads)
    is_open = any(phasing.sites) or any(contig.is_linked for contig in assembly.contigs)
    diploid = may_untangle and is_open and looks_diploid(drafted, assembly.contigs, problem.threads)
    if diploid and not is_large:  # X-phasing would take its haplotypes for the copies of a repeat
        (assembly, outer), phasing = chain_anchors(drafted), unphased
    return NoisyAssembly(
        assembly, RepeatGraph.of(drafted, phasing), drafted.rates, [], diploid, outer
    )


def _has_many_copies(drafted: Drafted) -> bool:
    """Phasing weighs every read against every other, which so many copies make slow and unsure."""
    graph = drafted.graph
    bases = (graph.length * graph.copies)[::2][unbridged_repeats(drafted)].sum()
    return bool(bases > MAX_PHASED_BASES)


def _differences(found: NoisyAssembly) -> str:
    sites = counted(sum(len(own.linked) for own in found.strains), "site")
    return (
        f"the reads differ from it at {found.rates.total:.2%} of bases, "
        f"and a second strain or haplotype at {sites}"
    )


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
        drafted.settings,
    )
    assembly = EXACT[algorithm](replace(problem, reads=reads, corrected=corrected))
    if not phased:
        assembly = replace(assembly, assumptions=[*assembly.assumptions, _UNPHASED])
    return assembly, phasing


def polished(found: NoisyAssembly, assembly: Assembly, problem: Problem) -> NoisyAssembly:
    """Of two strains, each contig takes the bases of the commoner one, and is no mosaic."""
    contigs, reads, threads = assembly.contigs, problem.reads, problem.threads
    # Where contigs overlap they stay as they are, so that the graph's links still hold.
    kept = link_overlaps(contigs, assembly.links)
    texts, shapes = [contig.sequence for contig in contigs], [contig.circular for contig in contigs]
    draft, rates = polish(texts, shapes, kept, reads, found.settings, found.rates, threads)
    strains = find_strains(draft, reads, rates, found.repeats.graph.usual_depth, threads)
    if len(minor := np.concatenate([own.minor for own in strains])):
        draft.silence(np.isin(np.arange(len(reads)), minor))
        refine(draft, reads, rates, threads, kept)
    contigs = [
        with_start(replace(contig, sequence=text), problem.start, problem.both_strands, threads)
        for contig, text in zip(contigs, draft.sequences(), strict=True)
    ]
    diploid = is_diploid(contigs, strains, found.settings.read_length)
    assembly = replace(assembly, contigs=contigs)
    return replace(found, assembly=assembly, rates=rates, strains=strains, is_diploid=diploid)
