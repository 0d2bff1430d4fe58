"""Writing the sequences and graphs of a resolution."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from spantig.formats.contig_graph import ContigGraph, Walk
from spantig.formats.fasta import write_fasta
from spantig.formats.fastg import write_fastg
from spantig.formats.gfa import write_gfa
from spantig.resolve.assembly import Resolution
from spantig.resolve.evidence import Evidence
from spantig.resolve.stitching import Contig, contig_graph

FILES = (
    *("assembly.fasta", "consensus.fasta", "answers.fasta", "isomers.fasta", "discarded.fasta"),
    *("graph.gfa", "assembly.fastg", "segments.gfa"),
)
_MAX_SPELT = 20  # answers of one tangle
_FLANK = 10_000


def write_sequences(folder: Path, evidence: Evidence, resolution: Resolution) -> None:
    graph = evidence.graph.as_given
    tie_of = {
        segment: number
        for number, solution in enumerate(resolution.solutions, 1)
        if solution.state == "tied"
        for segment in solution.tangle.segments
    }

    def ties(contig: Contig) -> str:
        numbers = sorted({tie_of[node // 2] for node in contig.walk if node // 2 in tie_of})
        return " tied_tangles=" * bool(numbers) + ",".join(map(str, numbers))

    best = (
        _record(graph, f"contig_{n}", contig, ties(contig))
        for n, contig in enumerate(resolution.best, 1)
    )
    write_fasta(folder / "assembly.fasta", best)
    consensus = (
        _record(
            graph, f"consensus_{n}", contig, " uncertain=true" * (contig in resolution.uncertain)
        )
        for n, contig in enumerate(resolution.consensus, 1)
    )
    write_fasta(folder / "consensus.fasta", consensus)
    write_fasta(folder / "answers.fasta", _answers(evidence, resolution))
    isomers = (
        _record(graph, f"isomer_{number}_molecule_{n}", contig, "")
        for number, circles in enumerate(resolution.isomers, 1)
        for n, contig in enumerate(circles, 1)
    )
    write_fasta(folder / "isomers.fasta", isomers)


def write_discarded(folder: Path, discarded: list[tuple[bytes, float]]) -> None:
    records = (
        (f"discarded_{n} length={len(text)} copies={copies:.2f}", text)
        for n, (text, copies) in enumerate(discarded, 1)
    )
    write_fasta(folder / "discarded.fasta", records)


def write_graphs(folder: Path, evidence: Evidence, resolution: Resolution) -> None:
    graph, depths = evidence.graph.as_given, evidence.coverage * evidence.depths.low
    segments = zip(graph.names, graph.segments, depths.tolist(), strict=True)
    write_gfa(folder / "segments.gfa", segments, graph.gfa_links())

    contigs = [*resolution.consensus, *resolution.fillers]
    names = [f"consensus_{number}" for number in range(1, len(resolution.consensus) + 1)]
    names += [f"filler_{number}" for number in range(1, len(resolution.fillers) + 1)]
    joined = replace(contig_graph(graph, contigs, resolution.links), names=names)
    # A repeat's reads are shared out among the contigs that have it.
    walks, lengths = [np.array(contig.walk) // 2 for contig in contigs], np.array(graph.lengths)
    shares = depths / np.maximum(1, np.bincount(np.concatenate(walks), minlength=len(depths)))
    means = [float(np.average(shares[walk], weights=lengths[walk])) for walk in walks]
    write_gfa(
        folder / "graph.gfa", zip(names, joined.segments, means, strict=True), joined.gfa_links()
    )
    write_fastg(folder / "assembly.fastg", joined, means)


def _record(graph: ContigGraph, name: str, contig: Contig, notes: str) -> tuple[str, bytes]:
    text = contig.spell(graph)
    return f"{name} length={len(text)}{' circular=true' * contig.circular}{notes}", text


def _answers(evidence: Evidence, resolution: Resolution) -> Iterator[tuple[str, bytes]]:
    graph = evidence.graph.as_given

    def spare(walk: Walk, end: int) -> int:
        segment = walk[end] // 2
        is_flank = evidence.anchors[segment] and len(walk) > 1
        return max(0, graph.lengths[segment] - _FLANK) if is_flank else 0

    for tangle, solution in enumerate(resolution.solutions, 1):
        for number, answer in enumerate(solution.answers[:_MAX_SPELT], 1):
            for path, walk in enumerate(answer.walks, 1):
                text = graph.spell(walk)[spare(walk, 0) : graph.span(walk) - spare(walk, -1)]
                name = f"tangle_{tangle}_answer_{number}_path_{path}"
                yield f"{name} posterior={answer.posterior:.6g}", text
