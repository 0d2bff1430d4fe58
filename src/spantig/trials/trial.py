"""One trial: draw reads, assemble them, and only then look at the genome."""

from typing import Literal

from spantig.assemble.algorithms import EXACT
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.base.dna import canonical
from spantig.base.errors import InputError
from spantig.formats.records import Genome
from spantig.simulate.reads import ReadModel, draw_read_set

Outcome = Literal["success", "wrong", "ambiguous", "incomplete"]


def run_trial(
    genome: Genome, model: ReadModel, algorithms: list[str], seed: int
) -> dict[str, Outcome]:
    """Each algorithm gets the same reads, and is told the number and shape of the molecules."""
    reads, truth = draw_read_set(genome, model, seed)
    linear = int((~genome.circular).sum())
    problem = Problem(reads, Molecules(linear > 0, linear or len(genome)), model.both_strands, 1)
    covered = []
    for record, bases in enumerate(genome):
        start, end = truth[truth[:, 0] == record, 1:3].T
        whole = genome.circular[record] or not len(start)
        covered.append(bases if whole else bases[start.min() : end.max()])

    def outcome(algorithm: str) -> Outcome:
        try:
            assembly = EXACT[algorithm](problem)
        except InputError:  # too few reads to build anything from
            return "incomplete"
        if assembly.verdict != "unique":
            return assembly.verdict
        right = _are_the_molecules(assembly.contigs, covered, genome.circular.tolist())
        return "success" if right else "wrong"

    return {algorithm: outcome(algorithm) for algorithm in algorithms}


def _are_the_molecules(contigs: list[Contig], molecules: list[bytes], circular: list[bool]) -> bool:
    def spelling(bases: bytes, circle: bool) -> tuple[bytes, bool]:
        return canonical(bases, circular=circle), circle

    found = sorted(spelling(contig.sequence, contig.circular) for contig in contigs)
    return found == sorted(map(spelling, molecules, circular))
