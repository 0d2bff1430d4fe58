"""FASTG as SPAdes writes it and Bandage reads it: a record a strand, and no stated overlaps."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from spantig.base.errors import InputError
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.fasta import write_fasta
from spantig.formats.graph_parts import GraphParts, Line
from spantig.options.checks import StrPath

_EDGE = re.compile(r"(?:EDGE|NODE)_(.+?)_length_\d+_cov_.*")


def parse_fastg(path: StrPath, lines: Iterable[Line]) -> GraphParts:
    parts = GraphParts(path)
    reversed_records = []
    for number, header, sequence in _records(lines):
        if not header.endswith(";"):
            problem = "this is FASTA, which has no links. Give the assembler's GFA or FASTG file"
            raise InputError(path, problem, number)
        label, _, others = header.removesuffix(";").partition(":")
        name, is_reversed = _strand(label)
        if is_reversed:
            reversed_records.append((name, sequence, number))
        else:
            parts.add_segment(name, sequence, number)
        for other in filter(None, others.partition(":")[0].split(",")):
            parts.add_link((name, is_reversed), _strand(other), None, number)
    for name, sequence, number in reversed_records:
        parts.check_reversed(name, sequence, number)
    return parts


def write_fastg(path: Path, graph: ContigGraph, depths: Sequence[float]) -> None:
    """The edges are numbered from 1, in the order of the segments."""

    def label(node: int) -> str:
        segment = node // 2
        name = f"EDGE_{segment + 1}_length_{graph.lengths[segment]}_cov_{depths[segment]:.1f}"
        return name + "'" * (node % 2)

    headers = (
        f"{label(node)}{':' * bool(targets)}{','.join(map(label, targets))};"
        for node, targets in enumerate(graph.successors)
    )
    write_fasta(path, ((header, graph.sequence(node)) for node, header in enumerate(headers)), 60)


def _records(lines: Iterable[Line]) -> Iterator[tuple[int, str, bytes]]:
    header: Line | None = None
    rows: list[bytes] = []
    for number, text in (*lines, (0, b">")):
        if not text.startswith(b">"):
            rows += text.split()
            continue
        if header:
            yield header[0], header[1][1:].decode("latin-1"), b"".join(rows)
        header, rows = (number, text), []


def _strand(label: str) -> tuple[str, bool]:
    """SPAdes's edges get the names that they have in its GFA file."""
    name = label.strip().removesuffix("'")
    edge = _EDGE.fullmatch(name)
    return edge[1] if edge else name, label.strip().endswith("'")
