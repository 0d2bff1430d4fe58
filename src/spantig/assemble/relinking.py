"""Giving contigs new ends, and joining them end to end."""

from dataclasses import dataclass, replace

from spantig.assemble.contigs import Contig, End
from spantig.assemble.engine import Assembly
from spantig.base.dna import reverse_complement
from spantig.formats.gfa import Link

Side = tuple[str, int]  # a contig's name, and 0 for its start or 1 for its end


@dataclass(frozen=True)
class Cut:
    """An end loses some bases, and gains others, which read outwards."""

    lost: int
    bases: bytes
    kind: End
    unsure: int = 0  # of its last bases, that stand for all copies of a repeat


def relinked(assembly: Assembly, cuts: dict[Side, Cut], joins: list[tuple[Side, Side]]) -> Assembly:
    """The ends that are cut or joined must have no links."""
    contigs = {contig.name: _with_cuts(contig, cuts) for contig in assembly.contigs}
    partner = dict(joins) | {b: a for a, b in joins}
    placed: dict[str, tuple[str, int]] = {}  # each contig's new name, and whether it is turned
    joined, circles = [], []
    # Paths come first, each from one of its ends. All that is left then lies on circles.
    for name, side in sorted(
        ((n, side) for n in contigs for side in (0, 1)), key=partner.__contains__
    ):
        path: list[Contig] = []
        entry: Side | None = name, side
        while entry and entry[0] not in placed:
            placed[entry[0]] = name, entry[1]
            path.append(_turned(contigs[entry[0]]) if entry[1] else contigs[entry[0]])
            entry = partner.get((entry[0], 1 - entry[1]))
        if path:
            joined.append(_concatenated(path, closes=entry is not None))
            circles += [Link(name, "+", name, "+", 0)] * (entry is not None)

    def renamed(name: str, sign: str) -> tuple[str, str]:
        return placed[name][0], "+-"[(sign == "-") != placed[name][1]]

    def listed(names: str) -> str:
        return ",".join(sorted("".join(renamed(n[:-1], n[-1])) for n in names.split(",") if n))

    links = [
        Link(*renamed(*link[:2]), *renamed(*link[2:4]), link.overlap) for link in assembly.links
    ]
    rows = [
        replace(
            row, contig=placed[row.contig][0], before=listed(row.before), after=listed(row.after)
        )
        for row in assembly.unresolved
    ]
    gained = sum(len(cut.bases) - cut.lost for cut in cuts.values())
    size = assembly.genome_size + gained
    return replace(
        assembly, contigs=joined, links=links + circles, unresolved=rows, genome_size=size
    )


def _with_cuts(contig: Contig, cuts: dict[Side, Cut]) -> Contig:
    if not cuts.keys() & {(contig.name, 0), (contig.name, 1)}:
        return contig
    front, back = (
        cuts.get((contig.name, side), Cut(0, b"", contig.ends[side], contig.unsure_ends[side]))
        for side in (0, 1)
    )
    kept = contig.sequence[front.lost : len(contig.sequence) - back.lost]
    return replace(
        contig,
        sequence=reverse_complement(front.bases) + kept + back.bases,
        ends=(front.kind, back.kind),
        unsure_ends=(front.unsure, back.unsure),
        hides_end=False,
    )


def _turned(contig: Contig) -> Contig:
    text = reverse_complement(contig.sequence)
    return replace(
        contig, sequence=text, ends=contig.ends[::-1], unsure_ends=contig.unsure_ends[::-1]
    )


def _concatenated(path: list[Contig], *, closes: bool) -> Contig:
    first, last = path[0], path[-1]
    if len(path) == 1 and not closes:
        return first
    text = b"".join(contig.sequence for contig in path)
    return replace(
        first,
        sequence=text,
        circular=closes,
        depth=sum(contig.depth * len(contig.sequence) for contig in path) / len(text),
        ends=(first.ends[0], last.ends[1]),
        unsure_ends=(first.unsure_ends[0], last.unsure_ends[1]),
    )
