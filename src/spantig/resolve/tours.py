"""From multiplicities to walks. No pair reaches over a joint, so all the Eulerian tours tie."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from spantig.base.arrays import Ints
from spantig.formats.contig_graph import END, Walk, canonical_walk
from spantig.resolve.evidence import Evidence
from spantig.resolve.pathlets import Pathlet, is_terminal
from spantig.resolve.thresholds import MIN_PLASMID_LENGTH, STEPS_PER_TOUR


class Tours(NamedTuple):
    """Each set of sorted walks, and whether it adds a circle that nothing calls for."""

    walk_sets: dict[tuple[Walk, ...], bool]
    complete: bool


def find_tours(
    evidence: Evidence, pathlets: Sequence[Pathlet], copies: Ints, max_tours: int
) -> Tours:
    """All tours that use each pathlet `copies` times, with no circle that a walk could take in."""
    used = [pathlets[number] for number in copies.nonzero()[0].tolist()]
    leaving = defaultdict(list)
    for number, pathlet in enumerate(used):
        for strand in sorted(set(pathlet.both_strands())):
            leaving[strand.first].append((number, strand))
    starts = [
        step for joint in sorted(leaving) if is_terminal(evidence, joint) for step in leaving[joint]
    ]

    walk_sets: dict[tuple[Walk, ...], bool] = {}
    # The copies that are left, the finished walks, the open walk, and the joint at its end.
    waiting: list[tuple[list[int], tuple[Walk, ...], Walk, Walk]]
    waiting = [(copies[copies > 0].tolist(), (), (), ())]
    for _ in range(STEPS_PER_TOUR * max_tours):
        if not waiting or len(walk_sets) > max_tours:
            break
        left, walks, walk, joint = waiting.pop()
        if walk and is_terminal(evidence, joint):
            walks, walk = (*walks, canonical_walk(tuple(node for node in walk if node != END))), ()
        # Some walk has to start with each such pathlet, so there is no choice in which comes next.
        choices = [step for step in (leaving[joint] if walk else starts) if left[step[0]]]
        for number, strand in reversed(choices if walk else choices[:1]):
            rest = [*left[:number], left[number] - 1, *left[number + 1 :]]
            waiting.append(
                (rest, walks, (*walk, *strand.added) if walk else strand.walk, strand.last)
            )
        if walk or choices:
            continue
        circles = [(pathlet, count) for pathlet, count in zip(used, left, strict=True) if count]
        if not circles:
            walk_sets[tuple(sorted(walks))] = False
            continue
        visited = {
            canonical_walk(joint)
            for pathlet, count, total in zip(used, left, copies[copies > 0], strict=True)
            if count < total
            for joint in (pathlet.first, pathlet.last)
        }
        apart = not any(canonical_walk(pathlet.first) in visited for pathlet, _ in circles)
        plasmid = _is_plasmid(evidence, circles, walks)
        if apart or plasmid:
            whole = sorted([*walks, *(canonical_walk(pathlet.added) for pathlet, _ in circles)])
            walk_sets[tuple(whole)] = not plasmid
    return Tours(walk_sets, not waiting)


def _is_plasmid(
    evidence: Evidence, circles: list[tuple[Pathlet, int]], walks: tuple[Walk, ...]
) -> bool:
    """A long circle that is deeper than the walks is as likely to stand alone as to be in them."""
    deep = {node // 2 for pathlet, count in circles if count > 1 for node in pathlet.added}
    deep = {segment for segment in deep if evidence.graph.lengths[segment] >= MIN_PLASMID_LENGTH}
    return bool(deep) and bool(deep - {node // 2 for walk in walks for node in walk})
