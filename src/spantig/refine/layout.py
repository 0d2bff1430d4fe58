"""From scaffolds of segments to the parts that are written, with what joins each to the next."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise, product, starmap
from typing import NamedTuple

from spantig.formats.records import Genome
from spantig.refine.arranging import Arranged, Arranger
from spantig.refine.evidence import Evidence, LinkEvidence
from spantig.refine.gaps import UNLOCALIZED, Gap, Gaps
from spantig.refine.merging import Part, merge_neighbours, return_overhangs
from spantig.refine.ordering import is_known_orientation, known_order, known_orientations
from spantig.refine.scaffolds import Scaffold
from spantig.refine.segments import Segment


class Join(NamedTuple):
    left: Part
    right: Part
    order_known: bool
    evidence: Evidence


class Unlocalized(NamedTuple):
    """A piece that belongs between two parts of a scaffold, or beyond its first or last."""

    parts: list[Part]
    left: Part | None
    right: Part | None
    unknown: str


@dataclass(frozen=True)
class Layout:
    """Scaffolds come first, the longest first, and then lone parts in the draft's order.

    `kept_in_doubt` is the share of the joined bases in pieces that were too many to be left out.
    """

    scaffolds: list[list[Part]]
    joins: list[Join] = field(default_factory=list)
    unlocalized: list[Unlocalized] = field(default_factory=list)
    kept_in_doubt: float = 0


@dataclass(frozen=True)
class _Row:
    """A scaffold's parts, and for each gap, whether the two beside it are known to be in order."""

    scaffold: Scaffold
    parts: list[Part]
    ordered: list[bool]
    in_doubt: dict[int, str]


def lay_out(
    draft: Genome,
    scaffolds: list[Scaffold],
    segments: list[Segment],
    evidence: LinkEvidence,
    gaps: Gaps | None,
    max_unlocalized: float,
) -> Layout:
    """With no `gaps` there is only the cross, and a piece in doubt stays where that has put it."""
    joined = [scaffold for scaffold in scaffolds if len(scaffold) > 1]
    if gaps:
        arranger = Arranger(gaps, joined)
        rows = [_by_links(draft, arranger.arrange(_forward(own)), segments, gaps) for own in joined]
    else:
        rows = [_by_crossovers(draft, _forward(own), segments) for own in joined]
    doubtful = sum(int(row.scaffold.lengths[list(row.in_doubt)].sum()) for row in rows)
    share = doubtful / max(1, sum(scaffold.length for scaffold in joined))
    is_too_much = share > max_unlocalized

    layout = Layout([], kept_in_doubt=share if is_too_much else 0)
    for row in rows:
        if is_too_much:
            _add_scaffold(layout, row, list(range(len(row.parts))), evidence)
        else:
            _leave_out(layout, row, evidence)
    placed = {number for scaffold in joined for number in scaffold.segments.tolist()}
    lone = (segment for number, segment in enumerate(segments) if number not in placed)
    layout.scaffolds.extend([Part(segment, segment.start, segment.end)] for segment in lone)
    layout.scaffolds.sort(key=_rank)
    return_overhangs(layout.scaffolds)
    return layout


def _rank(parts: list[Part]) -> int:
    length = sum(part.segment.end - part.segment.start for part in parts)
    return -length if len(parts) > 1 else parts[0].start


def _forward(scaffold: Scaffold) -> Scaffold:
    return scaffold.flipped(bool(scaffold.reverse[scaffold.lengths.argmax()]))


def _parts(scaffold: Scaffold, segments: list[Segment], oriented: list[bool]) -> list[Part]:
    chosen = [segments[number] for number in scaffold.segments.tolist()]
    return [
        Part(own, own.start, own.end, reverse, known)
        for own, reverse, known in zip(chosen, scaffold.reverse.tolist(), oriented, strict=True)
    ]


