"""The search of Bresler 2014, Figure 2.1: extend, score, prune, and read off the best path."""

from collections.abc import Iterator
from dataclasses import dataclass

from spantig import _core
from spantig.extend.margins import Standing, weigh_rivals
from spantig.extend.model import Model
from spantig.extend.nodes import Node
from spantig.extend.pruning import Offer, allowed_lag, prune
from spantig.extend.steps import OpenFork, Step, Steps
from spantig.extend.stopping import Limits, Stop, molecule_ends, stop_at_tip, stop_on_review
from spantig.extend.thresholds import (
    FIRST_REVIEW_STEPS,
    GAP_COST,
    MAX_CANDIDATES,
    MIN_CANDIDATES,
    WAITING_STEP_DIVISOR,
)
from spantig.stats.likelihood import RULED_OUT

Beam = dict[Node, _core.GrowingEnd]


@dataclass(frozen=True)
class Growth:
    standing: Standing
    stop: Stop
    k: int

    @property
    def sequence(self) -> bytes:
        """Up to the stop."""
        return self.standing.sequence[: self.stop.length]

    @property
    def steps(self) -> Steps:
        """Of the whole path, which goes on past the stop."""
        return tuple(
            Step(
                *(node.bases, node.unitigs, round(node.mates.found[-1]), node.mates.expected[-1]),
                *(node.cost - node.parent.cost, margin, tuple(self._open_forks(node))),
            )
            for node, margin in zip(self.standing.path, self.standing.margins, strict=True)
            if node.parent and node.mates
        )

    def _open_forks(self, node: Node) -> Iterator[OpenFork]:
        for fork in node.close_forks:
            if fork.lead < RULED_OUT:
                end = node.length - len(node.bases) + fork.offset + 1
                taken = self.standing.sequence[max(0, end - self.k) : end]
                yield OpenFork(taken, taken[:-1] + bytes([fork.rival]))


def telescope(model: Model, seed: bytes, limits: Limits) -> Growth:
    """Grow the seed to the right."""
    beam = {Node(None, seed, 0, len(seed), 0.0): _core.GrowingEnd(model.core, seed)}
    abandoned: list[Node] = []
    next_review = len(seed) + FIRST_REVIEW_STEPS * model.step
    while True:
        offers = _scored_extensions(model, beam)
        pursued = prune(model, offers)
        beam = {node: offers[node].grown() for node in pursued}
        abandoned += (node for node in offers if node not in beam)

        best = pursued[0]
        stop = stop_at_tip(model, best, limits)
        if stop or best.length >= next_review:
            standing = weigh_rivals(model, best, abandoned + pursued[1:])
            if stop := stop_on_review(model, standing, limits, stop, _agreed_length(pursued)):
                return Growth(standing, stop, model.pairs.k)
            # A review costs as much as the path is long.
            next_review = best.length + (best.length - len(seed)) // 2


def _agreed_length(beam: list[Node]) -> int:
    """Of the sequence that all paths of one depth start with."""
    ancestors = set(beam)
    while len(ancestors) > 1:
        ancestors = {node.parent for node in ancestors if node.parent}
    return ancestors.pop().length


def _scored_extensions(model: Model, beam: Beam) -> dict[Node, Offer]:
    offers = {}
    max_lag = allowed_lag(next(iter(beam)))
    for rank, (parent, end) in enumerate(beam.items(), 1):
        length = max(model.step // WAITING_STEP_DIVISOR, model.step - parent.lead)
        count = max(MIN_CANDIDATES, MAX_CANDIDATES // rank)
        for candidate in end.extensions(length, count, max_lag):
            node, offer = parent.child(candidate), Offer(end, candidate)
            if node.dead_end:
                node.ends_molecule = molecule_ends(offer.grown())
                node.cost += 0 if node.ends_molecule else GAP_COST
            offers[node] = offer
    return offers
