"""Assembles reads with errors, and judges the result against the true molecules."""

from dataclasses import dataclass

import edlib

from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules

from genomes import as_reads, revcomp
from sample_judge import is_stretch_of

# A wrong path through a repeat costs thousands of edits, and a wrong base one.
_MAX_EDITS = 100


def edits_from(contig, molecule, circular, within=0.02):
    """The fewest edits that make a contig a stretch of a molecule; or if many, its length."""
    target = molecule * (2 + circular) if circular else molecule
    max_edits = int(within * len(contig))
    found = (
        edlib.align(text, target, "HW", k=max_edits)["editDistance"]
        for text in (contig, revcomp(contig))
    )
    return min((edits for edits in found if edits >= 0), default=len(contig))


@dataclass(frozen=True)
class Judged:
    verdict: str
    contigs: int
    edits: int  # of all contigs, each against the molecule that suits it best
    is_whole: bool
    false_join: bool

    @property
    def wrong_unique(self):
        return self.verdict == "unique" and (self.edits > _MAX_EDITS or not self.is_whole)


def has_false_join(contig, truth, circular):
    """A circular contig is followed round twice, since the join that closes it can be false too."""
    text = contig.sequence * (1 + contig.circular)
    return not any(is_stretch_of(text, molecule.encode(), circular) for molecule in truth)


def judge(reads, truth, *, linear=False, both_strands=True, algorithm="auto", molecules=None):
    shape = Molecules(linear, len(truth) if linear else molecules)
    assembly = assemble(Problem(as_reads(reads), shape, both_strands, 1), algorithm).assembly
    contigs = [contig.sequence.decode() for contig in assembly.contigs]
    edits = sum(
        min(edits_from(contig, molecule, not linear) for molecule in truth) for contig in contigs
    )
    slack = 2 * max(map(len, reads)) if linear else 20
    whole = len(contigs) == len(truth) and all(
        -20 <= len(molecule) - len(contig) <= slack
        for contig, molecule in zip(sorted(contigs, key=len), sorted(truth, key=len), strict=True)
    )
    is_right = whole and edits <= _MAX_EDITS
    false_join = not is_right and any(
        has_false_join(c, truth, not linear) for c in assembly.contigs
    )
    return Judged(assembly.verdict, len(contigs), edits, whole, false_join)


def is_wrong(judged):
    """Under every verdict, the contigs may hold only true joins."""
    return judged.wrong_unique or judged.false_join