def _by_crossovers(draft: Genome, scaffold: Scaffold, segments: list[Segment]) -> _Row:
    parts = _parts(scaffold, segments, known_orientations(scaffold).tolist())
    merge_neighbours(parts, draft.bases)
    ordered = [bool(parts[at].merge) or known_order(scaffold, at) for at in range(1, len(parts))]
    return _Row(scaffold, parts, ordered, {})


def _by_links(draft: Genome, arranged: Arranged, segments: list[Segment], gaps: Gaps) -> _Row:
    scaffold, oriented, placed = arranged
    parts = _parts(scaffold, segments, oriented.tolist())
    nodes = [
        [node] if known else [node, node ^ 1]
        for node, known in zip(scaffold.nodes, oriented, strict=True)
    ]
    for part, sides in zip(parts[1:], pairwise(nodes), strict=True):
        part.gap = next(filter(None, starmap(gaps.size, product(*sides))), None)
    merge_neighbours(parts, draft.bases, gaps.inserts)
    in_doubt: dict[int, str] = {}
    for chain in _chains(parts, range(len(parts))):
        # An overlap settles two pieces only against each other.
        placed[chain] = placed[chain].any()
        is_oriented = oriented[chain].any() or (
            len(chain) > 1 and is_known_orientation(scaffold, chain[0], chain[-1] + 1)
        )
        if not (is_oriented and placed[chain[0]]) and len(chain) < len(parts):
            in_doubt |= dict.fromkeys(chain, "orientation" if placed[chain[0]] else "order")
    ordered = [
        bool(parts[at].merge or placed[at - 1 : at + 1].all()) for at in range(1, len(parts))
    ]
    return _Row(scaffold, parts, ordered, in_doubt)


def _chains(parts: list[Part], places: Iterable[int]) -> list[list[int]]:
    """Those of the places, in runs that overlaps hold together."""
    chains: list[list[int]] = []
    for at in places:
        if parts[at].merge:
            chains[-1].append(at)
        else:
            chains.append([at])
    return chains


def _leave_out(layout: Layout, row: _Row, evidence: LinkEvidence) -> None:
    parts = row.parts
    kept = [at for at in range(len(parts)) if at not in row.in_doubt]
    for left, right in pairwise([-1, *kept, len(parts)]):
        sides = parts[left] if left >= 0 else None, parts[right] if right < len(parts) else None
        for chain in _chains(parts, range(left + 1, right)):
            _add_scaffold(layout, row, chain, evidence)
            if kept:
                layout.unlocalized.append(
                    Unlocalized([parts[at] for at in chain], *sides, row.in_doubt[chain[0]])
                )
    if kept:
        _add_scaffold(layout, row, kept, evidence)


def _add_scaffold(layout: Layout, row: _Row, kept: list[int], evidence: LinkEvidence) -> None:
    scaffold, parts = row.scaffold, row.parts
    for left, right in pairwise(kept):
        if right > left + 1:
            parts[right].gap = _gap_for(parts[left + 1 : right + 1])
        pair = int(scaffold.segments[left]), int(scaffold.segments[right])
        found = evidence.between(pair, scaffold.before[left + 1], scaffold.after[right])
        is_ordered = right > left + 1 or row.ordered[left]
        layout.joins.append(Join(parts[left], parts[right], is_ordered, found))
    if len(kept) == 1:
        parts[kept[0]].reverse = False
    layout.scaffolds.append([parts[at] for at in kept])


def _gap_for(parts: list[Part]) -> Gap:
    """That leaves room for all but the last of them. A gap of unknown size adds nothing."""
    inside = sum(part.end - part.start for part in parts[:-1])
    gaps = [part.gap or Gap(0, 0, None, "") for part in parts if not part.merge]
    bounds = [gap.longest for gap in gaps if gap.longest is not None]
    return Gap(
        inside + sum(gap.length for gap in gaps),
        inside + sum(gap.shortest for gap in gaps),
        inside + sum(bounds) if len(bounds) == len(gaps) else None,
        UNLOCALIZED,
    )
