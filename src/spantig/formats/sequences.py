"""The one reader of sequence files, and what it gives."""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from os import fspath
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.base.errors import InputError, NoSequenceError, UsageError
from spantig.formats.fasta import write_fasta
from spantig.formats.read_files import long_read_files, no_files, repeated_files
from spantig.formats.records import Genome, Intake, LeftOut, Reads, Sequences
from spantig.formats.streams import BamAsText, read_ahead, text_chunks
from spantig.formats.text import name_in
from spantig.options.checks import StrPath, Topology, check_choice

logger = logging.getLogger(__name__)

MAX_GENOME_BASES = 8_000_000_000
MAX_READ_BASES = 500_000_000_000
_NO_SEQUENCE = "the file holds no sequence. Check the step that wrote it"
_CIRCULAR = re.compile(rb"\bcircular=true\b|\[topology=circular\]", re.IGNORECASE)


def read_reads(paths: Sequence[StrPath], aligned: BamAsText | None = None) -> Reads:
    """Read the files, folders and patterns as one set. No stage gets the reads' names."""
    parser = _core.SequenceParser(_core.Keep.BASES)
    intake = _take_in(parser, paths, lambda file: _parse(parser, file, MAX_READ_BASES, aligned))
    bases, offsets, *_ = parser.take()
    return _as_reads(Sequences(bases, offsets, qualities=parser.take_qualities()), paths, intake)


def store_reads(paths: Sequence[StrPath], folder: Path, threads: int) -> Reads:
    """The same, but in scratch files in a folder. They have no name, so even a kill clears them."""
    with TemporaryFile(dir=folder) as bases, TemporaryFile(dir=folder) as qualities:
        store = _core.ReadStore(bases.fileno(), qualities.fileno())
    parser = _core.SequenceParser(_core.Keep.BASES)

    def store_file(file: str) -> None:
        for _ in _feed(parser, file, MAX_READ_BASES, None, reads_ahead=threads > 1):
            parser.move_to(store)
        parser.move_to(store)

    try:
        intake = _take_in(parser, paths, store_file)
    except OSError as error:
        raise UsageError(
            f"{folder} cannot hold the reads ({error.strerror}). They need 1.25 bytes a base, or "
            "0.25 without qualities. Make room, or choose another folder with --scratch."
        ) from error
    return _as_reads(store, paths, intake)


def read_lengths(paths: Sequence[StrPath]) -> Ints:
    with TemporaryDirectory(prefix="spantig-") as scratch:
        return store_reads(paths, Path(scratch), threads=1).lengths


def _take_in(
    parser: _core.SequenceParser, paths: Sequence[StrPath], parse: Callable[[str], None]
) -> Intake:
    """Each molecule counts once, or depth would mislead."""
    files = []
    for path in paths:
        files += (found := long_read_files(path))
        if not found and len(paths) == 1:
            raise no_files(path)
        if not found:
            logger.warning("%s", no_files(path))
    repeated, used = repeated_files(files), []
    for number, file in enumerate(files):
        if twin := repeated.get(number):
            how = "is given twice" if twin == file else f"is the same as {twin}"
            logger.warning("%s %s. Its reads count once.", file, how)
            continue
        with suppress(NoSequenceError):
            parse(file)
            used.append(file)
    if not parser.bases:
        raise _no_reads(paths, files, parser.tagged_parents)
    parents, again = set(parser.named_parents().tolist()), set(parser.repeated_reads().tolist())
    left_out = LeftOut(
        empty_reads=parser.empty_records,
        empty_files=len(files) - len(repeated) - len(used),
        repeated_files=len(repeated),
        repeated_reads=len(again),
        duplex_parents=parser.tagged_parents + len(parents - again),
    )
    for count, kind in (
        (left_out.empty_reads, "empty reads"),
        (left_out.empty_files, "empty files"),
        (left_out.repeated_reads, "reads that were there twice"),
    ):
        if count:
            logger.warning("Skipped %s: %d.", kind, count)
    return Intake(tuple(used), frozenset(parents | again), left_out)


