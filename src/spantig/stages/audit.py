"""The `audit` stage."""

import logging
import os
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from spantig.align.browser import BAM_FILES, write_bam
from spantig.assemble.contigs import Contig
from spantig.assemble.molecules import OtherForm
from spantig.audit.auditing import Audit, audit
from spantig.audit.findings import Finding
from spantig.audit.fixing import Change, fix
from spantig.audit.joins import RepeatJoin
from spantig.base.errors import InputError, UsageError
from spantig.evaluate.plausibility import refuse_swapped
from spantig.formats.aligned_reads import aligned_as_text
from spantig.formats.bed import Feature, write_bed
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome
from spantig.formats.results import (
    FAILURE,
    check_folder,
    read_failure,
    read_summary,
    staged,
    write_summary,
)
from spantig.formats.sequences import read_reads
from spantig.formats.tables import write_records, write_table
from spantig.formats.topology import CONTIGS, read_assembly
from spantig.options.audit import AuditOptions
from spantig.options.checks import StrPath, path_list, thread_count
from spantig.report.pileup import draw_pileup

logger = logging.getLogger(__name__)

FILES = "findings.tsv", "findings.bed", "joins.tsv", "variants.tsv", "missing.fasta"
_FIXED = "assembly.fasta", "changes.tsv"
_PICTURES = "pictures"
_COLUMNS = (
    *("contig", "start", "end", "kind", "severity"),
    *("reads_against", "reads_for", "evidence", "picture"),
)


@dataclass(frozen=True)
class AuditResult:
    """`kinds` counts the faults of each kind, and `wrong_bases` the sure small changes.

    `changes` is None unless the faults were mended.
    """

    faults: int
    doubts: int
    guesses: int
    unexplained: float
    kinds: dict[str, int]
    wrong_bases: int
    joins: int
    variants: int
    missing_length: int
    contigs: int
    circular: int
    total_length: int
    depth: float
    error_rate: float
    changes: int | None


def audit_assembly(
    assembly: StrPath,
    reads: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    graph: StrPath | None = None,
    fix: bool = False,
    bam: bool = False,
    threads: int | None = None,
) -> AuditResult:
    """Check anyone's assembly against its long reads, with no reference.

    Args:
        assembly: A FASTA or GFA file of contigs, or Flye's folder.
        reads: One or more files of long reads, or BAM files of them aligned to the assembly.
        output: The folder for the result files.
        graph: Flye's assembly_info.txt or a GFA file, which says which contigs are circles.
        fix: Whether to write an assembly with the sure faults mended.
        bam: Whether to write the reads, aligned, for a genome browser.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The counts of faults, doubts and guessed joins, and what the reads leave unexplained.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = AuditOptions.among(locals())
    paths = path_list(reads)
    if not paths:
        raise UsageError("There are no read files. Give one or more.")
    inputs = [assembly, Path(assembly, CONTIGS), *paths, *filter(None, [graph])]
    check_folder(output, [*FILES, *_FIXED * fix, *BAM_FILES * bam], inputs)
    return _audit_files(assembly, paths, Path(output), options, thread_count(threads))


def audit_job(
    assembly: Path, reads: list[str], output: Path, options: AuditOptions, threads: int
) -> None:
    """The workflow's job. An assembler that failed, or reads that cannot judge, fail no run."""
    try:
        if not read_failure(assembly):
            _audit_files(assembly, reads, output, options, threads)
            return
        cause = "The assembler failed."
    except InputError as error:
        logger.warning("%s", cause := str(error))
    with staged(output) as folder:
        (folder / FAILURE).write_text(f"{cause}\n", encoding="utf-8", errors="backslashreplace")


