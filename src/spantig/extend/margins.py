"""How far the best path leads its rivals at each step, and where a tied one diverges from it."""

import math
from dataclasses import dataclass

from spantig.extend.model import Model
from spantig.extend.nodes import Node
from spantig.extend.thresholds import MIN_DIVERGED_LENGTH, NEARBY_STEPS, WORD_LENGTH
from spantig.stats.likelihood import RULED_OUT


@dataclass(frozen=True)
class Standing:
    path: list[Node]  # from the root on
    sequence: bytes
    margins: list[float]  # for each node of the path, in log units
    divergence: int | None  # where the first tied rival leaves the sequence for good


def weigh_rivals(model: Model, best: Node, rivals: list[Node]) -> Standing:
    path = list(best.lineage())[::-1]
    sequence = b"".join(node.bases for node in path)
    margins = [node.margin for node in path]
    divergences, leaves = [], {node for node in rivals if node.twin is None}
    for node, lag in _lags(path, rivals).items():
        assert node.parent
        start = max(0, node.length - model.reach - NEARBY_STEPS * model.step)
        nearby = sequence[start : node.length + model.reach + NEARBY_STEPS * model.step]
        if (
            node.parent is path[node.depth - 1]
            or node.tail(len(node.bases) + WORD_LENGTH) not in nearby
        ):
            margins[node.depth] = min(margins[node.depth], max(0.0, lag))
        if (
            node in leaves
            and lag < RULED_OUT
            and (shared := _shared_to(node, nearby, start)) is not None
        ):
            divergences.append(shared)
    return Standing(path, sequence, margins, min(divergences, default=None))


def _lags(path: list[Node], rivals: list[Node]) -> dict[Node, float]:
    """For each node off the path, the least by which a path through it lost."""
    lags: dict[Node, float] = {}
    for leaf in sorted(rivals, key=lambda node: (-node.depth, node.cost)):
        twin = leaf.twin or path[leaf.depth]
        lag = leaf.cost - twin.cost + lags.get(twin, 0.0)
        for node in leaf.lineage():
            if node is path[node.depth] or lags.get(node, math.inf) <= lag:
                break
            lags[node] = lag
    return lags


def _shared_to(rival: Node, nearby: bytes, start: int) -> int | None:
    """The end of what a rival shares with the sequence, or None if it has not left it."""
    tail = rival.tail(len(nearby))
    for own in range(len(tail) - WORD_LENGTH + 1):
        word = tail[len(tail) - own - WORD_LENGTH : len(tail) - own]
        if word not in nearby:
            continue
        level = max(0, rival.length - own - start - WORD_LENGTH)
        places = (nearby.find(word, level), nearby.rfind(word, 0, level + WORD_LENGTH))
        place = min((at for at in places if at >= 0), key=lambda at: abs(at - level))
        outrun = rival.ends_molecule and len(nearby) - place - WORD_LENGTH >= MIN_DIVERGED_LENGTH
        return start + place + WORD_LENGTH if own >= MIN_DIVERGED_LENGTH or outrun else None
    return None  # it left long ago, and was not tied for as long as pairs could tell