def _no_reads(paths: Sequence[StrPath], files: list[str], parents: int) -> InputError:
    if parents:
        problem = "every read is the simplex parent of a duplex read. Give the duplex reads too"
        return InputError(paths[0], problem)
    if len(files) < 2:
        return NoSequenceError(files[0], _NO_SEQUENCE) if files else no_files(paths[0])
    problem = f"none of the {len(files):,} files holds any sequence. Check the step that wrote them"
    return NoSequenceError(paths[0], problem)


def _as_reads(source: Sequences | _core.ReadSet, paths: Sequence[StrPath], intake: Intake) -> Reads:
    reads = Reads(source, tuple(fspath(path) for path in paths), intake)
    if not intake.dropped:
        return reads
    kept = reads.take(np.delete(np.arange(len(reads)), list(intake.dropped)))
    kept.checksum = reads.checksum + len(kept)  # its own would copy every base
    return kept


def read_genome(path: StrPath, topology: Topology | None = None) -> Genome:
    """Read named records. Without a topology, each header says whether its record is a circle."""
    if topology is not None:
        check_choice("--topology", topology, Topology)
    parser = _core.SequenceParser(_core.Keep.HEADERS)
    _parse(parser, path, MAX_GENOME_BASES)
    bases, offsets, headers, lines, empty = parser.take()
    if empty:
        logger.warning("Skipped empty records in %s: %d.", path, empty)
    if bases.min() == bases.max() == ord("N"):
        raise InputError(path, "every base is N. Give a file of unmasked sequence")

    line_of: dict[str, int] = {}
    for number, (header, line) in enumerate(zip(headers, lines.tolist(), strict=True), 1):
        name = name_in(header) or f"unnamed_{number}"
        if line_of.setdefault(name, line) != line:
            problem = f"the name {name!r} is also on line {line_of[name]}"
            raise InputError(path, f"{problem}. Give each record a first word of its own", line)
    circular = [
        topology == "circular" if topology else bool(_CIRCULAR.search(header)) for header in headers
    ]
    described = fspath(path), list(line_of), np.array(circular), parser.saw_qualities
    return Genome(
        bases, offsets, *described, parser.take_ambiguous(), headers, parser.take_case_changes()
    )


def write_genome(path: Path, genome: Genome) -> None:
    """Plain FASTA, for programs that take nothing else."""
    shapes = (" circular=true" if circular else "" for circular in genome.circular)
    headers = (name + shape for name, shape in zip(genome.names, shapes, strict=True))
    write_fasta(path, zip(headers, genome, strict=True))


def stream_records(
    path: StrPath, aligned: BamAsText | None = None
) -> Iterator[tuple[bytes, bytes, bytes]]:
    """Each record's header, bases and qualities (none in FASTA). Empty records come too."""
    parser = _core.SequenceParser(_core.Keep.RECORDS)
    for _ in _feed(parser, path, MAX_READ_BASES, aligned):
        yield from parser.take_records()
    yield from parser.take_records()


def _parse(
    parser: _core.SequenceParser, path: StrPath, max_bases: int, aligned: BamAsText | None = None
) -> None:
    for _ in _feed(parser, path, max_bases, aligned):
        pass


def _feed(
    parser: _core.SequenceParser,
    path: StrPath,
    max_bases: int,
    aligned: BamAsText | None,
    *,
    reads_ahead: bool = False,
) -> Iterator[None]:
    """Parse the file, pausing after each chunk."""
    logger.info("Reading %s", path)
    bases, codes, parents = parser.bases, parser.ambiguity_codes, parser.tagged_parents
    try:
        chunks = text_chunks(path, aligned)
        for chunk in read_ahead(chunks) if reads_ahead else chunks:
            parser.feed(chunk)
            if parser.bases > max_bases:
                raise InputError(path, f"the input has over {max_bases:,} bases. Give less")
            yield
        parser.end_file()
    except _core.ParseError as error:
        raise InputError(path, str(error), parser.line) from None
    bases, codes = parser.bases - bases, parser.ambiguity_codes - codes
    if parser.tagged_parents > parents:
        return
    if bases == 0:
        raise NoSequenceError(path, _NO_SEQUENCE)
    # A peptide can be spelt with ambiguity codes alone, but DNA is never mostly those.
    if 2 * codes > bases:
        raise InputError(path, "most letters are not bases. Give DNA sequences, not protein")
