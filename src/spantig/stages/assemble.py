"""The `assemble` stage."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import numpy as np

from spantig.advice.advising import advise
from spantig.assemble.choice import assemble
from spantig.assemble.contigs import Contig
from spantig.assemble.depths import depths_of_exact
from spantig.assemble.engine import Problem
from spantig.assemble.molecules import Molecule, OtherForm
from spantig.assemble.outcome import Outcome, SetAside
from spantig.assemble.resolved import Resolved
from spantig.assemble.steps import PLAN
from spantig.assemble.survey import Molecules
from spantig.assemble.unresolved import Unresolved
from spantig.assemble.verdict import Verdict, chance_wrong
from spantig.base.errors import InputError, UsageError
from spantig.base.journal import Journal
from spantig.base.wording import counted, size_of
from spantig.formats.checkpoints import Checkpoints
from spantig.formats.fasta import write_fasta
from spantig.formats.gfa import write_gfa
from spantig.formats.records import Reads
from spantig.formats.results import (
    check_folder,
    folder_problem,
    nearest_folder,
    staged,
    write_summary,
)
from spantig.formats.sequences import store_reads
from spantig.formats.tables import write_records
from spantig.options.assemble import AssembleOptions
from spantig.options.checks import (
    Algorithm,
    Start,
    Strands,
    StrPath,
    Topology,
    path_list,
    thread_count,
)
from spantig.pairs.library import PairLibrary
from spantig.pairs.reading import read_mates
from spantig.polish.doubts import rounded
from spantig.polish.files import write_doubts
from spantig.polish.motifs import Motif
from spantig.report.assembly_graph import draw_graph
from spantig.report.depth import draw_depths
from spantig.stats.medians import weighted_median

FILES = (
    "assembly.fasta",
    "graph.gfa",
    "unresolved.tsv",
    "resolved.tsv",
    "molecules.tsv",
    "variants.tsv",
    "discarded.fasta",
    "doubtful.bed",
    "assembly.log",
    "graph.svg",
    "depth.svg",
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
    expected_errors: float = 0
    doubtful_places: int = 0
    motifs: tuple[Motif, ...] = ()
    plasmids_from_pairs: int = 0
    pairs_refused: str | None = None
    ploidy: int = 1
    heterozygosity: float = 0
    empty_files: int = 0
    repeated_files: int = 0
    repeated_reads: int = 0
    duplex_parents: int = 0
    advice: str | None = None
    more_reads: int | None = None
    more_bases: int | None = None
    finish_chance: float | None = None
    read_length_needed: int | None = None
    chance_wrong: float | None = None


def assemble_reads(
    reads: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    libraries: Sequence[PairLibrary] = (),
    algorithm: Algorithm = "auto",
    strands: Strands = "both",
    topology: Topology | None = None,
    molecules: int | None = None,
    start: Start = "first",
    threads: int | None = None,
    scratch: StrPath | None = None,
) -> AssemblyResult:
    """Assemble reads, and say whether the answer is the only one.

    Args:
        reads: One or more files, folders or patterns of reads, or "-" for standard input.
        output: The folder for the result files.
        libraries: Paired short reads, which correct bases and bring back lost plasmids.
        algorithm: "auto" takes "multibridging" for exact reads, and "xphased" for others.
        strands: Whether reads come from both strands, or only from the forward one.
        topology: The shape of every replicon. By default, each is circular unless many reads stop
            at its ends.
        molecules: The number of replicons. By default, the fewest that the reads allow.
        start: Where a circular contig begins: at its alphabetically "first" rotation, or at its
            dnaA or repA "gene".
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.
        scratch: The folder that holds the reads during the run, and the results of its finished
            steps, from which a killed run goes on. By default, `output`.

    Returns:
        The verdict with its explanation and assumptions, and statistics of the contigs and reads.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = AssembleOptions.among(locals())
    paths = path_list(reads)
    if not paths:
        raise UsageError("There are no read files. Give one or more.")
    threads = thread_count(threads)
    pairs = [own.files for own in libraries]
    check_folder(output, FILES, [*paths, *(file for own in pairs for file in own)])

    if scratch is not None and (problem := folder_problem(scratch)):
        raise UsageError(f"{problem}. Choose another --scratch.")
    read_set = store_reads(paths, nearest_folder(output if scratch is None else scratch), threads)
    return assemble_stored(read_set, libraries, output, options, threads, scratch)


