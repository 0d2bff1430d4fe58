"""Pairs of reads with their qualities, and the plain FASTQ that every tool can read."""

import logging
from collections.abc import Iterator
from itertools import chain, islice, zip_longest
from operator import itemgetter
from pathlib import Path

from spantig.base.errors import InputError
from spantig.base.wording import counted
from spantig.formats.glance import Read, are_mates, name_of
from spantig.formats.read_files import lanes_of
from spantig.formats.sequences import stream_records
from spantig.formats.streams import text_chunks
from spantig.options.checks import StrPath

logger = logging.getLogger(__name__)

NO_QUALITY = b"I"  # Q40, which no tool filters or trims
_PAIRS_IN_BATCH = 8192

Record = tuple[bytes, bytes, bytes]  # a Read without the cost of naming its fields


def as_fastq(name: bytes, bases: bytes, qualities: bytes) -> bytes:
    return b"@%b\n%b\n+\n%b\n" % (name, bases, qualities or NO_QUALITY * len(bases))


def read_pairs(first: StrPath, second: StrPath | None) -> Iterator[tuple[Read, Read]]:
    """Mates from two files, or with no second file, from one that is interleaved."""
    for batch in pair_batches(first, second):
        reads = map(Read._make, batch)
        yield from zip(reads, reads, strict=True)


def pair_batches(first: StrPath, second: StrPath | None) -> Iterator[list[Record]]:
    """The same, some thousands at a time, with each read followed by its mate."""
    for lane in with_reads(lanes_of(first, second)):
        yield from _lane_batches(*lane)


def with_reads(lanes: list[list[str]]) -> list[list[str]]:
    """Those that are not empty, or else the first, whose reading then says so."""
    kept = [lane for lane in lanes if not all(map(_is_empty, lane))] or lanes[:1]
    if skipped := sum(map(len, lanes)) - sum(map(len, kept)):
        logger.warning("Skipped empty files: %d.", skipped)
    return kept


def _is_empty(file: str) -> bool:
    """A pipe cannot be read twice."""
    return Path(file).is_file() and not any(chunk.strip() for chunk in text_chunks(file))


def _lane_batches(first: str, second: str | None = None) -> Iterator[list[Record]]:
    reads = stream_records(first)
    mates = reads if second is None else stream_records(second)
    records = chain.from_iterable(zip_longest(reads, mates))
    done = 0
    while batch := list(islice(records, 2 * _PAIRS_IN_BATCH)):
        if batch[-1] is None or batch[-2] is None or not _plainly_mates(batch):
            for at in range(0, len(batch), 2):
                _check_pair(first, second, done + at // 2 + 1, *batch[at : at + 2])
        done += len(batch) // 2
        yield batch


def _plainly_mates(batch: list[Record]) -> bool:
    """Whether the headers differ only in the usual marks, which spares a look at each."""
    ones, others = (b"\n".join([*map(itemgetter(0), batch[at::2]), b""]) for at in (0, 1))
    return ones == others or ones.replace(b"/1\n", b"/2\n").replace(b" 1:", b" 2:") == others


def _check_pair(
    first: StrPath, second: StrPath | None, number: int, read: Record | None, mate: Record | None
) -> None:
    if read is None or mate is None:
        if second is None:
            problem = "the last read has no mate. Give a whole interleaved file, or both mate files"
            raise InputError(first, problem)
        short, long = (first, second) if read is None else (second, first)
        problem = f"the file ends after {counted(number - 1, 'read')}, and {long} has more"
        raise InputError(short, f"{problem}. Give mate files of equal length")
    if not are_mates(read[0], mate[0]):
        names = " and ".join(repr(name_of(r[0]).decode("latin-1")) for r in (read, mate))
        problem = f"pair {number:,} is made of {names}, which are not mates"
        raise InputError(second or first, f"{problem}. Give mates in the same order")
