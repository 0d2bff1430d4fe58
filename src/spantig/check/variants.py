"""The other forms of a replicon, from the reads that leave its contig."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spantig.check.junctions import Departure, Junction, Side, offset
from spantig.check.mapping import Mapping
from spantig.check.thresholds import (
    AGAINST_EVEN,
    ELEMENT_LENGTH_TOLERANCE,
    MAX_MINORITY,
    MIN_INDEL,
    MIN_INDEPENDENT_READS,
    MIN_JUNCTION_READS,
    MIN_REPEAT,
    NEAR,
)
from spantig.stats.likelihood import misfit

Kind = Literal[
    "inversion",
    "insertion",
    "deletion",
    "replacement",
    "duplication",
    "rearrangement",
    "multimer",
    "linear",
    "circular",
    "strain",
]
# The same sequence in another shape, which is no other genome.
SHAPES = "multimer", "linear", "circular"

_AS_CIRCLE = ", and are found as a circle"


@dataclass(frozen=True)
class Variant:
    contig: int
    start: int
    end: int
    kind: Kind
    share: float
    detail: str
    reads: frozenset[int]  # that show it
    others: frozenset[int] = frozenset()  # that show the contig's form
    integrates: bool = False  # whether what is inserted is another, circular contig
    repeat: int = 0  # the bases that both sides of its junction have
    sides: tuple[Side, ...] = ()  # where its reads leave a contig, and where they go on
    dispersion: float = 1  # of the counts of reads

    @property
    def is_minor(self) -> bool:
        """Whether the contig's form has a clear majority, or this is no other genome at all."""
        may_be_chimera = len(self.reads) < MIN_INDEPENDENT_READS and self.repeat < MIN_REPEAT
        return (
            self.kind in SHAPES
            or self._is_clear(self.share)
            or (may_be_chimera and self.share <= MAX_MINORITY)
        )

    @property
    def refutes(self) -> bool:
        """Whether the contig's path through a repeat is one that no read takes."""
        is_join = self.repeat >= MIN_REPEAT and self.kind != "duplication"
        return is_join and not self.others and len(self.reads) >= MIN_JUNCTION_READS

    @property
    def is_major(self) -> bool:
        return self.kind not in SHAPES and self._is_clear(1 - self.share)

    def _is_clear(self, minority: float) -> bool:
        reads = len(self.reads | self.others) / self.dispersion
        against = misfit([minority * reads, (1 - minority) * reads], reads / 2).sum()
        return minority <= MAX_MINORITY and bool(against >= AGAINST_EVEN)


def structural_variants(mapping: Mapping, junctions: list[Junction]) -> list[Variant]:
    """Each junction is seen from both of its sides, and most variants have two junctions."""
    groups: list[tuple[Variant, list[Junction]]] = []
    explained: list[Side] = []

    def is_explained(side: Side | None) -> bool:
        return side is not None and any(
            side.facing == other.facing and abs(offset(mapping, side, other)) <= NEAR
            for other in explained
        )

    described = [(_describe(mapping, one, junctions), one) for one in junctions]
    # Reads that end inside an inserted element seem to leave from its other copies too.
    # A circle that integrates is inserted in the chromosome, and not the chromosome in it.
    rank = {"insertion": 0, "deletion": 1}
    described.sort(key=lambda n: (not n[0].integrates, rank.get(n[0].kind, 2), -len(n[1].reads)))
    for variant, one in described:
        same = next((group for group in groups if _is_at(mapping, variant, group[0])), None)
        if same and variant.kind == same[0].kind:
            same[1].append(one)
        elif same and (same[0].kind, variant.kind) == ("deletion", "duplication"):
            detail = f"{same[0].detail.removesuffix(_AS_CIRCLE)}{_AS_CIRCLE}"
            groups[groups.index(same)] = replace(same[0], detail=detail), same[1]
        elif is_explained(one.landing):
            continue
        else:
            groups.append((variant, [one]))
        explained.append(one.side)
    counted = ((_counted(variant, own), own) for variant, own in groups)
    # Reads that leave on one side only, for nowhere, may just have become unreadable.
    return [
        variant
        for variant, own in counted
        if len(own) > 1
        or own[0].landing
        or (variant.share > MAX_MINORITY and len(variant.reads) >= MIN_INDEPENDENT_READS)
    ]


def _counted(variant: Variant, junctions: list[Junction]) -> Variant:
    reads = frozenset().union(*(one.reads for one in junctions))
    others = frozenset().union(*(one.crossing for one in junctions))
    leaving = sum(len(one.reads) for one in junctions)
    staying = sum(len(one.crossing) for one in junctions)
    # Each form has two junctions, and the rarer may have too few reads at one for it to be seen.
    if variant.kind == "inversion":
        leaving, staying = len(reads), len(others)
    return replace(variant, share=leaving / (leaving + staying), reads=reads, others=others)


