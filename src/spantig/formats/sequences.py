"""The one reader of sequence files, and what it gives."""

import logging
import re
from collections.abc import Iterator, Sequence
from os import fspath
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from spantig import _core
from spantig.base.errors import InputError, UsageError
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome, Reads, Sequences
from spantig.formats.streams import BamAsText, read_ahead, text_chunks
from spantig.options.checks import StrPath, Topology, check_choice

logger = logging.getLogger(__name__)

MAX_GENOME_BASES = 8_000_000_000
MAX_READ_BASES = 500_000_000_000
_CIRCULAR = re.compile(rb"\bcircular=true\b|\[topology=circular\]", re.IGNORECASE)


def read_reads(paths: Sequence[StrPath], aligned: BamAsText | None = None) -> Reads:
    """Read the files' sequences as one set. Names are not kept, so no stage can depend on them."""
    parser = _core.SequenceParser(_core.Keep.BASES)
    for path in paths:
        _parse(parser, path, MAX_READ_BASES, aligned)
    bases, offsets, _, _, empty = parser.take()
    return _as_reads(Sequences(bases, offsets, qualities=parser.take_qualities()), paths, empty)


def store_reads(paths: Sequence[StrPath], folder: Path, threads: int) -> Reads:
    """The same, but in scratch files in a folder. They have no name, so even a kill clears them."""
    with TemporaryFile(dir=folder) as bases, TemporaryFile(dir=folder) as qualities:
        store = _core.ReadStore(bases.fileno(), qualities.fileno())
    parser = _core.SequenceParser(_core.Keep.BASES)
    try:
        for path in paths:
            for _ in _feed(parser, path, MAX_READ_BASES, None, reads_ahead=threads > 1):
                parser.move_to(store)
            parser.move_to(store)
    except OSError as error:
        raise UsageError(
            f"{folder} cannot hold the reads ({error.strerror}). They need 1.25 bytes a base, or "
            "0.25 without qualities. Make room, or choose another folder with --scratch."
        ) from error
    return _as_reads(store, paths, parser.empty_records)


def _as_reads(source: Sequences | _core.ReadSet, paths: Sequence[StrPath], empty: int) -> Reads:
    if empty:
        logger.warning("Skipped empty reads: %d.", empty)
    return Reads(source, tuple(fspath(path) for path in paths), empty)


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
    bases, codes = parser.bases, parser.ambiguity_codes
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
    if bases == 0:
        raise InputError(path, "the file holds no sequence. Check the step that wrote it")
    # A peptide can be spelt with ambiguity codes alone, but DNA is never mostly those.
    if 2 * codes > bases:
        raise InputError(path, "most letters are not bases. Give DNA sequences, not protein")


def name_in(header: bytes) -> str:
    name = next(iter(header.split()), b"")
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("latin-1")
