"""Writing the sequences and graphs of a resolution."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spantig.formats.contig_graph import Walk
from spantig.formats.fasta import write_fasta
from spantig.formats.fastg import write_fastg
from spantig.formats.gfa import write_gfa
from spantig.resolve.assembly import Resolution
from spantig.resolve.evidence import Evidence
from spantig.resolve.stitching import Contig, contig_graph

FILES = (
    *("assembly.fasta", "consensus.fasta", "answers.fasta"),
    *("graph.gfa", "assembly.fastg", "segments.gfa"),
)
_MOST_SPELT = 20  # answers of one tangle
_FLANK = 10_000


def write_sequences(folder: Path, evidence: Evidence, resolution: Resolution) -> None:
    graph = evidence.graph

    def records(contigs: list[Contig], prefix: str, uncertain: set[Contig]) -> Iterator[tuple[str, bytes]]:
        for number, own in enumerate(contigs, 1):
            text = own.spell(graph)
            notes = " circular=true" * own.circular + " uncertain=true" * (own in uncertain)
            yield f"{prefix}{number} length={len(text)}{notes}", text

    write_fasta(folder / "assembly.fasta", records(resolution.best, "contig_", set()))
    consensus = records(resolution.consensus, "consensus_", resolution.uncertain)
    write_fasta(folder / "consensus.fasta", consensus)
    write_fasta(folder / "answers.fasta", _answers(evidence, resolution))

    depths = (evidence.coverage * evidence.depths.low).tolist()
    segments = zip(graph.names, graph.segments, depths, strict=True)
    write_gfa(folder / "segments.gfa", segments, graph.gfa_links())
    joined = contig_graph(graph, resolution.consensus, resolution.links, "consensus_")
    # A repeat's reads are shared out among the contigs that have it.
    nodes = [node // 2 for own in resolution.consensus for node in own.walk]
    shares = np.array(depths) / np.maximum(1, np.bincount(nodes, minlength=len(depths)))
    lengths, means = np.array(graph.lengths), []
    for own in resolution.consensus:
        numbers = np.array(own.walk) // 2
        means.append(float(np.average(shares[numbers], weights=lengths[numbers])))
    contigs = zip(joined.names, joined.segments, means, strict=True)
    write_gfa(folder / "graph.gfa", contigs, joined.gfa_links())
    write_fastg(folder / "assembly.fastg", joined, means)


def _answers(evidence: Evidence, resolution: Resolution) -> Iterator[tuple[str, bytes]]:
    graph = evidence.graph

    def spare(walk: Walk, end: int) -> int:
        segment = walk[end] // 2
        is_flank = evidence.anchors[segment] and len(walk) > 1
        return max(0, graph.lengths[segment] - _FLANK) if is_flank else 0

    for tangle, solution in enumerate(resolution.solutions, 1):
        for number, answer in enumerate(solution.answers[:_MOST_SPELT], 1):
            for path, walk in enumerate(answer.walks, 1):
                text = graph.spell(walk)[spare(walk, 0) : graph.span(walk) - spare(walk, -1)]
                name = f"tangle_{tangle}_answer_{number}_path_{path}"
                yield f"{name} posterior={answer.posterior:.6g}", text
