"""An answer for each contig: the rows of molecules.tsv and variants.tsv."""

from dataclasses import dataclass
from typing import Literal

from spantig.assemble.contaminants import genome_depth
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Assembly
from spantig.assemble.resolved import Resolved
from spantig.assemble.survey import Molecules
from spantig.assemble.telomeres import count_telomeres
from spantig.assemble.verdict import gap_advice, has_gaps
from spantig.base.wording import counted
from spantig.options.checks import Topology

State = Literal["finished", "mixed", "ambiguous", "incomplete"]


@dataclass(frozen=True)
class Molecule:
    """A row of molecules.tsv."""

    contig: str
    length: int
    topology: Topology
    depth: float
    copy_number: float
    state: State
    why: str
    telomeres: int


@dataclass(frozen=True)
class OtherForm:
    """A row of variants.tsv."""

    contig: str
    start: int
    end: int
    kind: str
    share: float
    reads: int
    detail: str


def list_molecules(
    assembly: Assembly, stated: Molecules, undecided: list[OtherForm], resolved: list[Resolved]
) -> list[Molecule]:
    """`undecided` are the forms over which the contig's own has no clear majority."""
    usual = genome_depth(assembly.contigs)
    # Copy numbers are against the chromosome, if that is in one piece.
    longest = assembly.contigs[0]
    if longest.is_whole_molecule:
        usual = longest.depth
    gaps = has_gaps(stated, assembly.contigs)
    return [
        Molecule(
            contig.name,
            len(contig.sequence),
            "circular" if contig.circular else "linear",
            round(contig.depth, 1),
            float(f"{contig.depth / max(usual, 1e-9):.3g}"),
            *_state(contig, assembly, stated, gaps, undecided, resolved),
            0 if contig.circular else count_telomeres(contig.sequence),
        )
        for contig in assembly.contigs
    ]


def _state(
    contig: Contig,
    assembly: Assembly,
    stated: Molecules,
    gaps: bool,
    undecided: list[OtherForm],
    resolved: list[Resolved],
) -> tuple[State, str]:
    if "collapsed" in contig.ends or (contig.hides_end and not gaps):
        return "incomplete", "Depth shows a path into or out of a repeat that no read covers."
    if gaps and "open" in contig.ends:
        ends = counted(contig.ends.count("open"), "free end")
        return "incomplete", f"It has {ends}. {gap_advice([contig], stated)}"
    if "unsure" in contig.ends:
        return "ambiguous", "The reads do not show whether the molecule ends here."
    if contig.is_linked:
        rows = [
            row
            for row in assembly.unresolved
            if contig.name
            in [n.rstrip("+-") for n in f"{row.contig},{row.before},{row.after}".split(",")]
        ]
        worst = max(rows, key=lambda row: row.read_length_needed, default=None)
        remedy = f" Reads of {worst.read_length_needed:,} bases could span it." if worst else ""
        if worst and worst.kind == "tandem" and any(contig.unsure_ends):
            array = f"about {worst.copies:,} copies of {worst.length:,} bases"
            return "ambiguous", f"It ends in a tandem array of {array}.{remedy}"
        return "ambiguous", f"A repeat here is unresolved.{remedy}"
    if forms := [form for form in undecided if form.contig == contig.name]:
        form = max(forms, key=lambda one: one.share)
        return "mixed", f"In {form.share:.0%} of the reads, {form.detail}."
    if contig.from_pairs:
        why = "Only the pairs go all the way round. Its copies are by their depth."
    elif contig.circular:
        why = "The reads go all the way round."
    elif "open" in contig.ends:
        why = "It is linear as stated, and may lack its last bases."
    else:
        why = "Many reads stop at each of its ends."
    inferred = sum(row.contig == contig.name and row.evidence == "inference" for row in resolved)
    if inferred:
        why += f" The path through {counted(inferred, 'copy', 'copies')} of a repeat is inferred."
    return "finished", why
