"""What is said of the shapes of contigs and records: in headers, Flye's table or a GFA file."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from spantig.base.errors import InputError
from spantig.formats.records import Genome
from spantig.formats.sequences import read_genome
from spantig.formats.streams import text_lines
from spantig.formats.text import name_in
from spantig.options.checks import StrPath, Topology

# In the folder of Flye, or of an assembler of the workflow.
CONTIGS, FLYE_TABLE, _GRAPH = "assembly.fasta", "assembly_info.txt", "graph.gfa"
_LINEAR = re.compile(rb"\bcircular=false\b|\[topology=linear\]", re.IGNORECASE)
_LINEAR_RECORD = re.compile(rb"\bcircular=false\b|\btopology=linear\b", re.IGNORECASE)
# miniasm writes no link for a circle, and says so only in its name.
_NAMED_CIRCLE = re.compile(r"[up]tg\d+c")
_GFA_LINE = re.compile(rb"[A-Z]\t")

Shapes = dict[str, bool]  # whether each contig of which anything is said is a circle


def read_reference(path: StrPath, topology: Topology | None) -> Genome:
    """With the records marked whose shape is left for the contigs to show."""
    genome = read_genome(path, topology)
    if topology:
        return genome
    is_linear = np.array([bool(_LINEAR_RECORD.search(header)) for header in genome.headers])
    return replace(genome, unstated=~(genome.circular | is_linear))


def read_assembly(path: StrPath, graph: StrPath | None = None) -> tuple[Genome, Shapes]:
    """From sequences, a GFA file, or a folder with assembly.fasta. A header that says circular=true
    outranks the graph. A table or a graph is found beside assembly.fasta."""
    path = Path(path, CONTIGS) if Path(path).is_dir() else path
    if Path(path).is_file() and _GFA_LINE.match(next(filter(None, _lines(path)), b"")):
        genome, graph = _segments(path), graph or path
    else:
        genome = read_genome(path)
    shapes: Shapes = {}
    if graph is not None:
        shapes = _read_shapes(graph)
        if not shapes.keys() & set(genome.names):
            problem = f"it names no contig of {path}. Give the table or the graph of that assembly"
            raise InputError(graph, problem)
    elif Path(path).name == CONTIGS:
        beside = (Path(path).with_name(name) for name in (FLYE_TABLE, _GRAPH))
        shapes = next((_read_shapes(own) for own in beside if own.is_file()), {})
    shapes = {name: shapes[name] for name in genome.names if name in shapes}
    for name, header, circular in zip(genome.names, genome.headers, genome.circular, strict=True):
        if circular or _LINEAR.search(header):
            shapes[name] = bool(circular)
    return replace(genome, circular=np.array([shapes.get(n, False) for n in genome.names])), shapes


def _lines(path: StrPath) -> Iterator[bytes]:
    return (line.strip() for line in text_lines(path))


def _segments(path: StrPath) -> Genome:
    """Through the one reader, with each sequence on the line where the graph has it."""
    with TemporaryDirectory(prefix="spantig-") as scratch:
        plain, numbers = Path(scratch, "segments.fasta"), []
        with plain.open("wb") as file:
            for number, line in enumerate(_lines(path), 1):
                kind, name, sequence, *_ = *line.split(b"\t"), b"", b""
                if kind == b"S" and not sequence.isalpha():
                    problem = "the segment has no sequence. Give GFA 1 with sequences, or FASTA"
                    raise InputError(path, problem, number)
                if kind == b"S":
                    file.write(b">%b\n%b\n" % (name, sequence))
                    numbers += [number, number]
        try:
            return replace(read_genome(plain), path=str(path))
        except InputError as error:
            raise InputError(path, error.problem, error.line and numbers[error.line - 1]) from None


def _read_shapes(path: StrPath) -> Shapes:
    rows = (line.split(b"\t") for line in _lines(path) if line)
    first = next(rows, [b""])
    heading = [cell.strip().lower() for cell in first]
    if heading[0].endswith(b"seq_name") and b"circ." in heading:
        column = heading.index(b"circ.")
        return {
            name_in(row[0]): row[column].strip() in (b"Y", b"+")
            for row in rows
            if len(row) > column
        }
    if len(first) < 2 or (len(first[0]) != 1 and not first[0].startswith(b"#")):
        raise InputError(path, f"this is neither GFA nor Flye's {FLYE_TABLE}. Give one of those")
    return _graph_shapes(chain([first], rows))


def _graph_shapes(rows: Iterator[list[bytes]]) -> Shapes:
    """A segment or a path is a circle if its end is linked to its start and to nothing else."""
    paths: dict[str, list[bytes]] = {}
    links: set[tuple[bytes, bytes]] = set()
    turned = bytes.maketrans(b"+-", b"-+")
    for kind, *fields in rows:
        if kind == b"S" and fields:
            paths[name_in(fields[0])] = [fields[0] + b"+"]
        elif kind == b"P" and len(fields) >= 2:
            paths[name_in(fields[0])] = fields[1].split(b",")
        elif kind == b"L" and len(fields) >= 4:
            source, source_sign, target, target_sign = fields[:4]
            links.add((source + source_sign, target + target_sign))
            links.add(
                (target + target_sign.translate(turned), source + source_sign.translate(turned))
            )
    exits = Counter(source for source, _ in links)
    return {
        name: bool(_NAMED_CIRCLE.fullmatch(name))
        or ((steps[-1], steps[0]) in links and exits[steps[-1]] == 1)
        for name, steps in paths.items()
    }
