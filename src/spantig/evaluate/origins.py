"""Contigs that run across the two ends of a record, which most references do not call a circle."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spantig.align.segments import CONTIG, DIAGONAL, DIRECTION, RECORD, in_contig
from spantig.base.arrays import Ints
from spantig.base.dna import canonical
from spantig.base.wording import counted
from spantig.evaluate.anchors import find_anchors
from spantig.evaluate.gaps import gap_between
from spantig.evaluate.thresholds import MAX_INDEL_SHIFT, MAX_ORIGIN_SHARE, MIN_CROSSING_SHARE
from spantig.formats.records import Genome


class Crossing(NamedTuple):
    record: int
    contig: int
    closes: bool  # whether the record is therefore taken for a circle


def rotations(reference: Genome, assembly: Genome) -> list[Crossing]:
    """Contigs that are a record from another start, which may be too near for an alignment."""
    if reference.unstated is None:
        return []
    records = np.flatnonzero(reference.unstated & np.isin(reference.lengths, assembly.lengths))
    for circular in (False, True):
        alike = np.flatnonzero(np.isin(assembly.lengths, reference.lengths[records])).tolist()
        contigs = {canonical(assembly[n], circular=circular): n for n in alike}
        found = {
            n: contigs.get(canonical(reference[n], circular=circular)) for n in records.tolist()
        }
        records = records[np.array([contig is None for contig in found.values()], bool)]
    return [Crossing(n, contig, True) for n, contig in found.items() if contig is not None]


def crossings(reference: Genome, assembly: Genome, segments: Ints) -> list[Crossing]:
    """At most one for each linear record, and none if an option has given the topology."""
    if reference.unstated is None or reference.circular.all():
        return []
    anchors = find_anchors(segments)
    anchors = anchors[np.lexsort((in_contig(anchors)[0], anchors[:, CONTIG]))]
    shift, length = np.diff(anchors[:, DIAGONAL]), reference.lengths[anchors[1:, RECORD]]
    rows = np.flatnonzero(
        ~np.diff(anchors[:, [RECORD, CONTIG, DIRECTION]], axis=0).any(axis=1)
        & ~reference.circular[anchors[1:, RECORD]]
        & (shift >= MIN_CROSSING_SHARE * length)
    )
    if not len(rows):
        return []
    one, other, extra = anchors[rows], anchors[rows + 1], (shift - length)[rows]
    skipped = in_contig(other)[0] - in_contig(one)[1] - extra
    slack = np.minimum(MAX_INDEL_SHIFT, MAX_ORIGIN_SHARE * length[rows])
    closes = (np.minimum(np.abs(extra), np.abs(skipped)) <= slack) & reference.unstated[
        one[:, RECORD]
    ]
    # Scaffolders join whole contigs, and so the two telomeres of a chromosome too.
    closes &= gap_between(assembly, one, other) == 0
    found = map(Crossing, one[:, RECORD].tolist(), one[:, CONTIG].tolist(), closes.tolist())
    return list({own.record: own for own in sorted(found, key=lambda own: own.closes)}.values())


def closed(reference: Genome, found: list[Crossing]) -> Genome:
    circular = reference.circular.copy()
    circular[[own.record for own in found if own.closes]] = True
    return replace(reference, circular=circular)


def in_words(reference: Genome, found: list[Crossing]) -> Iterator[str]:
    """The same for any assembly, so that a report on many says it once."""
    for closes in (True, False):
        if not (own := sorted(one for one in found if one.closes == closes)):
            continue
        record = reference.names[own[0].record]
        others = f" The same goes for {counted(len(own) - 1, 'other record')}." * (len(own) > 1)
        if closes:
            yield (
                f"A contig runs across the ends of {record}, which is therefore "
                f"taken for a circle.{others} If it is linear, that join is false: give "
                "--topology linear. To confirm, give --topology circular."
            )
        else:
            yield (
                f"A contig joins the end of {record} to its start, which counts "
                f"as a relocation.{others} If it is a circle, give --topology circular, or put "
                "circular=true in its header."
            )
