"""Which of a depth's nodes are pursued, after their costs are made fit to compare.

A twin is a path that has rejoined a better one, so that the two end in the same sequence.
"""

from itertools import islice
from typing import NamedTuple

from spantig import _core
from spantig.extend.model import Model
from spantig.extend.nodes import Node
from spantig.extend.thresholds import (
    BEAM_WIDTH,
    COSTLY_STEPS,
    MAX_LAG,
    MAX_TWINS,
    REJOINED_STEPS,
    SHARED_LENGTH,
    USUAL_LAG,
)


class Offer(NamedTuple):
    end: _core.GrowingEnd
    candidate: _core.CandidateExtension

    def grown(self) -> _core.GrowingEnd:
        return self.end.grown(self.candidate)

    def cost_within(self, bases: int) -> float:
        return self.end.cost_within(self.candidate, bases)


def allowed_lag(best: Node) -> float:
    """In a tandem repeat all paths are penalised, and the true one may lag for a while."""
    *_, before = islice(best.lineage(), COSTLY_STEPS + 1)
    return min(MAX_LAG, USUAL_LAG + max(0.0, best.cost - before.cost))


def prune(model: Model, offers: dict[Node, Offer]) -> list[Node]:
    """The best node first. It alone may be a dead end."""
    settled = _discount_since_fork(model, offers)
    ranked = sorted(offers, key=lambda node: node.cost)
    near = REJOINED_STEPS * model.step
    distinct = {ranked[0]: ranked[0].tail(2 * near)}
    twins: list[tuple[Node, int]] = []
    max_cost = ranked[0].cost + allowed_lag(ranked[0])
    for node in ranked[1:]:
        if node.cost > max_cost:
            break
        if node.dead_end or node in settled:
            continue
        tail = node.tail(2 * near)
        for other, its in distinct.items():
            if (ahead := _lead(tail, its, near)) is not None:
                node.twin = other
                if len(twins) < MAX_TWINS and _may_yet_win(model, node, [t for t, _ in twins]):
                    twins.append((node, ahead))
                break
        else:
            if len(distinct) < BEAM_WIDTH:
                distinct[node] = tail

    # Twins wait for each other, or the one behind would gain by putting off its costs.
    for node, ahead in twins:
        assert node.twin
        node.twin.lead = max(node.twin.lead, -ahead)
    for node, ahead in twins:
        assert node.twin
        node.lead = node.twin.lead + ahead
    return [*distinct, *(node for node, _ in twins)]


def _discount_since_fork(model: Model, offers: dict[Node, Offer]) -> set[Node]:
    """Let only the pairs anchored before a fork judge between paths that have diverged there.

    The others show that each path is in the genome, not that it is ours, and only add noise.
    Returns the nodes that diverged from the best so long ago that no pair is left to judge.
    """
    siblings_of: dict[Node | None, list[Node]] = {}
    for node in sorted(offers, key=lambda node: node.cost):
        siblings_of.setdefault(node.parent, []).append(node)
    settled: set[Node] = set()
    branches: dict[Node, tuple[bytes, float]] = {}  # each head's tail, and the cost taken off it
    for siblings in siblings_of.values():
        head, tail = siblings[0], siblings[0].tail(model.reach + 2 * SHARED_LENGTH)
        discount = 0.0
        if branches:
            apart = {other: _since_fork(tail, its) for other, (its, _) in branches.items()}
            nearest = min(apart, key=apart.__getitem__)
            bases, discount = apart[nearest], branches[nearest][1]
            if bases > model.reach or nearest in settled:
                settled.update(siblings)
            for node in siblings:
                node.cost -= discount
            if bases <= model.step + SHARED_LENGTH:
                continue
            own = offers[head].cost_within(bases) - offers[nearest].cost_within(bases)
            discount += own
            for node in siblings:
                node.cost -= own
        branches[head] = tail, discount
    return settled


def _since_fork(one: bytes, other: bytes) -> int:
    """The bases since either path last had a stretch that the other has."""
    for back in range(0, min(len(one), len(other)) - SHARED_LENGTH + 1, SHARED_LENGTH // 2):
        for own, its in ((one, other), (other, one)):
            if its.rfind(own[len(own) - back - SHARED_LENGTH : len(own) - back]) >= 0:
                return back
    return len(one)


def _may_yet_win(model: Model, node: Node, kept: list[Node]) -> bool:
    """Once two paths agree for as far as a pair reaches, nothing can tell them apart."""
    assert node.twin
    if node.cost > node.twin.cost + USUAL_LAG:
        return False
    length = model.reach + REJOINED_STEPS * model.step
    tail = node.tail(length)
    return all(_lead(tail, o.tail(length), model.reach) is None for o in (node.twin, *kept))


def _lead(one: bytes, other: bytes, length: int) -> int | None:
    """If they end alike but for a shift, the bases by which the first is ahead."""
    leads = [
        sign * (len(front) - at - len(back[-length:]))
        for sign, front, back in ((1, one, other), (-1, other, one))
        if (at := front.rfind(back[-length:])) >= 0
    ]
    return min(leads, key=abs, default=None)
