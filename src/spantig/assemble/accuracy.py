"""The last step: polishing the checked contigs with all reads, and what doubt is left."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from spantig.assemble.contaminants import genome_depth
from spantig.assemble.contigs import Contig, link_overlaps, with_start
from spantig.assemble.editing import with_pieces
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.lost_plasmids import find_lost_plasmids
from spantig.assemble.thresholds import MAX_KNOWN_SHARE, MAX_SMALL_PLASMID, START_GENE_REACH
from spantig.base.dna import canonical, reverse_complement
from spantig.check.mapping import Mapping, map_reads
from spantig.formats.gfa import Link
from spantig.formats.records import Sequences
from spantig.polish.changes import Change, lifted
from spantig.polish.doubts import Doubt
from spantig.polish.motifs import Motif
from spantig.polish.pair_mapping import MappedPairs, map_pairs
from spantig.polish.rounds import polish
from spantig.tiles.settings import Settings


@dataclass(frozen=True)
class Accuracy:
    expected_errors: float = 0
    doubts: list[tuple[str, Doubt]] = field(default_factory=list)  # each with its contig's name
    motifs: list[Motif] = field(default_factory=list)
    pairs_refused: str | None = None

    def renamed(self, names: dict[str, str]) -> "Accuracy":
        return replace(self, doubts=[(names[n], one) for n, one in self.doubts if n in names])


@dataclass(frozen=True)
class Move:
    """What became of a contig: it was changed, and a circle then turned to its start again."""

    changes: list[Change]
    length: int  # before
    polished: bytes
    turned: bytes

    def of_given(self, start: int, end: int) -> tuple[int, int]:
        first, last = lifted(np.array([start, end]), self.changes, self.length).tolist()
        return self.of_polished(first, last)

    def of_polished(self, start: int, end: int) -> tuple[int, int]:
        size, (offset, reverse) = len(self.polished), self.turn
        if self.turned == self.polished or end - start >= size:
            return start, end
        if reverse:
            start, end = size - end, size - start
        return (start + offset) % size, (start + offset) % size + end - start

    @cached_property
    def turn(self) -> tuple[int, bool]:
        """Where the polished circle starts in the turned one, and whether on its other strand."""
        if self.turned == self.polished:
            return 0, False
        if (offset := (self.turned * 2).find(self.polished)) >= 0:
            return offset, False
        return (self.turned * 2).find(reverse_complement(self.polished)), True


def polish_checked(
    assembly: Assembly, long: Mapping, problem: Problem, settings: Settings
) -> tuple[Assembly, Accuracy, dict[str, Move]]:
    """`long` is on the assembly's contigs. Plasmids that only the pairs show are added."""
    contigs, threads = assembly.contigs, problem.threads
    pairs = problem.mates and map_pairs(long.contigs, long.circular, problem.mates, threads)
    # Where contigs overlap they stay as they are, so that the graph's links still hold.
    kept = link_overlaps(contigs, assembly.links)
    found = polish(long, pairs.mapping if pairs else None, threads, is_own=True, kept=kept)
    moves = {
        contig.name: Move(
            changes, len(contig.sequence), text, _turned(contig, text, changes, problem)
        )
        for contig, text, changes in zip(contigs, found.contigs, found.changes, strict=True)
    }
    doubts = []
    for one in found.doubts:
        name = contigs[one.contig].name
        start, end = moves[name].of_polished(one.start, one.end)
        doubts.append((name, replace(one, start=start, end=end)))
    polished = {c.name: [replace(c, sequence=moves[c.name].turned)] for c in contigs}
    assembly = with_pieces(assembly, polished)
    if pairs and not found.refusal:
        assembly = _with_lost_plasmids(assembly, pairs, problem, settings)
    return assembly, Accuracy(found.expected_errors, doubts, found.motifs, found.refusal), moves


def _turned(contig: Contig, text: bytes, changes: list[Change], problem: Problem) -> bytes:
    if not (changes and contig.circular):
        return text
    # Finding a gene takes time, and one that has not changed is still the start.
    is_untouched = changes[0].start > START_GENE_REACH and changes[-1].end < len(contig.sequence)
    if problem.start == "gene" and is_untouched:
        first = canonical(contig.sequence, circular=True, both_strands=problem.both_strands)
        if first != contig.sequence:
            return text
    polished = replace(contig, sequence=text)
    return with_start(polished, problem.start, problem.both_strands, problem.threads).sequence


def _with_lost_plasmids(
    assembly: Assembly, pairs: MappedPairs, problem: Problem, settings: Settings
) -> Assembly:
    """A piece that the few long reads of such a plasmid gave makes way for the whole."""
    assert problem.mates
    is_piece = [
        number > 0 and "open" in c.ends and not c.is_linked and len(c.sequence) <= MAX_SMALL_PLASMID
        for number, c in enumerate(assembly.contigs)
    ]
    polished = Sequences.of([contig.sequence for contig in assembly.contigs])
    lost = find_lost_plasmids(pairs, problem.mates, polished, np.array(is_piece), problem.threads)
    if not lost:
        return assembly
    if pieces := [c for c, is_one in zip(assembly.contigs, is_piece, strict=True) if is_one]:
        texts = Sequences.of([contig.sequence for contig in pieces])
        circles = [one.sequence for one in lost]
        known = map_reads(circles, [True] * len(lost), texts, settings, problem.threads).mapped
        spare = np.flatnonzero(known > MAX_KNOWN_SHARE * texts.lengths).tolist()
        assembly = with_pieces(assembly, {pieces[number].name: [] for number in spare})
    depth = genome_depth(assembly.contigs)
    added = [
        with_start(
            Contig(one.sequence, True, one.copies * depth, f"lost_{number}", from_pairs=True),
            *(problem.start, True, problem.threads),
        )
        for number, one in enumerate(lost)
    ]
    return replace(
        assembly,
        contigs=assembly.contigs + added,
        links=assembly.links + [Link(c.name, "+", c.name, "+", 0) for c in added],
        genome_size=assembly.genome_size + sum(len(c.sequence) for c in added),
    )
