"""The files that say what was done to the draft, and why."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import astuple, fields
from pathlib import Path

import numpy as np

from spantig.formats.agp import UNKNOWN_GAP, Component, Row, SizedGap, write_agp
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome
from spantig.formats.tables import write_table
from spantig.refine.cast import Repair
from spantig.refine.evidence import Evidence
from spantig.refine.gaps import PAIRS
from spantig.refine.merging import Part
from spantig.refine.thresholds import MIN_WRITTEN_GAP

FILES = (
    "assembly.fasta",
    "assembly.agp",
    "breaks.tsv",
    "links.tsv",
    "removed.tsv",
    "unlocalized.tsv",
)
_EVIDENCE = tuple(field.name for field in fields(Evidence))
_BREAKS = ("contig", "position", "flexible_start", "flexible_end", "placed_by", *_EVIDENCE)
_LINKS = (
    *("scaffold", "left", "left_orientation", "right", "right_orientation", "order_known"),
    *("joined_by", "overlap", "loss", *_EVIDENCE, "gap", "min_gap", "max_gap", "sized_by"),
)
_UNLOCALIZED = ("piece", "length", "scaffold", "left", "right", "unknown")


def write_repair(folder: Path, draft: Genome, repair: Repair, gap_length: int) -> Counter[str]:
    """Returns the bases that were merged and those that were trimmed."""
    named = dict(zip(_names(draft, repair.layout.scaffolds), repair.layout.scaffolds, strict=True))
    circles = {name for name, circular in zip(draft.names, draft.circular, strict=True) if circular}
    write_fasta(
        folder / "assembly.fasta",
        (
            (name + " circular=true" * (name in circles), _spell(draft, parts, gap_length))
            for name, parts in named.items()
        ),
    )
    write_agp(
        folder / "assembly.agp",
        ((name, list(_components(draft, parts, gap_length))) for name, parts in named.items()),
    )
    write_table(folder / "breaks.tsv", _BREAKS, _breaks(draft, repair))
    write_table(folder / "links.tsv", _LINKS, _links(draft, repair, named))
    write_table(folder / "unlocalized.tsv", _UNLOCALIZED, _unlocalized(draft, repair, named))
    removed = sorted(_removed(draft, repair))
    write_table(
        folder / "removed.tsv",
        ("contig", "start", "end", "reason"),
        ((draft.names[contig], *rest) for contig, *rest in removed),
    )
    totals: Counter[str] = Counter()
    for _, start, end, reason in removed:
        totals[reason] += end - start
    return totals


def _names(draft: Genome, scaffolds: list[list[Part]]) -> Iterator[str]:
    """A whole contig keeps its name, unless that would start a comment in AGP."""
    taken, uses = set(draft.names), Counter[str]()
    for first, *others in scaffolds:
        name = draft.names[first.segment.contig]
        stem = "scaffold" if others or name.startswith("#") else name
        if stem != name or others or first.segment.label(draft) != name:
            while name in taken:
                uses[stem] += 1
                name = f"{stem}_{uses[stem]}"
            taken.add(name)
        yield name


def _spell(draft: Genome, parts: list[Part], gap_length: int) -> bytes:
    gaps = (0 if part.merge else _gap_before(part, gap_length) for part in parts[1:])
    sizes = [0, *(gap if isinstance(gap, int) else gap.length for gap in gaps)]
    letters = draft.as_given
    return b"".join(
        b"N" * size + part.spell(letters) for size, part in zip(sizes, parts, strict=True)
    )


def _components(draft: Genome, parts: list[Part], gap_length: int) -> Iterator[Row]:
    for number, part in enumerate(parts):
        if number and not part.merge:
            yield _gap_before(part, gap_length)
        contig = part.segment.contig
        offset = int(draft.offsets[contig])
        yield Component(draft.names[contig], part.start - offset, part.end - offset, _sign(part))


def _gap_before(part: Part, gap_length: int) -> SizedGap | int:
    """A length that the user chose is that of every gap."""
    if not (gap := part.known_gap) or gap_length != UNKNOWN_GAP:
        return gap_length
    return SizedGap(max(MIN_WRITTEN_GAP, gap.length), gap.sized_by == PAIRS)


def _sign(part: Part) -> str:
    return "+-"[part.reverse] if part.oriented else "?"


def _breaks(draft: Genome, repair: Repair) -> Iterator[tuple[object, ...]]:
    for cut, evidence in repair.breaks:
        (contig,), _ = draft.locate(np.array([cut.place]))
        places = (int(place - draft.offsets[contig]) for place in (cut.place, cut.start, cut.end))
        yield draft.names[contig], *places, cut.evidence, *astuple(evidence)


def _links(
    draft: Genome, repair: Repair, named: dict[str, list[Part]]
) -> Iterator[tuple[object, ...]]:
    name_of = {part.start: name for name, parts in named.items() for part in parts}
    for left, right, order_known, evidence in repair.layout.joins:
        sides = (
            cell for part in (left, right) for cell in (part.segment.label(draft), _sign(part))
        )
        merge = ("overlap", right.merge.overlap, right.merge.loss) if right.merge else ("gap", 0, 0)
        yield (
            name_of[left.start],
            *sides,
            "yes" if order_known else "no",
            *merge,
            *astuple(evidence),
            *_gap_cells(right),
        )


def _gap_cells(part: Part) -> tuple[object, ...]:
    """A gap of unknown size may still have bounds."""
    if not (gap := part.gap) or part.merge:
        return None, None, None, None
    return gap if gap.is_known else (None, gap.shortest, gap.longest, None)


def _unlocalized(
    draft: Genome, repair: Repair, named: dict[str, list[Part]]
) -> Iterator[tuple[object, ...]]:
    """`piece` is the name in assembly.fasta, and its neighbours are named as in links.tsv."""
    name_of = {part.segment.start: name for name, parts in named.items() for part in parts}
    for parts, *sides, unknown in repair.layout.unlocalized:
        host = next(side for side in sides if side)
        beside = (side and side.segment.label(draft) for side in sides)
        names = name_of[parts[0].segment.start], name_of[host.segment.start]
        yield names[0], sum(part.end - part.start for part in parts), names[1], *beside, unknown


def _removed(draft: Genome, repair: Repair) -> Iterator[tuple[int, int, int, str]]:
    """Every base of the draft that is in no part."""
    parts = sorted(
        (part for scaffold in repair.layout.scaffolds for part in scaffold),
        key=lambda part: part.start,
    )
    done = dict(enumerate(draft.offsets[:-1].tolist()))
    stretches = []
    for part in parts:
        contig = part.segment.contig
        stretches.append((contig, done[contig], part.span[0], "trimmed"))
        stretches += [(contig, *part.merged, "merged")] if part.merged else []
        done[contig] = part.span[1]
    stretches += [
        (number, at, int(draft.offsets[number + 1]), "trimmed") for number, at in done.items()
    ]
    for contig, start, end, reason in stretches:
        if start < end:
            offset = int(draft.offsets[contig])
            yield contig, start - offset, end - offset, reason
