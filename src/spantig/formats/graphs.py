"""Reading an assembly graph, in GFA 1 or FASTG."""

import logging
import re
from collections.abc import Iterable
from itertools import chain

from spantig.base.errors import InputError
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.fastg import parse_fastg
from spantig.formats.graph_parts import GraphParts, Line
from spantig.formats.streams import text_lines
from spantig.options.checks import StrPath

logger = logging.getLogger(__name__)

_OVERLAP = re.compile(r"(?:\d{1,12}[M=])+")
_NOT_GFA_1 = "this is GFA 2. Convert it to GFA 1"


def read_graph(path: StrPath) -> ContigGraph:
    logger.info("Reading %s", path)
    numbered = ((number, line.strip()) for number, line in enumerate(text_lines(path), 1))
    lines = (line for line in numbered if line[1] and not line[1].startswith(b"#"))
    first = next(lines, None)
    if first is None:
        raise InputError(path, "the file is empty. Check the step that wrote it")
    parse = parse_fastg if first[1].startswith(b">") else _parse_gfa
    return parse(path, chain([first], lines)).as_graph()


def _parse_gfa(path: StrPath, lines: Iterable[Line]) -> GraphParts:
    """Paths, jumps and containments are an assembler's conclusions, and are ignored."""
    parts = GraphParts(path)
    for number, line in lines:
        kind, *fields = line.split(b"\t" if b"\t" in line else None)
        fields = [field.strip() for field in fields]
        if len(kind) != 1 or not kind.isupper():
            raise InputError(path, "this is not a line of GFA. Give a GFA 1 or FASTG graph", number)
        if kind == b"H" and any(field.startswith(b"VN:Z:2") for field in fields):
            raise InputError(path, _NOT_GFA_1, number)
        if kind == b"S":
            name, sequence, *tags = *fields, b"", b""
            if sequence.isdigit():
                raise InputError(path, _NOT_GFA_1, number)
            parts.add_segment(name.decode("latin-1"), sequence, number)
            if any(tag[:5] == b"LN:i:" and tag[5:] != b"%d" % len(sequence) for tag in tags):
                problem = "the sequence is not as long as its LN tag says. Copy the file again"
                raise InputError(path, problem, number)
        elif kind == b"L":
            _add_link(parts, [field.decode("latin-1") for field in fields], number)
    return parts


def _add_link(parts: GraphParts, fields: list[str], line: int) -> None:
    if len(fields) < 5 or not {fields[1], fields[3]} <= {"+", "-"}:
        problem = "the link is not whole. Give two segments, each with + or -, and an overlap"
        raise InputError(parts.path, problem, line)
    source, source_sign, target, target_sign, cigar = fields[:5]
    if cigar != "*" and not _OVERLAP.fullmatch(cigar):
        problem = f"the overlap {cigar[:40]!r} is not exact. Give overlaps such as 55M or 0M"
        raise InputError(parts.path, problem, line)
    overlap = None if cigar == "*" else sum(map(int, re.findall(r"\d+", cigar)))
    parts.add_link((source, source_sign == "-"), (target, target_sign == "-"), overlap, line)
