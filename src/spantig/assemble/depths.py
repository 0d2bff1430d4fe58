"""The depth of all reads along the longest contigs, as they are written."""

from collections.abc import Mapping as ByName
from collections.abc import Sequence

import numpy as np

from spantig.assemble.accuracy import Move
from spantig.assemble.closing import map_to
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Assembly
from spantig.base.arrays import Floats
from spantig.check.coverage import coverage_of
from spantig.check.depth_windows import depth_in_windows
from spantig.check.mapping import Mapping
from spantig.formats.records import Reads
from spantig.tiles.settings import Settings

_MAX_CONTIGS = 50


def depths_of(
    contigs: Sequence[Contig], mapping: Mapping, moves: ByName[str, Move]
) -> dict[str, Floats]:
    """`moves` say what became of the contigs after the reads were mapped."""
    coverages = coverage_of(mapping, np.zeros((len(mapping.reads), 2), bool))
    longest = sorted(zip(contigs, coverages, strict=True), key=lambda own: -own[1].length)
    depths = {}
    for contig, coverage in longest[:_MAX_CONTIGS]:
        offset, reverse = moves[contig.name].turn if moves else (0, False)
        start = offset if reverse else -offset
        depths[contig.name] = depth_in_windows(coverage, start, reverse=reverse)
    return depths


def depths_of_exact(assembly: Assembly, reads: Reads, threads: int) -> dict[str, Floats]:
    """Exact reads are assembled without being mapped."""
    mapping = map_to(assembly, reads, Settings.for_reads(reads, 0), threads)
    return depths_of(assembly.contigs, mapping, {})