def _is_at(mapping: Mapping, one: Variant, other: Variant) -> bool:
    """Whether two lie at the same place, but for the repeat at their junctions."""
    sizes = one.end - one.start, other.end - other.start
    apart = offset(mapping, Side(one.contig, 1, one.start), Side(other.contig, 1, other.start))
    return abs(apart) <= NEAR + min(sizes) / 2 and max(sizes) <= 2 * NEAR + 1.5 * min(sizes)


def _describe(mapping: Mapping, junction: Junction, others: list[Junction]) -> Variant:
    side, landing, between = junction.side, junction.landing, junction.between
    repeat, sides = max(0, -between), (side, landing) if landing else (side,)

    def variant(kind: Kind, near: float, far: float, detail: str) -> Variant:
        start, end = sorted(side.position + side.facing * int(n) for n in (near, far))
        size = int(mapping.contigs.lengths[side.contig])
        shift = start % size - start if mapping.circular[side.contig] else 0
        place = side.contig, start + shift, end + shift
        return Variant(*place, kind, 0, detail, junction.reads, repeat=repeat, sides=sides)

    ahead = offset(mapping, side, landing) if landing else math.inf
    is_collinear = landing is not None and landing.facing != side.facing
    is_local = is_collinear and min(abs(ahead), abs(ahead - between)) <= 2 * NEAR
    if not is_local and _has_insertion(mapping, junction, others):
        found = variant("insertion", -repeat / 2, -repeat / 2, "other sequence is inserted")
        return replace(found, integrates=_is_smaller_circle(mapping, side, landing))
    if math.isinf(ahead):
        return variant("rearrangement", 0, 0, "the contig goes on into other sequence")
    if not is_collinear:
        near, far = (0, ahead - repeat) if ahead > 0 else (-repeat, ahead)
        return variant("inversion", near, far, f"{int(abs(far - near)):,} bases are inverted")
    if ahead < -2 * NEAR and ahead < between:
        detail = f"{int(between - ahead):,} bases are repeated in tandem, or found as a circle"
        return variant("duplication", ahead - between, 0, detail)
    if min(ahead, between) >= NEAR:
        return variant("replacement", 0, ahead, f"{int(ahead):,} bases are replaced by {between:,}")
    if between - ahead >= MIN_INDEL / 2:
        found = variant("insertion", 0, 0, f"{int(between - ahead):,} bases are inserted")
        sizes = mapping.contigs.lengths[mapping.circular]
        return replace(
            found,
            integrates=bool(np.isclose(sizes, between - ahead, ELEMENT_LENGTH_TOLERANCE).any()),
        )
    return variant("deletion", 0, ahead + repeat, f"{int(ahead - between):,} bases are missing")


def _is_smaller_circle(mapping: Mapping, side: Side, landing: Side | None) -> bool:
    if landing is None or not mapping.circular[landing.contig]:
        return False
    return bool(mapping.contigs.lengths[landing.contig] < mapping.contigs.lengths[side.contig])


def _has_insertion(mapping: Mapping, junction: Junction, others: list[Junction]) -> bool:
    """Whether reads leave the same place in both directions, and not for one other place."""

    def distance(one: Junction) -> float:
        return abs(offset(mapping, one.side, one.landing)) if one.landing else math.inf

    reach = NEAR + max(0, -junction.between)
    for other in others:
        apart = offset(mapping, junction.side, other.side)
        if other.side.facing != junction.side.facing and -reach <= apart <= NEAR:
            ours, theirs = distance(junction), distance(other)
            return math.isinf(ours) or abs(ours - theirs) > NEAR + 2 * (reach - NEAR)
    return False


def stray_reads(
    mapping: Mapping, departures: list[Departure], variants: list[Variant]
) -> tuple[set[int], set[int]]:
    """The chimeras, and the reads that fold back: those that leave where no others do."""
    explained = frozenset().union(*(one.reads for one in variants if one.kind != "strain"))
    chimeras, fold_backs = set(), set()
    for read, side, landing, between, _ in departures:
        if landing is None or read in explained:
            continue
        ahead = offset(mapping, side, landing)
        if landing.facing == side.facing and abs(ahead) <= NEAR + abs(between):
            fold_backs.add(read)
        elif landing.facing == side.facing or not np.isclose(ahead, between, 0.5, 2 * NEAR):
            chimeras.add(read)
    return chimeras - fold_backs, fold_backs
