"""The reads at a finding, for its picture."""

from typing import NamedTuple

import numpy as np

from spantig.audit.draft import Draft
from spantig.audit.findings import Finding
from spantig.audit.thresholds import MAX_PICTURED_READS
from spantig.base.arrays import Ints
from spantig.check.thresholds import MIN_ALIGNMENT

_MIN_FLANK = 1500
_DEPTHS = 120


class Piece(NamedTuple):
    start: int
    end: int
    leaves: tuple[bool, bool]  # whether the read goes on elsewhere, at each end


class PiledRead(NamedTuple):
    pieces: tuple[Piece, ...]
    indels: tuple[int, ...]  # their positions
    contradicts: bool
    is_tied: bool


class Pileup(NamedTuple):
    start: int  # on a circle, these may lie beyond either end
    end: int
    length: int  # of the contig
    depths: tuple[int, ...]
    reads: tuple[PiledRead, ...]
    left_out: int


def pileup_at(draft: Draft, finding: Finding) -> Pileup:
    number = draft.numbers[finding.contig]
    own, indels = draft.coverages[number], draft.mapping.indels
    flank = max(_MIN_FLANK, (finding.end - finding.start) // 3)
    start, end = finding.start - flank, finding.end + flank
    if finding.kind in ("doubled", "spare", "missing"):
        start, end = 0, own.length
    elif not own.circular:
        start, end = max(0, start), min(own.length, end)
    rows, starts, ends = own.touching(start, end)
    reads = np.unique(own.read[rows])
    # An even sample, in which the reads that show the finding have at least a quarter of the rows.
    against = np.isin(reads, list(finding.reads))
    wanted = round(MAX_PICTURED_READS * max(0.25, against.mean() if len(reads) else 0))
    shown = _evenly(reads[against], wanted)
    shown = np.append(shown, _evenly(reads[~against], MAX_PICTURED_READS - len(shown)))
    piled = []
    for read in shown.tolist():
        theirs = np.flatnonzero(own.read[rows] == read).tolist()
        leaves = (own.clipped[rows[theirs]] >= MIN_ALIGNMENT).tolist()
        pieces = (
            Piece(int(starts[n]), int(ends[n]), (a, b))
            for n, (a, b) in zip(theirs, leaves, strict=True)
        )
        inside = indels.where(np.arange(*np.searchsorted(indels.read, [read, read + 1])))
        places = (
            (inside.start + inside.end)[inside.contig == number] // 2 - start
        ) % own.length + start
        is_tied = bool(own.tied[rows[theirs]].all())
        piled.append(
            PiledRead(
                tuple(pieces), tuple(places[places < end].tolist()), read in finding.reads, is_tied
            )
        )
    piled.sort(key=lambda read: (not read.contradicts, read.is_tied, read.pieces))
    depths = own.depth_at(np.linspace(start, end - 1, _DEPTHS)).tolist()
    return Pileup(start, end, own.length, tuple(depths), tuple(piled), len(reads) - len(piled))


def _evenly(reads: Ints, count: int) -> Ints:
    return reads[np.linspace(0, len(reads), min(len(reads), count), False, dtype=int)]
