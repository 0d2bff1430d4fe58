"""Short reads, mapped to every place that they fit."""

import logging
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Floats, Ints
from spantig.check.mapping import Alignments, Mapping
from spantig.formats.records import Records, Sequences
from spantig.polish.thresholds import TIE_MARGIN

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class MappedPairs:
    mapping: Mapping
    edits: Ints  # of each read at its best place, or -1 if it has none

    @property
    def depths(self) -> Floats:
        """Of each contig. A read is shared out among its places."""
        own, contigs = self.mapping.alignments, self.mapping.contigs
        shares = (own.end - own.start) / np.bincount(own.read)[own.read]
        depths: Floats = np.bincount(own.contig, shares, len(contigs)) / contigs.lengths
        return depths


def map_pairs(
    contigs: Sequences, circular: Flags, mates: Records, threads: int, margin: int = TIE_MARGIN
) -> MappedPairs:
    logger.info("Mapping short reads, or pieces of long ones")
    reach = contigs.lengths + mates.lengths.max() * circular
    text = _core.BothStrands(contigs.bases, contigs.offsets, circular, reach)
    rows, edits = text.map_pairs(mates.core, margin, threads)
    return MappedPairs(Mapping(contigs, circular, mates, Alignments(*rows.T)), edits)
