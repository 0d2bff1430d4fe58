"""The steps of `assemble`, as its log names them."""

from collections.abc import Sequence

from spantig.assemble.engine import Assembly
from spantig.base.wording import counted, size_of

PROFILE = "Estimating the error rate"
SCREENING = "Looking for adapters, junk and reads that fold back"
THINNING = "Measuring depth"
TILING = "Tiling the genome"
RESOLVING = "Building the graph and resolving its repeats"
CONSENSUS = "Taking the consensus"
UNTANGLING = "Growing ends through the repeats that are left"
CHECKING = "Checking the contigs against all reads"
POLISHING = "Polishing"
EXACT = "Assembling the reads as exact ones"

# Each step's share of the time, as measured on bacteria, yeast and a human chromosome.
PLAN = {
    PROFILE: 0.015,
    SCREENING: 0.065,
    THINNING: 0.04,
    TILING: 0.26,
    RESOLVING: 0.16,
    UNTANGLING: 0.04,
    CONSENSUS: 0.17,
    CHECKING: 0.08,
    POLISHING: 0.17,
    EXACT: 0,
}


def sized(texts: Sequence[bytes], noun: str) -> str:
    return f"{counted(len(texts), noun)} of {size_of(sum(map(len, texts)))}"


def contigs_of(assembly: Assembly) -> str:
    contigs = sized([contig.sequence for contig in assembly.contigs], "contig")
    return f"{contigs}, with {counted(len(assembly.unresolved), 'repeat')} unresolved"
