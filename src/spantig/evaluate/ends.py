"""Each contig against one reference end: the one that it is named after, or else aligns to most."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import edlib

from spantig.align import minimap2
from spantig.base.dna import reverse_complement
from spantig.evaluate.gage import Hit, Span, covered
from spantig.evaluate.thresholds import MAX_EDITS, MIN_HIT_IDENTITY
from spantig.formats.records import Genome


@dataclass(frozen=True)
class ContigFit:
    contig: str
    length: int
    best_end: str
    aligned_bases: int
    own_end: str
    edit_distance: int | None
    spans: tuple[Span, ...]  # of the best end


def minimap2_hits(ends: Path, contigs: Path) -> list[Hit]:
    """The best alignment of each part of a contig, for when there is no MUMmer."""
    return [
        Hit(
            Span(hit.target, hit.target_start, hit.target_end),
            Span(hit.query, hit.query_start, hit.query_end),
            hit.strand == "+",
        )
        for hit in minimap2.align(contigs, ends, 1)
        if hit.primary and hit.matches >= MIN_HIT_IDENTITY * hit.columns
    ]


def fit_contigs(ends: Genome, contigs: Genome, hits: Sequence[Hit]) -> Iterator[ContigFit]:
    """The hits name each sequence by its place in its file: record1, contig1 and so on."""
    number_of = {name: number for number, name in enumerate(ends.names)}
    groups: dict[str, dict[int, list[Hit]]] = defaultdict(lambda: defaultdict(list))
    for hit in hits:
        groups[hit.on_contig.name][int(hit.on_record.name.removeprefix("record")) - 1].append(hit)

    for number, (name, contig) in enumerate(zip(contigs.names, contigs, strict=True), 1):
        by_end = groups[f"contig{number}"]
        aligned = {
            end: covered(hit.on_contig for hit in end_hits) for end, end_hits in by_end.items()
        }
        best = max(aligned, key=aligned.__getitem__, default=None)
        own_end = number_of.get(name, best)
        if own_end is None:
            yield ContigFit(name, len(contig), "", 0, "", None, ())
            continue
        edits = _edit_distance(contig, ends[own_end], by_end[own_end])
        if best is None:
            yield ContigFit(name, len(contig), "", 0, name, edits, ())
            continue
        spans = tuple(hit.on_record for hit in by_end[best])
        yield ContigFit(
            name, len(contig), ends.names[best], aligned[best], ends.names[own_end], edits, spans
        )


def _edit_distance(contig: bytes, end: bytes, hits: list[Hit]) -> int | None:
    """From the stretch of the end that fits the whole contig best, on either strand."""
    strands = [contig, reverse_complement(contig)]
    if hits:
        longest = max(hits, key=lambda hit: hit.on_record.end - hit.on_record.start)
        _, start, stop = longest.on_record
        end = end[max(0, start - 2 * len(contig)) : stop + 2 * len(contig)]
        strands = [strands[not longest.forward]]
    counts = [_count_edits(strand, end) for strand in strands]
    return min((count for count in counts if count is not None), default=None)


def _count_edits(contig: bytes, end: bytes) -> int | None:
    for max_edits in (MAX_EDITS // 100, MAX_EDITS):
        if (edits := edlib.align(contig, end, mode="HW", k=max_edits)["editDistance"]) >= 0:
            return int(edits)
    return None
