"""Assembling exact reads in the tests."""

from spantig.assemble.algorithms import EXACT
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules

from genomes import as_reads, is_rotation, occurs

L = 200
FLANKS = {"a": 3000, "b": 2500, "c": 3500, "d": 2000}


def assemble(
    reads, truth, *, linear=False, molecules=None, both_strands=True, algorithm="multibridging"
):
    """Assemble, and check what must hold under every verdict."""
    shape = Molecules(linear, molecules)
    assembly = EXACT[algorithm](Problem(as_reads(reads), shape, both_strands, threads=2))
    contigs = [contig.sequence.decode() for contig in assembly.contigs]
    assert all(occurs(contig, truth, not linear, both_strands) for contig in contigs)
    if assembly.verdict == "unique":
        assert len(contigs) == len(truth)
        for molecule in truth:
            if linear:
                assert any(
                    occurs(c, [molecule], False) and len(c) > len(molecule) - L for c in contigs
                )
            else:
                assert any(is_rotation(contig, molecule, both_strands) for contig in contigs)
    return assembly


def kinds(assembly):
    return sorted(row.kind for row in assembly.unresolved)


def not_bridging(starts, *copies):
    return [s for s in starts if not any(s < start and s + L > end for start, end in copies)]
