"""GAGE's counts (Salzberg et al. 2012), as Table 3.2 of Bresler 2014 lists them.

Unlike GAGE's script, an indel counts once and by its own length, N is never a SNP, and a contig
may cross the origin of a circle.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig.evaluate.thresholds import LONG_INDEL, MAX_INDEL_SHIFT, MIN_GAGE_CONTIG
from spantig.stats.contiguity import ngx

COLUMNS: tuple[str, ...] = (
    "gage_contigs",
    "gage_corrected_contigs",
    "gage_missing_contigs",
    "gage_n50",
    "gage_missing_reference_bases",
    "gage_compressed_reference_bases",
    "gage_duplicated_reference_bases",
    "gage_chaff_bases",
    "gage_missing_assembly_bases",
    "gage_snps",
    "gage_short_indels",
    "gage_long_indels",
    "gage_inversions",
    "gage_relocations",
    "gage_translocations",
)


class Span(NamedTuple):
    """Bases of a sequence, counted from 0 and without the end."""

    name: str
    start: int
    end: int


class Hit(NamedTuple):
    on_record: Span
    on_contig: Span
    forward: bool


class Variant(NamedTuple):
    in_record: str
    in_contig: str


class Feature(NamedTuple):
    """A line of show-diff, in its coordinates. A GAP's length is that of its indel, with a sign."""

    name: str
    kind: str
    start: int
    end: int
    length: int


@dataclass(frozen=True)
class Comparison:
    """The tables that workflow/shell/nucmer.sh describes."""

    records: dict[str, int]
    circles: set[str]
    contigs: dict[str, int]
    best: list[Hit]
    many: list[Hit]
    one_to_one: list[Hit]
    variants: list[Variant]
    along_records: list[Feature]
    along_contigs: list[Feature]


def metrics(found: Comparison) -> dict[str, int | None]:
    genome, assembly = sum(found.records.values()), sum(found.contigs.values())
    contigs = [length for length in found.contigs.values() if length >= MIN_GAGE_CONTIG]
    breaks = Counter(feature.kind for feature in found.along_contigs)
    indels = [len(variant.in_record) - len(variant.in_contig) for variant in found.variants]
    indels += [feature.length for feature in found.along_records if feature.kind == "GAP"]
    pieces = {hit: hit.on_record.end - hit.on_record.start for hit in found.one_to_one}

    for last, first, indel in _origin_crossings(found):
        breaks["JMP"] -= 1
        indels.append(indel)
        if abs(indel) < LONG_INDEL:
            pieces[first] += pieces.pop(last)

    return {
        "gage_contigs": len(contigs),
        "gage_corrected_contigs": sum(length >= MIN_GAGE_CONTIG for length in pieces.values()),
        "gage_missing_contigs": len(found.contigs.keys() - {h.on_contig.name for h in found.many}),
        "gage_n50": half_length(contigs, genome),
        "gage_missing_reference_bases": genome - covered(hit.on_record for hit in found.many),
        "gage_compressed_reference_bases": _extra_copies(found.along_records),
        "gage_duplicated_reference_bases": _extra_copies(found.along_contigs),
        "gage_chaff_bases": assembly - sum(contigs),
        "gage_missing_assembly_bases": assembly - covered(hit.on_contig for hit in found.many),
        "gage_snps": sum(all(bases) and "N" not in bases for bases in found.variants),
        "gage_short_indels": sum(0 < abs(indel) < LONG_INDEL for indel in indels),
        "gage_long_indels": sum(abs(indel) >= LONG_INDEL for indel in indels),
        "gage_inversions": breaks["INV"],
        "gage_relocations": breaks["JMP"],
        "gage_translocations": breaks["SEQ"],
    }


def _extra_copies(features: list[Feature]) -> int:
    return sum(feature.length for feature in features if feature.kind == "DUP")


def _origin_crossings(found: Comparison) -> Iterator[tuple[Hit, Hit, int]]:
    """Jumps between a contig's last and first alignments on a circle, and the indel at each.

    show-diff calls these relocations, but on a circle the two alignments are neighbours.
    """
    # Builds of show-diff differ in whether a jump includes its flanking bases, so match middles.
    jumps = {(f.name, f.start + f.end) for f in found.along_contigs if f.kind == "JMP"}
    groups = defaultdict(list)
    for hit in found.one_to_one:
        if hit.on_record.name in found.circles:
            groups[hit.on_record.name, hit.on_contig.name].append(hit)
    for (record, contig), hits in groups.items():
        first, last = min(hits), max(hits)
        before, after = (last, first) if first.forward else (first, last)
        in_contig_order = sorted(hits, key=lambda hit: hit.on_contig)
        if (
            first.forward == last.forward
            and in_contig_order.index(after) == in_contig_order.index(before) + 1
            and (contig, before.on_contig.end + after.on_contig.start + 1) in jumps
        ):
            in_record = found.records[record] - last.on_record.end + first.on_record.start
            indel = in_record - (after.on_contig.start - before.on_contig.end)
            if abs(indel) <= MAX_INDEL_SHIFT:
                yield last, first, indel


def covered(spans: Iterable[Span]) -> int:
    """How many bases lie in at least one span."""
    total = 0
    reached: dict[str, int] = defaultdict(int)
    for name, start, end in sorted(spans):
        total += max(0, end - max(start, reached[name]))
        reached[name] = max(reached[name], end)
    return total


def half_length(lengths: Iterable[int], total: int) -> int | None:
    """The greatest length such that sequences at least that long hold half of `total`."""
    return ngx(np.fromiter(lengths, np.int64), total)[49] or None
