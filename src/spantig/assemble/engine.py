"""What the algorithms share: from a de Bruijn graph to contigs and a verdict."""

import logging
import math
from dataclasses import dataclass, field
from functools import cached_property, partial

from spantig import _core
from spantig.assemble.breaks import count_dips
from spantig.assemble.bridging import (
    SplitRule,
    limit_multiplicities,
    resolve_bridged,
    resolve_on_joint_evidence,
)
from spantig.assemble.contigs import Contig, spell_contigs
from spantig.assemble.copies import Copies, count_copies
from spantig.assemble.dead_ends import (
    clip_tips,
    copy_terminal_repeats,
    cut_chimeric_ends,
    detach_dead_ends,
)
from spantig.assemble.finishing import join_forced
from spantig.assemble.forms import drop_minor_forms
from spantig.assemble.loops import cut_unsure_loops, weigh_loops
from spantig.assemble.plasmids import detach_plasmid
from spantig.assemble.read_checks import (
    check_errors_by_graph,
    check_errors_by_probes,
    check_one_strand,
)
from spantig.assemble.sampling import Corrected, Sampling, is_spectrum, learn_sampling
from spantig.assemble.survey import Molecules, Survey
from spantig.assemble.tandem import settle_arrays
from spantig.assemble.thresholds import MAX_CHANCE_WRONG, PLASMID_MARGIN
from spantig.assemble.unresolved import Unresolved, list_unresolved
from spantig.assemble.verdict import Verdict, judge, list_assumptions
from spantig.base.arrays import Flags
from spantig.base.journal import Journal
from spantig.formats.gfa import Link
from spantig.formats.records import Reads
from spantig.graph.kmer_graph import KmerGraph, build_graph, largest_gapless_k, thread_reads
from spantig.options.checks import Start

logger = logging.getLogger(__name__)

_DIP = (
    "No read spans a place that many should. That is taken for a dip in depth, and not for a short "
    "repeat whose other copy the sequencing missed."
)


@dataclass(frozen=True)
class Assembly:
    verdict: Verdict
    explanation: str
    assumptions: list[str]
    contigs: list[Contig]
    links: list[Link]
    unresolved: list[Unresolved]
    k: int
    genome_size: int  # with each repeat as often as depth says
    conditional_joins: int  # that rest on the fewest molecules alone
    limited_by: str | None  # an algorithm that leaves some evidence unused
    chance_wrong: float | None = None  # a bound, if exact reads are `unique`


@dataclass(frozen=True)
class Problem:
    """Exact reads, and what the user says of their genome."""

    reads: Reads
    molecules: Molecules
    both_strands: bool
    threads: int
    corrected: Corrected | None = None  # if they were corrected
    start: Start = "first"
    mates: Reads | None = None  # short reads, each followed by its mate
    folded: Flags | None = None  # for each read's start and end, whether it was cut at a fold
    journal: Journal = field(default_factory=Journal)

    @cached_property
    def dense(self) -> bool:
        return not self.corrected and is_spectrum(
            self.reads, self.molecules.ends, self.both_strands
        )

    def graph_at_small_k(self) -> KmerGraph:
        if not self.corrected:
            check_errors_by_probes(self.reads, self.threads)
        start = build_graph(
            self.reads,
            self.molecules.ends,
            dense=self.dense,
            both_strands=self.both_strands,
            threads=self.threads,
            min_k=self.corrected.min_k if self.corrected else 1,
        )
        if not self.corrected:
            check_errors_by_graph(self.reads, start)
        return start

    def graph_at_largest_k(self) -> KmerGraph:
        """The paper takes K from the genome's repeats, which an assembler cannot know."""
        start = self.graph_at_small_k()
        k = start.k if self.dense else largest_gapless_k(start, self.molecules.ends)
        if k == start.k:
            return start
        del start
        return thread_reads(self.reads, k, self.both_strands, self.threads)


@dataclass
class _Progress:
    """What the joins so far rest on."""

    grounds: list[str] = field(default_factory=list)
    forced: int = 0  # joins that rest on the number of molecules
    risks: list[float] = field(default_factory=list)  # the chances of rivals other than loops


