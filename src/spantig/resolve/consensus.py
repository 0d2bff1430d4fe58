"""What all of a tangle's tied answers share, and how much of the best one is safe to give."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise, takewhile

from spantig.formats.contig_graph import END, Walk, canonical_walk, mirrored
from spantig.resolve.evidence import Evidence
from spantig.resolve.pathlets import Pathlet, is_terminal
from spantig.resolve.piper import Solution
from spantig.resolve.thresholds import (
    LONG_SEGMENT,
    MIN_KEPT_COPIES,
    MIN_KEPT_READS,
    MIN_SAFE_POSTERIOR,
)


@dataclass
class Pieces:
    """Walks for the assembly and for the consensus, and the links between the latter's."""

    best: list[Walk] = field(default_factory=list)
    shared: list[Walk] = field(default_factory=list)
    uncertain: list[Walk] = field(default_factory=list)  # some tied answers do without them
    fillers: list[Walk] = field(default_factory=list)  # the graph needs them to spell those answers
    links: set[tuple[int, int]] = field(default_factory=set)


def pieces_of(evidence: Evidence, solution: Solution) -> Pieces:
    tangle = solution.tangle
    if not solution.answers:
        segments: list[Walk] = [(2 * segment,) for segment in tangle.segments]
        return Pieces(segments, segments, links=set(tangle.links))
    tied = [answer.walks for answer in solution.tied]
    others = [] if solution.complete else [_nodes(pathlet.walk) for pathlet in solution.possible]
    is_shared = _occurs_in(tied if solution.complete else [list(_certain(evidence, solution))])
    cuts = {walk: _cut(walk, is_shared) for walk in tied[0]}
    kept = {canonical_walk(piece) for parts in cuts.values() for piece in parts}

    pieces = Pieces(_safe_walks(evidence, solution))
    unsafe = [piece for walk in tied[0] if walk not in pieces.best for piece in cuts[walk]]
    pieces.best += sorted(set(map(canonical_walk, unsafe)))
    walks = {walk for answer in tied for walk in answer}
    covered = {node // 2 for piece in kept for node in piece}
    kept |= {
        (node & ~1,) for walk in (*walks, *others) for node in walk if node // 2 not in covered
    }
    pieces.fillers = sorted(
        {(n & ~1,) for n in _uncovered_nodes(evidence, walks - cuts.keys(), kept)}
    )
    for piece in sorted(kept):
        (pieces.shared if is_shared(piece) else pieces.uncertain).append(piece)
    if solution.state == "tied":
        pieces.links = {link for walk in (*walks, *others) for link in pairwise(walk)}

    # A segment that no answer has, and that is too deep or long for an error, is not thrown away.
    covered, depths = {node // 2 for piece in kept for node in piece}, evidence.depths
    for segment in tangle.segments:
        deep = depths.low[segment] >= max(
            MIN_KEPT_COPIES, MIN_KEPT_READS / depths.unit_reads[segment]
        )
        if segment not in covered and (deep or evidence.graph.lengths[segment] >= LONG_SEGMENT):
            pieces.best.append((2 * segment,))
            pieces.uncertain.append((2 * segment,))
    return pieces


def _nodes(walk: Walk) -> Walk:
    return tuple(node for node in walk if node != END)


def _occurs_in(answers: Iterable[Iterable[Walk]]) -> Callable[[Walk], bool]:
    """A test of whether a walk is part of some walk of every answer."""

    def spell(walk: Walk) -> str:
        return f",{','.join(map(str, walk))},"

    texts = [" ".join(spell(w) + " " + spell(mirrored(w)) for w in walks) for walks in answers]

    def occurs(walk: Walk) -> bool:
        spelling = spell(walk)
        return all(spelling in text for text in texts)

    return occurs


def _cut(walk: Walk, is_shared: Callable[[Walk], bool]) -> list[Walk]:
    """Into shared pieces that do not overlap. A repeat that could go with either side is apart."""

    def shared_from(start: int, nodes: Walk) -> int:
        ends = takewhile(lambda end: is_shared(nodes[start:end]), range(start + 2, len(nodes) + 1))
        return max(ends, default=start + 1)

    if is_shared(walk):
        return [walk]
    left, right = shared_from(0, walk), len(walk) - shared_from(0, mirrored(walk))
    borders = [0, min(left, right)]
    while borders[-1] < max(left, right):
        borders.append(min(max(left, right), shared_from(borders[-1], walk)))
    return [walk[start:end] for start, end in pairwise([*borders, len(walk)]) if start < end]


def _uncovered_nodes(evidence: Evidence, walks: Iterable[Walk], pieces: set[Walk]) -> Iterator[int]:
    """The nodes that the graph needs beside the pieces, so that it can spell these walks."""
    starting: dict[int, list[Walk]] = {}
    for piece in sorted((*pieces, *map(mirrored, pieces)), key=lambda piece: (-len(piece), piece)):
        starting.setdefault(piece[0], []).append(piece)

    def fitting_length(walk: Walk) -> int:
        fitting = (piece for piece in starting.get(walk[0], ()) if walk[: len(piece)] == piece)
        return len(next(fitting, ()))

    for whole in walks:
        walk = whole[: len(whole) - fitting_length(mirrored(whole))]
        while walk:
            if not (size := fitting_length(walk)) and not evidence.anchors[walk[0] // 2]:
                yield walk[0]
            walk = walk[size or 1 :]


def _leaving(solution: Solution) -> dict[Walk, list[Pathlet]]:
    leaving: dict[Walk, list[Pathlet]] = {}
    for oriented in sorted(
        {strand for pathlet in solution.possible for strand in pathlet.both_strands()}
    ):
        leaving.setdefault(oriented.first, []).append(oriented)
    return leaving


def _certain(evidence: Evidence, solution: Solution) -> Iterator[Walk]:
    """Walks that all answers hold, listed or not: from each anchor, until there is a choice."""
    yield from (_nodes(pathlet.walk) for pathlet in solution.certain)
    leaving = _leaving(solution)
    for port in solution.tangle.ports:
        walk, choices = [port], leaving[port,]
        while True:
            columns = zip(*(choice.added for choice in choices), strict=False)
            walk += [nodes[0] for nodes in takewhile(lambda column: len(set(column)) == 1, columns)]
            if len(choices) > 1 or is_terminal(evidence, choices[0].last):
                break
            choices = leaving[choices[0].last]
        yield _nodes(tuple(walk))


def _safe_walks(evidence: Evidence, solution: Solution) -> list[Walk]:
    """The best answer's, from which the others differ only in small things or numbers of copies."""
    best = solution.tied[0].walks
    if solution.state == "resolved":
        return list(best)
    lengths = evidence.graph.lengths

    @cache  # answers share most of their walks
    def outline(nodes: Walk) -> Walk:
        long = (node for node in nodes if lengths[node // 2] >= LONG_SEGMENT)
        return nodes[0], *dict.fromkeys(long), nodes[-1]

    outlines = [(set(map(outline, answer.walks)), answer.posterior) for answer in solution.answers]

    def agreement(walk: Walk) -> float:
        wanted = outline(walk), outline(mirrored(walk))
        return sum(posterior for own, posterior in outlines if not own.isdisjoint(wanted))

    agreed = [walk for walk in best if agreement(walk) >= MIN_SAFE_POSTERIOR]
    if solution.complete:
        return agreed
    leaving = _leaving(solution)
    return [walk for walk in agreed if _has_one_course(evidence, leaving, walk)]


def _has_one_course(evidence: Evidence, leaving: dict[Walk, list[Pathlet]], walk: Walk) -> bool:
    """Answers that are not listed must have no other exit, and no inversion."""
    lengths = evidence.graph.lengths
    waiting, seen = list(leaving.get(walk[:1], ())), set[Pathlet]()
    while waiting:
        if (pathlet := waiting.pop()) not in seen:
            seen.add(pathlet)
            waiting += [] if is_terminal(evidence, pathlet.last) else leaving.get(pathlet.last, [])
    exits = {pathlet.walk[-1] for pathlet in seen if is_terminal(evidence, pathlet.last)}
    nodes = {node for pathlet in seen for node in _nodes(pathlet.added)}
    can_invert = any(node ^ 1 in nodes and lengths[node // 2] >= LONG_SEGMENT for node in nodes)
    return bool(evidence.anchors[walk[0] // 2]) and exits == {walk[-1]} and not can_invert
