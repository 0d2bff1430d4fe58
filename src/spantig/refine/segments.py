"""The pieces into which cuts divide the draft."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spantig.base.arrays import Bytes, Ints
from spantig.formats.records import Genome
from spantig.refine.read_breaks import GAP, Cut
from spantig.refine.scaffolds import Scaffold
from spantig.refine.splitting import borders_of


@dataclass(frozen=True)
class Segment:
    """Places count the draft's bases. `joints` has the calls at its first and last marker.

    Outside `firm`, its ends are flexible: the misjoin that was cut may lie anywhere in them.
    """

    contig: int
    start: int
    end: int
    firm: tuple[int, int]
    markers: Ints
    joints: Bytes

    def label(self, draft: Genome) -> str:
        offset, name = draft.offsets[self.contig], draft.names[self.contig]
        whole = self.end - self.start == draft.offsets[self.contig + 1] - offset
        return name if whole else f"{name}:{self.start - offset}-{self.end - offset}"


def cut_segments(draft: Genome, cuts: list[Cut], places: Ints, calls: Bytes) -> list[Segment]:
    """In the draft's order. A gap of N that was cut belongs to neither side."""
    borders, cut_at = borders_of(draft.offsets, cuts), {cut.place: cut for cut in cuts}
    contigs = draft.locate(borders[:-1])[0].tolist()
    bounds = pairwise(np.searchsorted(places, borders).tolist())
    segments = []
    for contig, (start, end), (first, after) in zip(
        contigs, pairwise(borders.tolist()), bounds, strict=True
    ):
        left, right = cut_at.get(start), cut_at.get(end)
        firm = left.end if left else start, right.start if right else end
        start = left.end if left and left.evidence == GAP else start
        joints = (
            calls[[first, after - 1]] if first < after else np.zeros((2, calls.shape[1]), np.uint8)
        )
        segments.append(Segment(contig, start, end, firm, places[first:after], joints))
    return segments


def placeable(draft: Genome, segments: list[Segment]) -> list[Scaffold]:
    """A scaffold for each segment that has genotypes, unless its contig is a finished circle."""
    return [
        Scaffold.of(number, segment.end - segment.start, segment.joints)
        for number, segment in enumerate(segments)
        if segment.joints.any() and not draft.circular[segment.contig]
    ]
