"""How far apart the assembler's graph puts two pieces of a scaffold."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.formats.contig_graph import ContigGraph
from spantig.formats.graphs import read_graph
from spantig.formats.records import Genome, Sequences
from spantig.options.checks import StrPath
from spantig.refine.paths import Paths
from spantig.refine.segments import Segment
from spantig.refine.thresholds import MAX_ANCHOR_LENGTH, MIN_ANCHOR_LENGTH


class DraftGraph(NamedTuple):
    """`matches` are exact. Each has a start and end in the draft, the graph's node that spells it
    forwards, and the bases of that node before it."""

    path: str
    graph: ContigGraph
    matches: Ints
    anchor: int  # the bases by which a place is found


def locate_in_graph(path: StrPath, draft: Genome) -> DraftGraph:
    """A place is found by more bases than two nodes share, so that it lies in only one."""
    graph = read_graph(path)
    overlaps = (overlap + 1 for *_, overlap in graph.links() if overlap < MAX_ANCHOR_LENGTH)
    anchor = max([MIN_ANCHOR_LENGTH, *overlaps])
    windows = [
        (contig, start)
        for contig, length in enumerate(draft.lengths.tolist())
        if length >= anchor
        for start in (*range(0, length - anchor, MAX_ANCHOR_LENGTH), length - anchor)
    ]
    nodes, linear = Sequences.of(graph.segments), np.zeros(len(draft), bool)
    sequences = draft.bases, draft.offsets, linear, nodes.bases, nodes.offsets
    found = _core.find_exact_matches(
        *sequences, np.array(windows, np.int64).reshape(-1, 2), anchor, 1
    )
    contig, start, end, segment, diagonal, direction = found.T
    inside = diagonal + direction * start
    before = np.where(direction < 0, nodes.lengths[segment] - inside, inside)
    places = draft.offsets[contig] + start, draft.offsets[contig] + end
    matches = np.column_stack([*places, 2 * segment + (direction < 0), before])
    return DraftGraph(str(path), graph, matches, anchor)


class GraphLinks:
    """A point is the start of a node of the graph. No path runs through a placed piece's marker."""

    def __init__(self, located: DraftGraph, segments: Sequence[Segment], placed: set[int]) -> None:
        graph, self._anchor = located.graph, located.anchor
        markers = np.sort(np.concatenate([segments[own].markers for own in placed]))
        start, end, node, _ = located.matches.T
        inner = np.searchsorted(markers, [start + located.anchor, end - located.anchor])
        closed = set((node[inner[0] < inner[1]] // 2).tolist())
        steps = [
            (source, target, graph.lengths[source // 2] - overlap)
            for source, target, overlap in graph.links()
            if source // 2 not in closed
        ]
        exits, entries = {}, {}
        for own, (home, before) in _homes(located, segments, placed).items():
            left = graph.lengths[home // 2] - before
            onward = {other: left - overlap for other, overlap in graph.successors[home].items()}
            exits[own] = onward | ({home: -before} if home // 2 in closed else {})
            entries[own ^ 1] = {home ^ 1: left}
        self.paths = Paths(_table(steps), exits, entries)
        tangles = nx.strongly_connected_components(nx.DiGraph(step[:2] for step in steps))
        looping = {own for tangle in tangles if len(tangle) > 1 for own in tangle}
        looping |= {source for source, target, _ in steps if source == target}
        acyclic = _table([step for step in steps if step[0] not in looping])
        self._loopless = Paths(acyclic, exits, entries)

    def length(self, source: int, target: int) -> int | None:
        """None if the shortest path has a loop, which the genome may take any number of times."""
        length = self.paths.shortest(source, target)
        is_sure = length is not None and length == self._loopless.shortest(source, target)
        return length if is_sure and (length or 0) > -self._anchor else None


def _homes(
    located: DraftGraph, segments: Sequence[Segment], placed: set[int]
) -> dict[int, tuple[int, int]]:
    """For each node of the draft, the graph's node in which it ends, and after how many bases."""
    starts = {segments[own].start: 2 * own + 1 for own in placed}
    ends = {segments[own].end: 2 * own for own in placed}
    found = defaultdict(list)
    for start, end, node, before in located.matches.tolist():
        if start in starts:
            found[starts[start]].append((node ^ 1, located.graph.lengths[node // 2] - before))
        if end in ends:
            found[ends[end]].append((node, before + end - start))
    return {node: homes[0] for node, homes in found.items() if len(homes) == 1}


def _table(steps: list[tuple[int, int, int]]) -> Ints:
    return np.array(steps, np.int64).reshape(-1, 3)
