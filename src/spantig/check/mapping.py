"""Reads, mapped to contigs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.check.thresholds import MIN_ALIGNMENT, MIN_DENSE_EDITS, MIN_MAPPED_INDEL
from spantig.formats.sequences import Sequences
from spantig.tiles.settings import Settings


@dataclass(frozen=True)
class Alignments:
    """The columns of the core's ReadAlignment, in the order of the reads and along each."""

    read: Ints
    read_start: Ints
    read_end: Ints
    contig: Ints
    start: Ints
    end: Ints
    reverse: Ints
    tied: Ints

    def where(self, chosen: Flags | Ints) -> "Alignments":
        return Alignments(*(getattr(self, column.name)[chosen] for column in fields(self)))


@dataclass(frozen=True)
class Indels:
    """The columns of the core's Indel: those that an alignment runs through."""

    read: Ints
    contig: Ints
    start: Ints
    end: Ints
    size: Ints

    def where(self, chosen: Flags | Ints) -> "Indels":
        return Indels(*(getattr(self, column.name)[chosen] for column in fields(self)))


@dataclass(frozen=True)
class Mapping:
    contigs: Sequences
    circular: Flags
    reads: Sequences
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
    reads: Sequences,
    settings: Settings,
    threads: int,
) -> Mapping:
    packed, shapes = Sequences.of(contigs), np.array(circular, bool)
    tile, k, spacing, overlap = settings.tile_sizes
    rows, indels = _core.map_reads(
        packed.bases,
        packed.offsets,
        shapes,
        reads.bases,
        reads.offsets,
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
