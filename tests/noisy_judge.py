"""Assembles reads with errors, and judges the result against the true molecules."""

from dataclasses import dataclass

import edlib

from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules

from genomes import as_reads, revcomp


def edits_from(contig, molecule, circular, within=0.02):
    """The least edits that make a contig a stretch of a molecule; or if many, its length."""
    target = molecule * (2 + circular) if circular else molecule
    most = int(within * len(contig))
    found = (
        edlib.align(text, target, "HW", k=most)["editDistance"]
        for text in (contig, revcomp(contig))
    )
    return min((edits for edits in found if edits >= 0), default=len(contig))


@dataclass(frozen=True)
class Judged:
    verdict: str
    contigs: int
    edits: int  # of all contigs, each against the molecule that suits it best
    is_whole: bool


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
    return Judged(assembly.verdict, len(contigs), edits, whole)


def is_wrong(judged):
    """A wrong way through a repeat costs thousands of edits, and a wrong base one."""
    return judged.verdict == "unique" and (judged.edits > 100 or not judged.is_whole)
