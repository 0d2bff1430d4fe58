"""Setting aside what is no piece of the genome, before it reaches the graph."""

from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.formats.records import Reads, Sequences
from spantig.sample.adapters import find_adapters

_GENOMIC, _JUNK, _FOLDED_BACK = range(3)


@dataclass(frozen=True)
class Screened:
    reads: Reads
    source: Ints  # the given read of which each is a piece
    folded: Flags  # for each one's start and end, whether the read folded back there
    set_aside: Reads  # junk, and the shorter arm of each read that folds back
    given_bases: int
    with_adapters: int  # given reads
    junk: int
    fold_backs: Ints  # which given reads


def screen_reads(reads: Reads, threads: int) -> Screened:
    return screened_as(reads, find_pieces(reads, threads))


def find_pieces(reads: Reads, threads: int) -> Ints:
    """A table of the core's ReadPiece."""
    adapters = Sequences.of(find_adapters(reads))
    return _core.screen_reads(reads.core, adapters.bases, adapters.offsets, threads)


def screened_as(reads: Reads, pieces: Ints) -> Screened:
    read, start, end, kind = pieces[:, :4].T
    untrimmed = np.bincount(read, end - start, len(reads)) == reads.lengths
    genomic = kind == _GENOMIC
    return Screened(
        reads=reads if untrimmed.all() and genomic.all() else reads.cut(pieces[genomic, :3]),
        source=read[genomic],
        folded=pieces[genomic, 4:] == 1,
        set_aside=reads.cut(pieces[~genomic, :3]),
        given_bases=reads.total_length,
        with_adapters=int((~untrimmed).sum()),
        junk=len(np.unique(read[kind == _JUNK])),
        fold_backs=np.unique(read[kind == _FOLDED_BACK]),
    )
