"""Segments and links as a file lists them, checked against each other."""

import re
from dataclasses import dataclass, field, replace

from spantig.base.dna import reverse_complement
from spantig.base.errors import InputError
from spantig.formats.contig_graph import ContigGraph
from spantig.options.checks import StrPath

Line = tuple[int, bytes]  # its number, and its text
Strand = tuple[str, bool]  # a segment's name, and whether it is reversed

MAX_GRAPH_BASES = 2_000_000_000  # the core numbers them in 32 bits
_MAX_UNSTATED_OVERLAP = 1000
_NAME = re.compile(r"[!-)+-<>-~][!-~]*")
_CODES = b"RYKMSWBDHVN"
_CLEAN = bytes.maketrans(b"U" + _CODES, b"T" + b"N" * len(_CODES))
_U_AS_T = bytes.maketrans(b"Uu", b"Tt")


@dataclass
class GraphParts:
    path: StrPath
    segments: dict[str, Line] = field(default_factory=dict)
    links: list[tuple[Strand, Strand, int | None, int]] = field(default_factory=list)
    given: dict[str, bytes] = field(default_factory=dict)  # where that is not as it is read
    bases: int = 0

    def add_segment(self, name: str, sequence: bytes, line: int) -> None:
        if not _NAME.fullmatch(name):
            problem = f"{name!r} cannot name a segment. Use printable ASCII, with no * or = first"
            raise InputError(self.path, problem, line)
        if name in self.segments:
            problem = f"the segment {name!r} is also on line {self.segments[name][0]}"
            raise InputError(self.path, f"{problem}. Give each a name of its own", line)
        self.segments[name] = line, self._bases(name, sequence, line)
        if sequence != self.segments[name][1]:
            self.given[name] = sequence.translate(_U_AS_T)
        self.bases += len(sequence)
        if self.bases > MAX_GRAPH_BASES:
            raise InputError(self.path, f"the graph has over {MAX_GRAPH_BASES:,} bases. Give less")

    def check_reversed(self, name: str, sequence: bytes, line: int) -> None:
        """FASTG spells each segment a second time, from the other strand."""
        forward = reverse_complement(self._bases(name, sequence, line))
        if self.segments.setdefault(name, (line, forward))[1] != forward:
            problem = f"the two strands of {name!r} differ. Copy the file again"
            raise InputError(self.path, problem, line)

    def add_link(self, source: Strand, target: Strand, overlap: int | None, line: int) -> None:
        self.links.append((source, target, overlap, line))

    def as_graph(self) -> ContigGraph:
        if not self.segments:
            raise InputError(self.path, "the file holds no segments. Give a GFA 1 or FASTG graph")
        number_of = {name: number for number, name in enumerate(self.segments)}
        graph = ContigGraph(list(number_of), [text for _, text in self.segments.values()], [])
        texts = [graph.sequence(node) for node in range(2 * len(number_of))]
        links = []
        for *strands, overlap, line in self.links:
            for name, _ in strands:
                if name not in number_of:
                    problem = f"the link names the segment {name!r}, which the file lacks"
                    raise InputError(self.path, f"{problem}. Give the whole graph", line)
            source, target = (2 * number_of[name] + is_reversed for name, is_reversed in strands)
            if overlap is not None and not _overlaps(texts[source], texts[target], overlap):
                problem = f"the linked segments do not share the {overlap:,} bases of their overlap"
                raise InputError(self.path, f"{problem}. Give a graph with exact overlaps", line)
            links.append((source, target, overlap))
        usual = _common_overlap([(texts[s], texts[t]) for s, t, given in links if given is None])
        stated = ((s, t, usual if given is None else given) for s, t, given in links)
        given = {number_of[name]: text for name, text in self.given.items()}
        # A file that is all in lower case masks nothing.
        if len(given) == len(number_of) and all(text.islower() for text in given.values()):
            given = {number: text.upper() for number, text in given.items()}
        return replace(ContigGraph.of(graph.names, graph.segments, stated), given=given)

    def _bases(self, name: str, sequence: bytes, line: int) -> bytes:
        if sequence in (b"", b"*"):
            problem = f"the segment {name!r} has no sequence. Give a graph with its sequences"
            raise InputError(self.path, problem, line)
        bases = sequence.upper().translate(_CLEAN)
        if others := bases.translate(None, b"ACGTN"):
            problem = f"the segment {name!r} holds {chr(others[0])!r}, which is not a base"
            raise InputError(self.path, f"{problem}. Give DNA sequences", line)
        return bases


def _overlaps(first: bytes, second: bytes, overlap: int) -> bool:
    return overlap <= len(second) and first.endswith(second[:overlap])


def _common_overlap(pairs: list[tuple[bytes, bytes]]) -> int:
    """The longest that fits every link, as in a de Bruijn graph."""
    shortest = min((len(text) for pair in pairs for text in pair), default=1)
    sizes = range(min(shortest - 1, _MAX_UNSTATED_OVERLAP), -1, -1)
    return next(size for size in sizes if all(_overlaps(*pair, size) for pair in pairs))