def _audit_files(
    assembly: StrPath, paths: Sequence[StrPath], output: Path, options: AuditOptions, threads: int
) -> AuditResult:
    genome, shapes = read_assembly(assembly, options.graph)
    as_text = partial(aligned_as_text, genome)
    reads = read_reads(paths, as_text)
    refuse_swapped(genome, reads)
    found = audit(genome, shapes, reads, threads)
    mended, changes = fix(found, genome) if options.fix else ([], None)

    faults = Counter(one.kind for one in found.findings if one.severity == "fault")
    result = AuditResult(
        faults=faults.total(),
        doubts=len(found.findings) - faults.total(),
        guesses=sum(row.evidence == "guess" for row in found.joins),
        unexplained=round(found.unexplained, 5),
        kinds=dict(faults.most_common()),
        wrong_bases=sum(one.sure_bases for one in found.findings),
        joins=len(found.joins),
        variants=len(found.variants),
        missing_length=sum(len(contig.sequence) for contig in found.missing),
        contigs=len(genome),
        circular=sum(c.circular for c in found.draft.contigs if c.name not in found.added),
        total_length=len(genome.bases),
        depth=round(found.depth, 1),
        error_rate=round(found.draft.settings.error_rate, 5),
        changes=None if changes is None else len(changes),
    )
    outdated = _optional_files(output) - {*_FIXED * options.fix, *BAM_FILES * options.bam}
    with staged(output) as folder:
        _write_findings(folder, found, genome)
        write_records(folder / "joins.tsv", RepeatJoin, found.joins)
        write_records(folder / "variants.tsv", OtherForm, found.variants)
        write_fasta(folder / "missing.fasta", _records(found.missing))
        if changes is not None:
            write_fasta(folder / "assembly.fasta", _records(mended))
            write_records(folder / "changes.tsv", Change, changes)
        if options.bam:
            write_bam(folder, genome, reads, as_text, threads)
        parameters = asdict(options) | {"graph": options.graph and os.fspath(options.graph)}
        write_summary(
            folder, parameters, {"assembly": genome.path, "reads": reads.paths}, asdict(result)
        )
        _move_pictures(folder / _PICTURES, output / _PICTURES)
    inputs = {Path(path).resolve() for path in (genome.path, *paths)}
    for path in (output / name for name in outdated):
        if path.resolve() not in inputs:
            path.unlink(missing_ok=True)
    return result


def _optional_files(output: Path) -> set[str]:
    """Those of an earlier audit in this folder, which would pass for this one's."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        if "guesses" in (summary := read_summary(output)):
            asked = summary["parameters"]
            return {*_FIXED * asked["fix"], *BAM_FILES * asked["bam"]}
    return set()


def _write_findings(folder: Path, found: Audit, genome: Genome) -> None:
    sizes = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    (folder / _PICTURES).mkdir()
    rows, features = [], []
    for number, one in enumerate(found.findings, 1):
        picture = f"{_PICTURES}/finding_{number}.svg" if one in found.pileups else ""
        if picture:
            (folder / picture).write_bytes(draw_pileup(one, found.pileups[one]))
        start, end = _inside(one, found)
        counts = one.against or len(one.reads), one.agreeing
        rows.append(
            (one.contig, start, end, one.kind, one.severity, *counts, one.evidence, picture)
        )
        if one.contig in sizes:
            features.append(Feature(one.contig, start, end, f"{one.severity}:{one.kind}", "."))
    write_table(folder / "findings.tsv", _COLUMNS, rows)
    write_bed(folder / "findings.bed", features, sizes)


def _inside(one: Finding, found: Audit) -> tuple[int, int]:
    """Of a stretch across the origin of a circle, the longer part."""
    number = found.draft.numbers.get(one.contig)
    size = one.end if number is None else len(found.draft.contigs[number].sequence)
    if one.end <= size or (one.start >= size and one.mend is None and not one.reads):
        return one.start, one.end
    if one.start == size or 0 < size - one.start >= one.end - size:
        return min(one.start, size - 1), size
    return max(0, one.start - size), one.end - size


def _records(contigs: Iterable[Contig]) -> Iterator[tuple[str, bytes]]:
    for contig in contigs:
        depth = f" depth={contig.depth:.1f}" * (contig.depth > 0)
        shape = " circular=true" * contig.circular
        yield f"{contig.name} length={len(contig.sequence)}{depth}{shape}", contig.sequence


def _move_pictures(source: Path, target: Path) -> None:
    """An earlier run's would pass for this one's. Any other file there is the user's."""
    target.mkdir(exist_ok=True)
    for path in target.glob("finding_[0-9]*.svg"):
        path.unlink()
    for path in source.iterdir():
        shutil.move(path, target)
    source.rmdir()
