"""MultiBridging (Bresler, Bresler and Tse 2013, Algorithm 1), on both strands, with a verdict."""

import logging
from dataclasses import dataclass

from spantig import _core
from spantig.assemble.bridging import resolve_bridged
from spantig.assemble.contigs import Contig, spell_contigs
from spantig.assemble.copies import Copies, count_copies
from spantig.assemble.dead_ends import detach_dead_ends
from spantig.assemble.finishing import join_forced
from spantig.assemble.plasmids import detach_plasmid
from spantig.assemble.read_checks import (
    check_errors_by_graph,
    check_errors_by_probes,
    check_one_strand,
)
from spantig.assemble.sampling import Sampling, is_spectrum, learn_sampling
from spantig.assemble.survey import Molecules, Survey
from spantig.assemble.tandem import settle_arrays
from spantig.assemble.unresolved import Unresolved, list_unresolved
from spantig.assemble.verdict import Verdict, judge, list_assumptions
from spantig.formats.gfa import Link
from spantig.formats.sequences import Reads
from spantig.graph.kmer_graph import build_graph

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


def multibridging(
    reads: Reads, molecules: Molecules, *, both_strands: bool, threads: int
) -> Assembly:
    check_errors_by_probes(reads, threads)

    # Steps 1 to 3: the condensed K-mer graph.
    dense = is_spectrum(reads, molecules.ends, both_strands)
    start = build_graph(
        reads, molecules.ends, dense=dense, both_strands=both_strands, threads=threads
    )
    check_errors_by_graph(reads, start)
    sampling = learn_sampling(reads, start, dense=dense)

    # Steps 4 and 5: bridging, and the joins that every Eulerian cycle makes.
    logger.info("Resolving repeats")
    survey, copies, grounds = resolve_repeats(start.graph, sampling, molecules, threads)

    contigs = spell_contigs(survey, copies, both_strands)
    if not both_strands:
        check_one_strand(reads, contigs.contigs)
    unresolved = list_unresolved(survey, copies, contigs)
    verdict, explanation = judge(molecules, contigs, copies, unresolved)
    assumptions = list_assumptions(survey, both_strands, grounds)
    return Assembly(
        verdict, explanation, assumptions, contigs.contigs, contigs.links, unresolved, start.k
    )


def resolve_repeats(
    graph: _core.SequenceGraph, sampling: Sampling, molecules: Molecules, threads: int
) -> tuple[Survey, Copies, list[str]]:
    """Apply the strongest evidence that changes anything, and start again, until none does."""
    grounds: list[str] = []
    while True:
        resolve_bridged(graph, sampling)
        survey = Survey(graph, sampling, molecules, threads)
        if detach_dead_ends(survey):
            continue
        if detach_plasmid(survey):
            grounds.append("Unequal depth parts two molecules that share an unbridged repeat.")
            continue
        copies = settle_arrays(survey, count_copies(survey))
        layout = survey.layout
        graph.set_limits(
            copies.limit, copies.may_end[layout.source] | copies.may_end[layout.target]
        )
        if resolve_bridged(graph, sampling):
            continue
        if not (joins := join_forced(survey, copies)):
            return survey, copies, grounds
        grounds += joins
