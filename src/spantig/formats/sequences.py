"""The one reader of sequence files, and what it gives."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import fspath
from pathlib import Path

import numpy as np

from spantig import _core
from spantig.base.arrays import Bases, Bytes, Flags, Ints
from spantig.base.errors import InputError
from spantig.formats.fasta import write_fasta
from spantig.formats.streams import BamAsText, text_chunks
from spantig.options.checks import StrPath, Topology, check_choice

logger = logging.getLogger(__name__)

MAX_GENOME_BASES = 8_000_000_000
MAX_READ_BASES = 500_000_000_000
_CIRCULAR = re.compile(rb"\bcircular=true\b|\[topology=circular\]", re.IGNORECASE)


@dataclass(frozen=True)
class Sequences:
    """Records of A, C, G, T and N, concatenated."""

    bases: Bases
    offsets: Ints
    # Each base's Phred score, with no offset. It is 0 in a read that has none.
    qualities: Bytes | None = field(default=None, kw_only=True)

    @staticmethod
    def of(records: Sequence[bytes]) -> "Sequences":
        offsets = np.cumsum([0, *map(len, records)])
        return Sequences(np.frombuffer(b"".join(records), np.uint8), offsets)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> bytes:
        return self.bases[self.offsets[index] : self.offsets[index + 1]].tobytes()

    def __iter__(self) -> Iterator[bytes]:
        return (self[index] for index in range(len(self)))

    @property
    def lengths(self) -> Ints:
        return np.diff(self.offsets)

    def locate(self, places: Ints) -> tuple[Ints, Ints]:
        """The record of each place in `bases`, and the position in it."""
        records = np.searchsorted(self.offsets, places, side="right") - 1
        return records, places - self.offsets[records]

    @cached_property
    def has_n(self) -> bool:
        # Of the five letters, only N has the bit of value 8.
        return bool(np.bitwise_or.reduce(self.bases) & 8)


@dataclass(frozen=True)
class Reads(Sequences):
    paths: tuple[str, ...]
    empty: int

    def take(self, numbers: Ints) -> "Reads":
        return self.cut(np.column_stack([numbers, numbers * 0, self.lengths[numbers]]))

    def cut(self, pieces: Ints) -> "Reads":
        """From a row for each piece: its read, and its start and end in that."""
        bounds = (self.offsets[pieces[:, :1]] + pieces[:, 1:]).tolist()

        def joined(values: Bytes) -> Bytes:
            return np.concatenate([values[:0], *(values[a:b] for a, b in bounds)])

        offsets = np.cumsum(np.append(0, pieces[:, 2] - pieces[:, 1]))
        qualities = None if self.qualities is None else joined(self.qualities)
        return Reads(joined(self.bases), offsets, self.paths, self.empty, qualities=qualities)


@dataclass(frozen=True)
class Genome(Sequences):
    """A reference or an assembly: records with distinct names, each linear or circular."""

    path: str
    names: list[str]
    circular: Flags
    has_qualities: bool = False
    ambiguous: Ints | None = None  # 256 * its place + its letter, for each code that became N
    headers: Sequence[bytes] = ()  # whole, if the records were read from a file

    @cached_property
    def as_given(self) -> Bases:
        """The bases with their ambiguity codes, for results that hand the user's sequence back."""
        if self.ambiguous is None or not len(self.ambiguous):
            return self.bases
        letters = self.bases.copy()
        letters[self.ambiguous >> 8] = self.ambiguous & 255
        return letters


def read_reads(paths: Sequence[StrPath], aligned: BamAsText | None = None) -> Reads:
    """Read the files' sequences as one set. Names are not kept, so no stage can depend on them."""
    parser = _core.SequenceParser(_core.Keep.BASES)
    for path in paths:
        _parse(parser, path, MAX_READ_BASES, aligned)
    bases, offsets, _, _, empty = parser.take()
    if empty:
        logger.warning("Skipped empty reads: %d.", empty)
    named = tuple(fspath(path) for path in paths)
    return Reads(bases, offsets, named, empty, qualities=parser.take_qualities())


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
    return Genome(bases, offsets, *described, parser.take_ambiguous(), headers)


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
    parser: _core.SequenceParser, path: StrPath, max_bases: int, aligned: BamAsText | None
) -> Iterator[None]:
    """Parse the file, pausing after each chunk."""
    logger.info("Reading %s", path)
    bases, codes = parser.bases, parser.ambiguity_codes
    try:
        for chunk in text_chunks(path, aligned):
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
