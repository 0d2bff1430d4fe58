"""What later steps need of the tile graph, which is too large to keep."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.consensus.drafting import Drafted
from spantig.formats.records import Sequences
from spantig.phasing.correction import Phasing
from spantig.tiles.settings import Settings
from spantig.tiles.unitigs import UnitigGraph, paths_of_reads


class Visit(NamedTuple):
    """Bases [start, end) of a sequence lie on a unitig. Those of one route follow each other."""

    route: int
    sequence: int
    unitig: int
    start: int
    end: int
    is_whole: int


@dataclass(frozen=True)
class RepeatGraph:
    """Unitigs in which all copies of a repeat are one, and the paths of reads over them."""

    settings: Settings
    graph: UnitigGraph
    unitigs: list[bytes]  # the even ones
    paths: list[list[int]]
    phasing: Phasing
    read_lengths: Ints

    @classmethod
    def of(cls, drafted: Drafted, phasing: Phasing) -> "RepeatGraph":
        unitigs, paths = drafted.draft.sequences(), paths_of_reads(drafted.draft)
        return cls(drafted.settings, drafted.graph, unitigs, paths, phasing, drafted.reads.lengths)

    def visits(self, texts: list[bytes], threads: int) -> list[Visit]:
        tiling = self.settings.new_tiling()
        # Consensus can leave a unitig with no bases, and it must keep its number.
        unitigs = Sequences.of([unitig or b"N" for unitig in self.unitigs])
        tiling.add_apart(unitigs.bases, unitigs.offsets, np.zeros(len(unitigs), bool))
        links = [(a, b, reads) for a, own in self.graph.leaving.items() for b, reads in own.items()]
        tiling.link(np.array(links, np.int64).reshape(-1, 3))
        reads = Sequences.of(texts).core
        tiling.thread(reads, self.settings.for_raw, threads)
        return [Visit(*row) for row in _core.Draft(tiling, reads).describe()[:, :6].tolist()]
