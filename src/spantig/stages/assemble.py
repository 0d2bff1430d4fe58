"""The `assemble` stage."""

import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from spantig.assemble.choice import assemble
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Problem
from spantig.assemble.molecules import Molecule, OtherForm
from spantig.assemble.outcome import Outcome, SetAside
from spantig.assemble.resolved import Resolved
from spantig.assemble.survey import Molecules
from spantig.assemble.unresolved import Unresolved
from spantig.assemble.verdict import Verdict
from spantig.base.errors import UsageError
from spantig.formats.fasta import write_fasta
from spantig.formats.gfa import write_gfa
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_reads
from spantig.formats.tables import write_records
from spantig.options.assemble import AssembleOptions
from spantig.options.checks import (
    Algorithm,
    Start,
    Strands,
    StrPath,
    Topology,
    thread_count,
)
from spantig.stats.medians import weighted_median

FILES = (
    "assembly.fasta",
    "graph.gfa",
    "unresolved.tsv",
    "resolved.tsv",
    "molecules.tsv",
    "variants.tsv",
    "discarded.fasta",
)


@dataclass(frozen=True)
class AssemblyResult:
    verdict: Verdict
    explanation: str
    assumptions: tuple[str, ...]
    contigs: int
    total_length: int
    longest_contig: int
    unresolved_repeats: int
    algorithm: str
    k: int
    reads: int
    empty_reads: int
    reads_used: int
    error_rate: float
    depth: float
    genome_size: int
    mixed: bool = False
    conditional_joins: int = 0
    unexplained: float = 0
    variants: int = 0
    discarded_contigs: int = 0
    discarded_length: int = 0
    set_aside: SetAside = field(default_factory=SetAside)


def assemble_reads(
    reads: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    algorithm: Algorithm = "auto",
    strands: Strands = "both",
    topology: Topology | None = None,
    molecules: int | None = None,
    start: Start = "first",
    threads: int | None = None,
) -> AssemblyResult:
    """Assemble reads, and say whether the answer is the only one.

    Args:
        reads: One or more files of reads, or "-" for standard input.
        output: The folder for the result files.
        algorithm: "auto" takes "multibridging" for exact reads, and "xphased" for others.
        strands: Whether reads come from both strands, or only from the forward one.
        topology: The shape of every replicon. By default, each is circular unless many reads stop
            at its ends.
        molecules: The number of replicons. By default, the fewest that the reads allow.
        start: Where a circular contig begins: at its alphabetically "first" rotation, or at its
            dnaA or repA "gene".
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The verdict with its explanation and assumptions, and statistics of the contigs and reads.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = AssembleOptions.among(locals())
    paths = [reads] if isinstance(reads, str | os.PathLike) else list(reads)
    if not paths:
        raise UsageError("There are no read files. Give one or more.")
    threads = thread_count(threads)
    check_folder(output, FILES, paths)

    read_set = read_reads(paths)
    genome = Molecules(
        linear=topology == "linear", count=molecules, circular=topology == "circular"
    )
    outcome = assemble(
        Problem(read_set, genome, strands == "both", threads, start=start), algorithm
    )
    assembly = outcome.assembly
    lengths = [len(contig.sequence) for contig in assembly.contigs]
    depths = np.array([contig.depth for contig in assembly.contigs])
    result = AssemblyResult(
        verdict=assembly.verdict,
        explanation=assembly.explanation,
        assumptions=tuple(assembly.assumptions),
        contigs=len(lengths),
        total_length=sum(lengths),
        longest_contig=max(lengths),
        unresolved_repeats=len(assembly.unresolved),
        algorithm=outcome.algorithm,
        k=assembly.k,
        reads=len(read_set),
        empty_reads=read_set.empty,
        reads_used=outcome.reads_used,
        error_rate=round(outcome.error_rate, 5),
        depth=round(weighted_median(depths, np.array(lengths, float)), 1),
        genome_size=assembly.genome_size,
        mixed=outcome.mixed,
        conditional_joins=assembly.conditional_joins,
        unexplained=round(outcome.unexplained, 5),
        variants=len(outcome.variants),
        discarded_contigs=len(outcome.discarded),
        discarded_length=sum(len(contig.sequence) for contig in outcome.discarded),
        set_aside=outcome.set_aside,
    )
    with staged(output) as folder:
        _write_files(folder, outcome)
        write_summary(folder, asdict(options), {"reads": read_set.paths}, asdict(result))
        Path(output, "resolved.tsv").unlink(missing_ok=True)  # exact reads do not renew it
    return result


def _write_files(folder: Path, outcome: Outcome) -> None:
    assembly, contigs = outcome.assembly, outcome.assembly.contigs
    write_fasta(folder / "assembly.fasta", ((_header(c), c.sequence) for c in contigs))
    write_gfa(
        folder / "graph.gfa", ((c.name, c.sequence, c.depth) for c in contigs), assembly.links
    )
    write_records(folder / "unresolved.tsv", Unresolved, assembly.unresolved)
    write_records(folder / "molecules.tsv", Molecule, outcome.molecules)
    write_records(folder / "variants.tsv", OtherForm, outcome.variants)
    write_fasta(folder / "discarded.fasta", ((_header(c), c.sequence) for c in outcome.discarded))
    if outcome.resolved is not None:
        write_records(folder / "resolved.tsv", Resolved, outcome.resolved)


def _header(contig: Contig) -> str:
    shape = " circular=true" if contig.circular else ""
    return f"{contig.name} length={len(contig.sequence)} depth={contig.depth:.1f}{shape}"
