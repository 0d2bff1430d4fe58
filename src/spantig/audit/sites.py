"""From breakpoints to the stretches that are wrong."""

from dataclasses import dataclass

import numpy as np

from spantig.audit.breakpoints import Breakpoint
from spantig.audit.copies import Stretch, merge
from spantig.audit.draft import Draft
from spantig.audit.findings import Severity, Site, severity_if
from spantig.audit.thresholds import MIN_OWN_DEPTH, MIN_SEGMENT, SITE_MARGIN


@dataclass(frozen=True)
class Broken:
    """A site, and the breakpoints in it."""

    site: Site
    points: tuple[Breakpoint, ...]

    @property
    def severity(self) -> Severity:
        return severity_if(any(point.severity == "fault" for point in self.points))

    @property
    def reads(self) -> frozenset[int]:
        return frozenset().union(*(point.reads for point in self.points))

    @property
    def agreeing(self) -> int:
        return max(point.agreeing for point in self.points)

    @property
    def repeat(self) -> int:
        return max(point.repeat for point in self.points)


def find_sites(draft: Draft, points: list[Breakpoint]) -> list[Broken]:
    """Breakpoints that lie together, or at the two ends of a stretch that has no reads."""
    stretches = [_around(draft, point) for point in points]
    groups = merge(stretches, draft.contigs, MIN_SEGMENT)
    firsts = {whole.contig: n for n, (whole, _) in reversed(list(enumerate(groups)))}
    for number, (whole, members) in enumerate(groups):
        is_last = number + 1 == len(groups) or groups[number + 1][0].contig != whole.contig
        own = draft.coverages[whole.contig]
        following, others = groups[firsts[whole.contig] if is_last else number + 1]
        between = Stretch(whole.contig, whole.end, following.start + own.length * is_last)
        faces = any(points[n].side.facing > 0 for n in members)
        faces &= any(points[n].side.facing < 0 for n in others)
        if (own.circular or not is_last) and faces and not _has_own_reads(draft, between):
            stretches.append(between._replace(start=whole.start))
    return [
        _broken(draft, whole, [points[n] for n in members if n < len(points)])
        for whole, members in merge(stretches, draft.contigs, MIN_SEGMENT)
    ]


def _around(draft: Draft, point: Breakpoint) -> Stretch:
    (contig, facing, position), own = point.side, draft.coverages[point.side.contig]
    start, end = sorted([position - facing * point.repeat, position])
    start, end = start - SITE_MARGIN, end + SITE_MARGIN
    if own.circular:
        return Stretch(contig, start % own.length, start % own.length + end - start)
    return Stretch(contig, max(0, start), min(own.length, end))


def _has_own_reads(draft: Draft, stretch: Stretch) -> bool:
    own = draft.coverages[stretch.contig]
    places = np.linspace(stretch.start, stretch.end, 11).astype(int).tolist()
    depths = [(~own.tied[own.holding(at, at + 1)]).sum() for at in places]
    return bool(np.mean(depths) >= MIN_OWN_DEPTH * min(own.depth, draft.depth))


def _broken(draft: Draft, whole: Stretch, points: list[Breakpoint]) -> Broken:
    size = draft.coverages[whole.contig].length
    inside = [((point.side.position - whole.start) % size, point.side.facing) for point in points]
    before = min((at for at, facing in inside if facing > 0), default=SITE_MARGIN)
    after = min((whole.length - at for at, facing in inside if facing < 0), default=SITE_MARGIN)
    return Broken(Site(*whole, before, after), tuple(points))
