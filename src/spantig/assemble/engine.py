"""What the algorithms share: from a de Bruijn graph to contigs and a verdict."""

import logging
from dataclasses import dataclass, field
from functools import cached_property

from spantig import _core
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
from spantig.assemble.plasmids import detach_plasmid
from spantig.assemble.read_checks import (
    check_errors_by_graph,
    check_errors_by_probes,
    check_one_strand,
)
from spantig.assemble.sampling import Corrected, Sampling, is_spectrum, learn_sampling
from spantig.assemble.survey import Molecules, Survey
from spantig.assemble.tandem import settle_arrays
from spantig.assemble.unresolved import Unresolved, list_unresolved
from spantig.assemble.verdict import Verdict, judge, list_assumptions
from spantig.base.arrays import Flags
from spantig.base.journal import Journal
from spantig.formats.gfa import Link
from spantig.formats.records import Reads
from spantig.graph.kmer_graph import KmerGraph, build_graph, largest_gapless_k, thread_reads
from spantig.options.checks import Start

logger = logging.getLogger(__name__)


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


def solve(
    problem: Problem,
    start: KmerGraph,
    algorithm: str,
    *,
    may_split: SplitRule | None = None,
    eulerian: bool = True,
) -> Assembly:
    """An `eulerian` algorithm also makes the joins that every Eulerian cycle shares."""
    reads, molecules, both_strands = problem.reads, problem.molecules, problem.both_strands
    sampling = learn_sampling(reads, start, dense=problem.dense, corrected=problem.corrected)
    logger.info("Resolving repeats")
    survey, copies, grounds, forced = _resolve_repeats(
        problem, start.graph, sampling, may_split, eulerian
    )

    contigs = spell_contigs(survey, copies, both_strands)
    if not both_strands:
        check_one_strand(reads, contigs.contigs)
    unresolved = list_unresolved(survey, copies, contigs)
    limited_by = algorithm if may_split else None
    verdict, explanation = judge(molecules, contigs.contigs, unresolved, limited_by)
    assumptions = list_assumptions(survey, both_strands, grounds)
    layout = survey.layout
    size = int((copies.of_node * (layout.length - layout.out_overlap)).sum()) // 2
    return Assembly(
        verdict,
        explanation,
        assumptions,
        contigs.contigs,
        contigs.links,
        unresolved,
        start.k,
        size,
        0 if molecules.count else forced,
        limited_by,
    )


def _resolve_repeats(
    problem: Problem,
    graph: _core.SequenceGraph,
    sampling: Sampling,
    may_split: SplitRule | None,
    eulerian: bool,
) -> tuple[Survey, Copies, list[str], int]:
    """Apply the strongest evidence that changes anything, and start again, until none does.

    Returns what the joins rest on, and how many rest on the number of molecules.
    """
    grounds: list[str] = []
    forced = 0
    while True:
        resolve_bridged(graph, sampling, may_split)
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
            continue
        copies = count_copies(survey)
        if not problem.corrected:  # its likelihood takes depth to be the same all along a molecule
            copies = settle_arrays(survey, copies)
        limit_multiplicities(survey, copies)
        if resolve_bridged(graph, sampling, may_split):
            continue
        joins = join_forced(survey, copies) if eulerian else []
        forced += len(joins)
        if problem.corrected and not joins:  # corrected reads bridge less than exact ones
            joins = resolve_on_joint_evidence(survey, may_split)
        if not joins:
            return survey, copies, grounds, forced
        grounds += joins
