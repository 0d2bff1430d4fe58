"""What the scaffolds say of the cuts that made their segments."""

from collections.abc import Iterator

from spantig.refine.linkage import recombinants
from spantig.refine.ordering import known_orientations
from spantig.refine.scaffolds import Scaffold, differing
from spantig.refine.segments import Segment
from spantig.refine.thresholds import MIN_SAVED_RECOMBINANTS


def rejoined_cuts(scaffolds: list[Scaffold], segments: list[Segment]) -> set[int]:
    """The places of cuts whose two sides came together again as they were."""
    places = set()
    for scaffold in (candidate for candidate in scaffolds if len(candidate) > 1):
        oriented = known_orientations(scaffold)
        for gap in range(1, len(scaffold)):
            left, right = scaffold.segments[gap - 1 : gap + 1].tolist()
            flipped = scaffold.reverse[gap - 1 : gap + 1] != (left > right)
            adjacent = abs(left - right) == 1 and segments[left].contig == segments[right].contig
            if adjacent and not (flipped & oriented[gap - 1 : gap + 1]).any():
                places.add(segments[min(left, right)].end)
    return places


def supported_cuts(scaffolds: list[Scaffold], segments: list[Segment]) -> set[int]:
    """The places of cuts at which a side has a far better neighbour in another contig."""
    places = set()
    for one, is_last, other, crossovers in _joined_ends(scaffolds):
        left = one if is_last else one - 1
        if not 0 <= left < len(segments) - 1:
            continue
        before, after = segments[left : left + 2]
        across, _ = recombinants(before.joints[1], after.joints[0])
        if (
            before.contig == after.contig != segments[other].contig
            and across >= crossovers + MIN_SAVED_RECOMBINANTS
        ):
            places.add(before.end)
    return places


def _joined_ends(scaffolds: list[Scaffold]) -> Iterator[tuple[int, bool, int, int]]:
    """A segment, whether it is its last end in the draft, its neighbour there, and the crossovers.

    A scaffold's first or last segment counts only if it is known which of its ends is joined.
    """
    for scaffold in (candidate for candidate in scaffolds if len(candidate) > 1):
        sure, numbers = known_orientations(scaffold), scaffold.segments.tolist()
        sure[1:-1] = True
        for gap in range(1, len(scaffold)):
            crossovers = int(differing(scaffold.before[gap], scaffold.after[gap]))
            for at, other in ((gap - 1, gap), (gap, gap - 1)):
                if sure[at]:
                    yield (
                        numbers[at],
                        scaffold.reverse[at] != (at < gap),
                        numbers[other],
                        crossovers,
                    )
