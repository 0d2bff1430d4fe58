"""The `resolve` stage."""

import logging
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from spantig.base.errors import UsageError
from spantig.formats.graphs import read_graph
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.tables import write_records
from spantig.options.checks import StrPath, thread_count
from spantig.options.resolve import ResolveOptions
from spantig.pairs.fragments import check_origin
from spantig.pairs.indexing import index_pairs
from spantig.pairs.library import PairLibrary, overrides_of
from spantig.report.tangles import MAX_TANGLES, Drawing, draw_tangles
from spantig.resolve import files
from spantig.resolve.assembly import resolve_tangles
from spantig.resolve.building import build_graph
from spantig.resolve.evidence import gather_evidence
from spantig.resolve.piper import Solution
from spantig.resolve.records import RankRow, TangleRow, rank_rows, tangle_row

logger = logging.getLogger(__name__)

FILES = (*files.FILES, "ranking.tsv", "tangles.tsv", "tangles.svg")


@dataclass(frozen=True)
class ResolutionResult:
    """`insert_sizes` has each library's mean, or None for one that was left out.

    `dispersion` is the variance of depth over what chance alone would give.
    """

    contigs: int
    total_length: int
    consensus_contigs: int
    segments: int
    tangles: int
    resolved_tangles: int
    tied_tangles: int
    unsolved_tangles: int
    insert_sizes: tuple[float | None, ...]
    dispersion: float
    warnings: tuple[str, ...]


def resolve_graph(
    graph: StrPath | None,
    output: StrPath,
    *,
    libraries: Sequence[PairLibrary],
    work_limit: float = 1.0,
    threads: int | None = None,
) -> ResolutionResult:
    """Rank the assemblies that a graph allows, by how well each explains the pairs.

    Args:
        graph: A GFA 1 or FASTG file. With None, a graph is built from the reads.
        output: The folder for the result files.
        libraries: The libraries of paired reads.
        work_limit: Multiplies the work after which a tangle is left as it was.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        How many tangles were resolved, and statistics of the best assembly.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = ResolveOptions.among(locals())
    if not libraries:
        raise UsageError("There are no reads. Give --pairs R1 R2 or --interleaved FILE.")
    threads, path = thread_count(threads), None if graph is None else os.fspath(graph)
    reads = [own.files for own in libraries]
    check_folder(output, FILES, [*filter(None, [path]), *(file for own in reads for file in own)])

    given = None if path is None else read_graph(path)
    pairs = index_pairs(libraries, threads)
    if given and path:
        check_origin(pairs, given.segments, path)
    segments, discarded = (given, []) if given else build_graph(pairs, reads[0][0], threads)
    evidence = gather_evidence(segments, pairs, libraries, threads)
    warnings = (*_on_other_dna(discarded), *evidence.warnings)
    for warning in warnings:
        logger.warning("%s", warning)
    resolution = resolve_tangles(evidence, work_limit, threads)

    solutions = list(enumerate(resolution.solutions, 1))
    rows = [tangle_row(evidence, *own) for own in solutions]
    states = Counter(row.state for row in rows)
    result = ResolutionResult(
        contigs=len(resolution.best),
        total_length=sum(len(contig.spell(segments)) for contig in resolution.best),
        consensus_contigs=len(resolution.consensus),
        segments=len(segments.names),
        tangles=len(rows),
        resolved_tangles=states["resolved"],
        tied_tangles=states["tied"],
        unsolved_tangles=states["unsolved"],
        insert_sizes=tuple(round(own.mean, 1) if own else None for own in evidence.inserts),
        dispersion=round(evidence.dispersion, 2),
        warnings=warnings,
    )
    with staged(output) as folder:
        files.write_sequences(folder, evidence, resolution)
        files.write_discarded(folder, discarded)
        files.write_graphs(folder, evidence, resolution)
        write_records(folder / "tangles.tsv", TangleRow, rows)
        ranking = (row for own in solutions for row in rank_rows(evidence, *own))
        write_records(folder / "ranking.tsv", RankRow, ranking)
        drawings = [_drawing(*own) for own in solutions[:MAX_TANGLES]]
        (folder / "tangles.svg").write_bytes(draw_tangles(segments, drawings))
        parameters = asdict(options) | overrides_of(libraries)
        write_summary(folder, parameters, {"graph": path, "pairs": reads}, asdict(result))
    return result


def _on_other_dna(discarded: list[tuple[bytes, float]]) -> list[str]:
    if not (length := sum(len(text) for text, _ in discarded)):
        return []
    share = sum(len(text) * copies for text, copies in discarded) / length
    found = f"{length:,} bases at {share:.0%} of the genome's depth are taken for other DNA"
    return [f"{found}. They are in discarded.fasta."]


def _drawing(number: int, solution: Solution) -> Drawing:
    answers = [(answer.posterior, answer.walks) for answer in solution.answers]
    tangle = solution.tangle
    return Drawing(f"Tangle {number}: {solution.state}", tangle.ports, tangle.links, answers)
