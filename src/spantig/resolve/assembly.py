"""Solving all tangles, and putting the genome together from them."""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from spantig.formats.contig_graph import Walk, canonical_walk
from spantig.resolve.consensus import Pieces, pieces_of
from spantig.resolve.evidence import Evidence
from spantig.resolve.piper import Solution, solve_tangle
from spantig.resolve.stitching import Contig, stitch
from spantig.resolve.tangles import Tangle, split_graph
from spantig.resolve.thresholds import MAX_ISOMERS

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Resolution:
    """Contigs come longest first. `links` are those of the input that may join the consensus's."""

    solutions: list[Solution]
    best: list[Contig]
    consensus: list[Contig]
    uncertain: set[Contig]
    fillers: list[Contig]
    links: list[tuple[int, int]]
    isomers: list[list[Contig]]  # the circles of each answer, if one tie alone keeps them open


def resolve_tangles(evidence: Evidence, work_limit: float, threads: int) -> Resolution:
    parts = split_graph(evidence.graph, evidence.anchors)
    tangles = [part for part in parts if part.branches]

    def solve(number: int, tangle: Tangle) -> tuple[Solution, Pieces]:
        logger.info("Solving tangle %d of %d", number + 1, len(tangles))
        solution = solve_tangle(evidence, tangle, work_limit)
        return solution, pieces_of(evidence, solution)

    pool = ThreadPoolExecutor(threads)
    try:
        solved = list(pool.map(solve, range(len(tangles)), tangles))
    finally:
        pool.shutdown(cancel_futures=True)
    solved.sort(
        key=lambda result: result[0].state == "resolved"
    )  # those that need a look come first

    plain = [part for part in parts if not part.branches]
    pivots = np.flatnonzero(evidence.anchors).tolist() + [
        n for part in plain for n in part.segments
    ]
    forced = [link for part in plain for link in part.links]
    best = [piece for _, result in solved for piece in result.best]
    uncertain = [piece for _, result in solved for piece in result.uncertain]
    shared = [piece for _, result in solved for piece in result.shared]

    def contigs(pieces: list[Walk]) -> list[Contig]:
        found = stitch(sorted(pivots), [*forced, *pieces])
        return sorted(found, key=lambda contig: (-evidence.graph.span(contig.walk), contig))

    def isomers() -> list[list[Contig]]:
        cut = [own for own in solved if not _is_passed(*own)]
        if len(cut) != 1 or not cut[0][0].complete or not 1 < len(cut[0][0].tied) <= MAX_ISOMERS:
            return []
        solution = cut[0][0]
        rest = [piece for other, result in solved if other is not solution for piece in result.best]
        own = set(solution.tangle.segments) | {port // 2 for port in solution.tangle.ports}
        found = [
            [c for c in contigs([*rest, *answer.walks]) if any(n // 2 in own for n in c.walk)]
            for answer in solution.tied
        ]
        return found if all(contig.circular for one in found for contig in one) else []

    return Resolution(
        solutions=[solution for solution, _ in solved],
        best=contigs(best),
        consensus=contigs(shared + uncertain),
        uncertain={Contig(canonical_walk(p)) for p in uncertain if not evidence.anchors[p[0] // 2]},
        fillers=[Contig(piece) for _, result in solved for piece in result.fillers],
        links=sorted(link for _, result in solved for link in result.links),
        isomers=isomers(),
    )


def _is_passed(solution: Solution, pieces: Pieces) -> bool:
    """Whether the assembly has the best answer's walks whole."""
    return bool(solution.answers) and set(solution.tied[0].walks) <= set(pieces.best)