def assemble_stored(
    read_set: Reads,
    libraries: Sequence[PairLibrary],
    output: StrPath,
    options: AssembleOptions,
    threads: int,
    scratch: StrPath | None,
    *,
    maps_exact_reads: bool = False,
) -> AssemblyResult:
    """Exact reads are not mapped, and so get no figure of depth, since that takes as long again."""
    mates = read_mates(libraries) if libraries else None
    checkpoints = Checkpoints(
        Path(output if scratch is None else scratch),
        "" if scratch is None else str(Path(output).resolve()),
        [options, read_set.checksum, mates and mates.checksum],
    )
    journal = Journal(PLAN, checkpoints)
    journal.note(f"Reading: {counted(len(read_set), 'read')} of {size_of(read_set.total_length)}.")
    genome = Molecules(
        linear=options.topology == "linear",
        count=options.molecules,
        circular=options.topology == "circular",
    )
    given = Problem(
        read_set,
        genome,
        options.strands == "both",
        threads,
        start=options.start,
        mates=mates,
        journal=journal,
    )
    try:
        outcome = assemble(given, options.algorithm)
    except InputError:  # it would fail again
        checkpoints.clear()
        raise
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
        **asdict(read_set.intake.left_out),
        reads_used=outcome.reads_used,
        error_rate=round(outcome.error_rate, 5),
        depth=round(weighted_median(depths, np.array(lengths, float)), 1),
        genome_size=assembly.genome_size,
        chance_wrong=chance_wrong(assembly.verdict, assembly.chance_wrong, outcome.resolved),
        mixed=outcome.mixed,
        conditional_joins=assembly.conditional_joins,
        unexplained=round(outcome.unexplained, 5),
        variants=len(outcome.variants),
        discarded_contigs=len(outcome.discarded),
        discarded_length=sum(len(contig.sequence) for contig in outcome.discarded),
        set_aside=outcome.set_aside,
        expected_errors=rounded(outcome.accuracy.expected_errors),
        doubtful_places=len(outcome.accuracy.doubts),
        motifs=tuple(outcome.accuracy.motifs),
        plasmids_from_pairs=sum(contig.from_pairs for contig in assembly.contigs),
        pairs_refused=outcome.accuracy.pairs_refused,
        ploidy=1 if outcome.heterozygosity is None else 2,
        heterozygosity=float(f"{outcome.heterozygosity or 0:.3g}"),
        **asdict(advise(outcome, given)),
    )
    if maps_exact_reads and not outcome.depths:
        outcome = replace(outcome, depths=depths_of_exact(assembly, read_set, threads))
    with staged(output) as folder:
        _write_files(folder, outcome)
        _draw_figures(folder, outcome)
        (folder / "assembly.log").write_text("".join(f"{line}\n" for line in journal.outcomes))
        inputs = {"reads": read_set.paths, "pairs": [own.files for own in libraries]}
        write_summary(folder, asdict(options), inputs, asdict(result))
        for name in ("resolved.tsv", "depth.svg"):  # exact reads do not renew them
            Path(output, name).unlink(missing_ok=True)
    checkpoints.clear()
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
    sizes = {contig.name: len(contig.sequence) for contig in contigs}
    write_doubts(folder / "doubtful.bed", outcome.accuracy.doubts, sizes)
    if outcome.resolved is not None:
        write_records(folder / "resolved.tsv", Resolved, outcome.resolved)


def _draw_figures(folder: Path, outcome: Outcome) -> None:
    assembly, molecules = outcome.assembly, outcome.molecules
    if outcome.depths:
        (folder / "depth.svg").write_bytes(draw_depths(molecules, outcome.depths))
    (folder / "graph.svg").write_bytes(draw_graph(molecules, assembly.links, assembly.unresolved))


def _header(contig: Contig) -> str:
    shape = " circular=true" if contig.circular else ""
    return f"{contig.name} length={len(contig.sequence)} depth={contig.depth:.1f}{shape}"