def solve(
    problem: Problem,
    start: KmerGraph,
    algorithm: str,
    *,
    may_split: SplitRule | None = None,
    eulerian: bool = True,
) -> Assembly:
    """An `eulerian` algorithm also makes the joins that every Eulerian cycle shares."""
    corrected, progress = problem.corrected, _Progress()
    sampling = learn_sampling(problem.reads, start, dense=problem.dense, corrected=corrected)
    limited_by = algorithm if may_split else None
    resolve = partial(
        _resolve_repeats, problem, start.graph, sampling, may_split, eulerian, progress
    )
    logger.info("Resolving repeats")
    # Corrected reads bridge less than exact ones, and so always need joint evidence.
    survey, copies = resolve(jointly=bool(corrected))
    assembly = _conclude(problem, survey, copies, progress, limited_by)
    if corrected or may_split or assembly.verdict != "ambiguous":
        return assembly
    # For exact reads it counts only if it finishes the genome, whose rivals are then weighed again.
    if not (joins := resolve_on_joint_evidence(survey, None)):
        return assembly
    progress.grounds += joins
    further = _conclude(problem, *resolve(jointly=True), progress, limited_by)
    return further if further.verdict == "unique" else assembly


def _conclude(
    problem: Problem, survey: Survey, copies: Copies, progress: _Progress, limited_by: str | None
) -> Assembly:
    molecules, both_strands, layout = problem.molecules, problem.both_strands, survey.layout
    contigs = spell_contigs(survey, copies, both_strands)
    if not both_strands:
        check_one_strand(problem.reads, contigs.contigs)
    unresolved = list_unresolved(survey, copies, contigs)
    verdict, explanation = judge(molecules, contigs.contigs, unresolved, limited_by)
    chance, grounds = None, progress.grounds
    if verdict == "unique" and not problem.corrected:
        nodes = list(contigs.of_node)
        grounds = grounds + [_DIP] * count_dips(survey, nodes)
        loops, others = weigh_loops(survey, nodes), sum(progress.risks)
        chance = others + sum(loop.chance for loop in loops)
        # To cut loops lessens no other risk, so they keep half of what is allowed in any case.
        allowed = max(MAX_CHANCE_WRONG - others, MAX_CHANCE_WRONG / 2)
        if cuts := cut_unsure_loops(survey, loops, allowed):
            contigs, chance = spell_contigs(survey, copies, both_strands, cuts), None
            unresolved = list_unresolved(survey, copies, contigs)
            verdict, explanation = judge(molecules, contigs.contigs, unresolved, limited_by)
    return Assembly(
        verdict,
        explanation,
        list_assumptions(survey, both_strands, grounds),
        contigs.contigs,
        contigs.links,
        unresolved,
        survey.sampling.k,
        int((copies.of_node * (layout.length - layout.out_overlap)).sum()) // 2,
        0 if molecules.count else progress.forced,
        limited_by,
        chance,
    )


def _resolve_repeats(
    problem: Problem,
    graph: _core.SequenceGraph,
    sampling: Sampling,
    may_split: SplitRule | None,
    eulerian: bool,
    progress: _Progress,
    *,
    jointly: bool,
) -> tuple[Survey, Copies]:
    """Apply the strongest evidence that changes anything, and start again, until none does."""
    grounds, risks = progress.grounds, progress.risks
    while True:
        resolve_bridged(graph, sampling, may_split, risks=risks)
        survey = Survey(graph, sampling, problem.molecules, problem.threads)
        if (corrected := problem.corrected) and (
            clip_tips(survey, corrected.shift)
            or cut_chimeric_ends(survey)
            or drop_minor_forms(survey)
        ):
            continue
        if copy_terminal_repeats(survey) or detach_dead_ends(survey):
            continue
        if eulerian and detach_plasmid(survey):
            grounds.append("Unequal depth separates two molecules that share an unbridged repeat.")
            risks.append(math.exp(-PLASMID_MARGIN))
            continue
        copies = count_copies(survey)
        if not problem.corrected:  # its likelihood takes depth to be the same all along a molecule
            copies = settle_arrays(survey, copies)
        limit_multiplicities(survey, copies)
        if resolve_bridged(graph, sampling, may_split, risks=risks):
            continue
        joins = join_forced(survey, copies) if eulerian else []
        progress.forced += len(joins)
        if jointly and not joins:
            joins = resolve_on_joint_evidence(survey, may_split)
        if not joins:
            return survey, copies
        grounds += joins
