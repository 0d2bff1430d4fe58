"""Cutting, dropping and renaming contigs, so that links and unresolved repeats still name them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Assembly
from spantig.assemble.unresolved import Unresolved
from spantig.formats.gfa import Link


def with_pieces(assembly: Assembly, pieces: Mapping[str, Sequence[Contig]]) -> Assembly:
    """Put the named contigs' pieces in their place, in order. A contig with none is dropped."""
    own = {contig.name: pieces.get(contig.name, [contig]) for contig in assembly.contigs}

    def piece(name: str, sign: str, *, leaving: bool) -> str:
        return own[name][-1 if (sign == "+") == leaving else 0].name

    def listed(names: str, *, leaving: bool) -> str:
        turned = (piece(n[:-1], n[-1], leaving=leaving) + n[-1] for n in names.split(",") if n)
        return ",".join(sorted(turned))

    opened = {
        c.name for c in assembly.contigs if c.circular and not any(p.circular for p in own[c.name])
    }
    links = [
        Link(piece(a, a_sign, leaving=True), a_sign, piece(b, b_sign, leaving=False), b_sign, size)
        for a, a_sign, b, b_sign, size in assembly.links
        if own[a] and own[b] and a not in opened
    ]
    unresolved: list[Unresolved] = [
        replace(
            row,
            contig=own[row.contig][0].name,
            before=listed(row.before, leaving=True),
            after=listed(row.after, leaving=False),
        )
        for row in assembly.unresolved
        if all(
            own[n.rstrip("+-")] for n in f"{row.contig},{row.before},{row.after}".split(",") if n
        )
    ]
    contigs = [contig for parts in own.values() for contig in parts]
    gained = sum(len(c.sequence) for c in contigs) - sum(len(c.sequence) for c in assembly.contigs)
    spelled = sum(len(c.sequence) for c in contigs) - sum(link.overlap for link in links)
    size = max(0, assembly.genome_size + gained, spelled)
    return replace(assembly, contigs=contigs, links=links, unresolved=unresolved, genome_size=size)


def merged(assembly: Assembly, other: Assembly) -> Assembly:
    """The contigs of both, which must have different names."""
    return replace(
        assembly,
        contigs=assembly.contigs + other.contigs,
        links=assembly.links + other.links,
        unresolved=assembly.unresolved + other.unresolved,
        genome_size=assembly.genome_size + other.genome_size,
        conditional_joins=assembly.conditional_joins + other.conditional_joins,
        assumptions=list(dict.fromkeys(assembly.assumptions + other.assumptions)),
    )


def numbered(assembly: Assembly, prefix: str = "contig") -> tuple[Assembly, dict[str, str]]:
    """With its contigs the longest first, and named so; and the new name for each old one."""
    ranked = sorted(assembly.contigs, key=lambda contig: (-len(contig.sequence), contig.sequence))
    renamed = {c.name: replace(c, name=f"{prefix}_{n}") for n, c in enumerate(ranked, 1)}
    assembly = with_pieces(assembly, {name: [contig] for name, contig in renamed.items()})
    links = sorted(assembly.links, key=lambda link: (len(link.source), link))
    unresolved = sorted(assembly.unresolved, key=lambda row: -row.read_length_needed)
    return (
        replace(assembly, contigs=list(renamed.values()), links=links, unresolved=unresolved),
        {name: contig.name for name, contig in renamed.items()},
    )
