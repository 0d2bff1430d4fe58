"""Sets of sequences: in memory, in scratch files, or as pieces of others."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from spantig import _core
from spantig.base.arrays import Bases, Bytes, Flags, Ints


class Records(ABC):
    """Records of A, C, G, T and N, wherever they are held."""

    offsets: Ints  # where each would start if they were concatenated, and where the last would end

    @property
    @abstractmethod
    def core(self) -> _core.ReadSet:
        """The same, for the core's loops."""

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> bytes:
        return self.core.bases(index, 0, self.offsets[index + 1] - self.offsets[index])

    def __iter__(self) -> Iterator[bytes]:
        return (self[index] for index in range(len(self)))

    @property
    def lengths(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def total_length(self) -> int:
        return int(self.offsets[-1])


@dataclass(frozen=True)
class Sequences(Records):
    """Records in memory, concatenated."""

    bases: Bases
    offsets: Ints
    # Each base's Phred score, with no offset. It is 0 in a read that has none.
    qualities: Bytes | None = field(default=None, kw_only=True)

    @staticmethod
    def of(records: Sequence[bytes]) -> "Sequences":
        offsets = np.cumsum([0, *map(len, records)])
        return Sequences(np.frombuffer(b"".join(records), np.uint8), offsets)

    @property
    def core(self) -> _core.ReadSet:
        scores = self.bases[:0] if self.qualities is None else self.qualities
        return _core.PlainReads(
            np.ascontiguousarray(self.bases), self.offsets, np.ascontiguousarray(scores)
        )

    def __getitem__(self, index: int) -> bytes:
        return self.bases[self.offsets[index] : self.offsets[index + 1]].tobytes()

    def locate(self, places: Ints) -> tuple[Ints, Ints]:
        """The record of each place in `bases`, and the position in it."""
        records = np.searchsorted(self.offsets, places, side="right") - 1
        return records, places - self.offsets[records]

    @cached_property
    def has_n(self) -> bool:
        # Of the five letters, only N has the bit of value 8.
        return bool(np.bitwise_or.reduce(self.bases) & 8)


@dataclass(frozen=True)
class LeftOut:
    """What the reader counted, and did not keep."""

    empty_reads: int = 0
    empty_files: int = 0
    repeated_files: int = 0
    repeated_reads: int = 0
    duplex_parents: int = 0


@dataclass(frozen=True)
class Intake:
    """The files that gave reads, and the numbers among their reads of any that were not kept."""

    files: tuple[str, ...] = ()
    dropped: frozenset[int] = frozenset()
    left_out: LeftOut = LeftOut()


class Reads(Records):
    """A sample's reads. Taking some of them, or pieces of them, copies no bases.

    `paths` are as the user gave them, and may be folders or patterns.
    """

    def __init__(
        self,
        source: Sequences | _core.ReadSet,
        paths: tuple[str, ...],
        intake: Intake | None = None,
    ) -> None:
        self._source, self.paths, self.intake = source, paths, intake or Intake()
        self.offsets = source.offsets if isinstance(source, Sequences) else source.offsets()

    @cached_property
    def core(self) -> _core.ReadSet:
        return self._source.core if isinstance(self._source, Sequences) else self._source

    def in_memory(self) -> Sequences:
        if isinstance(self._source, Sequences):
            return self._source
        scores = None
        if self.core.has_qualities:
            parts = (
                self.core.qualities(n, 0, size) for n, size in enumerate(self.lengths.tolist())
            )
            scores = np.frombuffer(b"".join(parts), np.uint8)
        return Sequences(np.frombuffer(b"".join(self), np.uint8), self.offsets, qualities=scores)

    @cached_property
    def has_n(self) -> bool:
        if isinstance(self._source, Sequences):
            return self._source.has_n
        return any(b"N" in read for read in self)

    @cached_property
    def checksum(self) -> int:
        """Of the bases, and of where each read ends."""
        if isinstance(self._source, _core.ReadStore):
            return self._source.checksum
        return zlib.crc32(self.in_memory().bases.data, zlib.crc32(self.offsets.data))

    def take(self, numbers: Ints) -> "Reads":
        return self.cut(np.column_stack([numbers, numbers * 0, self.lengths[numbers]]))

    def cut(self, pieces: Ints) -> "Reads":
        """From a row for each piece: its read, and its start and end in that."""
        splices = np.zeros((len(pieces), 5), np.int64)
        splices[:, 0], splices[:, 1:4] = np.arange(len(pieces)), pieces
        return Reads(_core.SplicedReads(self.core, splices), self.paths, self.intake)


@dataclass(frozen=True)
class Spliced(Records):
    """Reads that are spelt from a few shared sequences, as corrected reads are."""

    parts: Sequences
    splices: Ints  # a table of the core's Splice

    @cached_property
    def offsets(self) -> Ints:  # type: ignore[override]
        return self.core.offsets()

    @property
    def core(self) -> _core.ReadSet:
        return _core.SplicedReads(self.parts.core, self.splices)


@dataclass(frozen=True)
class Genome(Sequences):
    """A reference or an assembly: records with distinct names, each linear or circular."""

    path: str
    names: list[str]
    circular: Flags
    has_qualities: bool = False
    ambiguous: Ints | None = None  # 256 * its place + its letter, for each code that became N
    headers: Sequence[bytes] = ()  # whole, if the records were read from a file
    case_changes: Ints | None = None  # the places where soft-masking starts and stops, in turn
    unstated: Flags | None = None  # for a reference with no --topology: whose header gives no shape

    @cached_property
    def as_given(self) -> Bases:
        """With ambiguity codes and soft-masking, for results that hand the user's sequence back."""
        letters = self.bases
        if self.ambiguous is not None and len(self.ambiguous):
            letters = letters.copy()
            letters[self.ambiguous >> 8] = self.ambiguous & 255
        # A file that is all in lower case masks nothing.
        if self.case_changes is not None and self.case_changes.any():
            sizes = np.diff(self.case_changes, prepend=0, append=len(letters))
            letters = letters | np.repeat(np.resize(np.array([0, 32], np.uint8), len(sizes)), sizes)
        return letters
