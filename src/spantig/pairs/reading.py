"""Reading libraries of pairs as they are, with their qualities."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from spantig.base.arrays import Ints
from spantig.base.errors import InputError
from spantig.formats.fastq import pair_batches
from spantig.formats.records import Reads, Sequences
from spantig.pairs.library import PairLibrary
from spantig.pairs.thresholds import MIN_READ_LENGTH


def batches_of(library: PairLibrary, no_quality: bytes) -> Iterator[tuple[bytes, bytes, Ints]]:
    """The bases, qualities and lengths of some thousands of reads, each followed by its mate."""
    if len({Path(file).resolve() for file in library.files}) < len(library.files):
        problem = "the file is given as its own mate. Give both mate files, or use --interleaved"
        raise InputError(library.first, problem)
    longest = 0
    for batch in pair_batches(library.first, library.second):
        reads = [record[1] for record in batch]
        qualities = [record[2] or no_quality * len(record[1]) for record in batch]
        lengths = np.fromiter(map(len, reads), np.int64, len(reads))
        longest = max(longest, int(lengths.max()))
        yield b"".join(reads), b"".join(qualities), lengths
    if longest < MIN_READ_LENGTH:
        problem = f"the longest read has {longest} bases. Give reads of {MIN_READ_LENGTH} or more"
        raise InputError(library.first, problem)


def read_mates(libraries: Sequence[PairLibrary]) -> Reads:
    """All libraries as one. Reads 2i and 2i + 1 are mates."""
    bases, qualities, lengths = bytearray(), bytearray(), [np.zeros(1, np.int64)]
    for library in libraries:
        for own_bases, own_qualities, own_lengths in batches_of(library, b"!"):
            bases += own_bases
            qualities += own_qualities
            lengths.append(own_lengths)
    scores = np.frombuffer(qualities, np.uint8)
    scores.clip(ord("!"), ord("~"), out=scores)
    scores -= ord("!")
    files = tuple(file for library in libraries for file in library.files)
    offsets = np.cumsum(np.concatenate(lengths))
    return Reads(Sequences(np.frombuffer(bases, np.uint8), offsets, qualities=scores), files)
