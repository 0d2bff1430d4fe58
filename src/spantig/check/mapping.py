"""Reads, mapped to contigs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.check.thresholds import MIN_ALIGNMENT, MIN_DENSE_EDITS, MIN_MAPPED_INDEL
from spantig.formats.records import Records, Sequences
from spantig.tiles.settings import Settings


@dataclass(frozen=True)
class _ByRead:
    """A table whose fields are its columns."""

    read: Ints

    def where(self, chosen: Flags | Ints) -> Self:
        return type(self)(*(getattr(self, column.name)[chosen] for column in fields(self)))

    def followed_by(self, *others: Self) -> Self:
        tables, names = (self, *others), (column.name for column in fields(self))
        return type(self)(*(np.concatenate([getattr(own, n) for own in tables]) for n in names))

    def in_order_of_reads(self) -> Self:
        return self.where(np.argsort(self.read, kind="stable"))


@dataclass(frozen=True)
class Alignments(_ByRead):
    """The columns of the core's ReadAlignment, in the order of the reads and along each."""

    read_start: Ints
    read_end: Ints
    contig: Ints
    start: Ints
    end: Ints
    reverse: Ints
    tied: Ints


@dataclass(frozen=True)
class Indels(_ByRead):
    """The columns of the core's Indel: those that an alignment runs through."""

    contig: Ints
    start: Ints
    end: Ints
    size: Ints


@dataclass(frozen=True)
class Mapping:
    contigs: Sequences
    circular: Flags
    reads: Records
    alignments: Alignments
    indels: Indels = field(default_factory=lambda: Indels(*np.zeros((5, 0), np.int64)))

    @cached_property
    def mapped(self) -> Ints:
        """The bases of each read that map."""
        own = self.alignments
        bases = np.bincount(own.read, own.read_end - own.read_start, len(self.reads))
        return np.minimum(bases.astype(np.int64), self.reads.lengths)

    def without(self, reads: Flags) -> "Mapping":
        kept = self.alignments.where(~reads[self.alignments.read])
        return replace(self, alignments=kept, indels=self.indels.where(~reads[self.indels.read]))


def map_reads(
    contigs: Sequence[bytes],
    circular: Sequence[bool],
    reads: Records,
    settings: Settings,
    threads: int,
) -> Mapping:
    packed, shapes = Sequences.of(contigs), np.array(circular, bool)
    tile, k, spacing, overlap = settings.tile_sizes
    rows, indels = _core.map_reads(
        packed.bases,
        packed.offsets,
        shapes,
        reads.core,
        (tile, k, spacing, min(overlap, MIN_ALIGNMENT)),
        settings.for_raw,
        _indel_limits(settings),
        threads,
    )
    return Mapping(packed, shapes, reads, Alignments(*rows.T), Indels(*indels.T))


def _indel_limits(settings: Settings) -> tuple[int, int]:
    """The core's struct: what the reads' own errors seldom add up to."""
    in_tile = settings.tile * settings.error_rate
    return round(MIN_MAPPED_INDEL + in_tile), round(MIN_DENSE_EDITS + 4 * in_tile)
