"""The search of Bresler 2014, Figure 2.1: extend, score, prune, and read off the best path."""

from dataclasses import dataclass

from spantig import _core
from spantig.extend.margins import Rivals, Standing, weigh_rivals
from spantig.extend.model import Model
from spantig.extend.nodes import Node
from spantig.extend.stopping import Limits, Stop, molecule_ends, stop_at_tip, stop_on_review

_WIDTH = 8
_MOST_LAG = 40.0  # in nats behind the best
_GAP_COST = 12.0  # of a break in the reads where the molecule goes on

Offer = tuple[_core.GrowingEnd, _core.CandidateExtension]


@dataclass(frozen=True)
class Growth:
    standing: Standing
    stop: Stop


def telescope(model: Model, seed: bytes, limits: Limits) -> Growth:
    """Grow the seed to the right."""
    beam = {Node(None, seed, 0, len(seed), 0.0): _core.GrowingEnd(model.core, seed)}
    abandoned: Rivals = {}
    next_review = len(seed) + 4 * model.reach
    while True:
        offers = _scored_extensions(model, beam)
        ranked = sorted(offers, key=lambda node: node.cost)
        best = ranked[0]
        pursued, dropped = _prune(model, ranked)
        beam = {node: offers[node][0].grown(offers[node][1]) for node in pursued}
        abandoned |= dropped

        stop = stop_at_tip(model, best, limits)
        if stop or best.length >= next_review:
            standing = weigh_rivals(model, best, abandoned | dict.fromkeys(pursued[1:]))
            if stop := stop_on_review(model, standing, limits, stop):
                return Growth(standing, stop)
            next_review += best.length - len(seed)  # a review costs as much as the path is long


def _scored_extensions(model: Model, beam: dict[Node, _core.GrowingEnd]) -> dict[Node, Offer]:
    offers = {}
    for parent, end in beam.items():
        for candidate in end.extensions(model.step, _WIDTH):
            node = parent.child(candidate)
            if node.dead_end:
                node.ends_molecule = molecule_ends(end.grown(candidate))
                node.cost += 0 if node.ends_molecule else _GAP_COST
            offers[node] = end, candidate
    return offers


def _prune(model: Model, ranked: list[Node]) -> tuple[list[Node], Rivals]:
    """Keep the best nodes. One that has rejoined a better path is kept only if there is room."""
    near = 4 * model.step
    distinct = {ranked[0]: ranked[0].tail(2 * near)}
    rejoined: list[Node] = []
    twins: Rivals = dict.fromkeys(ranked)
    for node in ranked[1:]:
        if node.dead_end or node.cost > ranked[0].cost + _MOST_LAG:
            continue
        tail = node.tail(2 * near)
        twin = next((other for other, its in distinct.items() if _agree(tail, its, near)), None)
        twins[node] = twin
        if twin is None:
            distinct[node] = tail
        elif len(distinct) + len(rejoined) < _WIDTH:
            # Once they agree for as far as a pair reaches, nothing can tell them apart.
            tails = (other.tail(model.reach + near) for other in (twin, *rejoined))
            own = node.tail(model.reach + near)
            if not any(_agree(own, its, model.reach) for its in tails):
                rejoined.append(node)
    pursued = [*distinct, *rejoined][:_WIDTH]
    return pursued, {node: twin for node, twin in twins.items() if node not in pursued}


def _agree(one: bytes, other: bytes, length: int) -> bool:
    """Whether they end alike, though an indel may have left one a little ahead."""
    return one[-length:] in other or other[-length:] in one
