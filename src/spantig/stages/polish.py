"""The `polish` stage."""

import logging
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from spantig.base.errors import UsageError
from spantig.evaluate.plausibility import refuse_swapped
from spantig.formats.aligned_reads import aligned_as_text
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome, Sequences
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_reads
from spantig.formats.text import name_in
from spantig.formats.topology import CONTIGS, read_assembly
from spantig.options.checks import StrPath, Topology, path_list, thread_count
from spantig.options.polish import PolishOptions
from spantig.pairs.library import PairLibrary
from spantig.pairs.reading import read_mates
from spantig.polish.any_assembly import polish_genome
from spantig.polish.changes import changed
from spantig.polish.doubts import rounded
from spantig.polish.files import write_changes, write_doubts
from spantig.polish.motifs import Motif

logger = logging.getLogger(__name__)

FILES = "assembly.fasta", "changes.vcf", "doubtful.bed"


@dataclass(frozen=True)
class PolishResult:
    """`pairs_refused` says why, if the long reads alone were used."""

    changes: int
    substitutions: int
    insertions: int
    deletions: int
    expected_errors: float
    doubtful_places: int
    contigs: int
    total_length: int
    motifs: tuple[Motif, ...]
    pairs_refused: str | None
    warnings: tuple[str, ...]


def polish_assembly(
    assembly: StrPath,
    reads: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    libraries: Sequence[PairLibrary] = (),
    topology: Topology | None = None,
    threads: int | None = None,
) -> PolishResult:
    """Correct the bases of any assembly, and say where they may still be wrong.

    Args:
        assembly: A FASTA or GFA file of contigs, or Flye's folder.
        reads: Files of long reads, or BAM files of them aligned to the assembly. With pairs,
            there may be none.
        output: The folder for the result files.
        libraries: The libraries of paired short reads.
        topology: The shape of every contig. By default, the assembler's files say.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The number of changes, the errors to expect in the result, and the miscalled motifs.

    Raises:
        InputError: A file cannot be used, or the only reads are of another isolate.
        UsageError: An argument cannot work.
    """
    options = PolishOptions.among(locals())
    paths = path_list(reads)
    if not (paths or libraries):
        raise UsageError("There are no reads. Give long reads, --pairs R1 R2, or both.")
    threads, pairs = thread_count(threads), [own.files for own in libraries]
    given_files = [assembly, Path(assembly, CONTIGS), *paths]
    check_folder(output, FILES, [*given_files, *(file for own in pairs for file in own)])

    genome, _ = read_assembly(assembly)
    if topology:
        genome = replace(genome, circular=np.full(len(genome), topology == "circular"))
    long = read_reads(paths, partial(aligned_as_text, genome)) if paths else None
    if long:
        refuse_swapped(genome, long)
    found = polish_genome(genome, long, read_mates(libraries) if libraries else None, threads)
    warnings = [
        f"The pairs alone changed over {count:,} scattered bases. So many are seldom an "
        "assembler's errors: check that the pairs are of this isolate."
        for count in filter(None, [found.lone_substitutions])
    ]
    if unknown := sum(text.count(b"N") for text in found.contigs):
        warnings.append(f"Bases that are still N or ambiguous: {unknown:,}.")
    for warning in warnings:
        logger.warning("%s", warning)
    gains = [one.gained for own in found.changes for one in own]
    sizes = [len(text) for text in found.contigs]
    result = PolishResult(
        changes=len(gains),
        substitutions=gains.count(0),
        insertions=sum(gain > 0 for gain in gains),
        deletions=sum(gain < 0 for gain in gains),
        expected_errors=rounded(found.expected_errors),
        doubtful_places=len(found.doubts),
        contigs=len(sizes),
        total_length=sum(sizes),
        motifs=tuple(found.motifs),
        pairs_refused=found.refusal,
        warnings=tuple(warnings),
    )
    given = Sequences(genome.as_given, genome.offsets)
    with staged(output) as folder:
        texts = (changed(*own) for own in zip(given, found.changes, strict=True))
        write_fasta(folder / "assembly.fasta", zip(_headers(genome, sizes), texts, strict=True))
        write_changes(folder / "changes.vcf", genome, found.changes)
        doubts = ((genome.names[one.contig], one) for one in found.doubts)
        write_doubts(folder / "doubtful.bed", doubts, dict(zip(genome.names, sizes, strict=True)))
        inputs = {"assembly": genome.path, "reads": long.paths if long else [], "pairs": pairs}
        write_summary(folder, asdict(options), inputs, asdict(result))
    return result


def _headers(genome: Genome, sizes: Sequence[int]) -> list[str]:
    """As they were given, but for a length that is stated there."""
    return [
        " ".join(
            [
                name,
                *(
                    re.sub(r"^(len|length)=\d+$", rf"\1={size}", name_in(word))
                    for word in header.split()[1:]
                ),
            ]
        )
        for name, header, size in zip(genome.names, genome.headers, sizes, strict=True)
    ]
