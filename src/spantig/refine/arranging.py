"""Order and orientation by crossovers and links together, and which pieces they leave in doubt."""

import math
from collections.abc import Iterator
from itertools import pairwise, permutations, product
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Flags
from spantig.refine.gaps import Gaps
from spantig.refine.ordering import known_orientations
from spantig.refine.scaffolds import Scaffold, differing
from spantig.refine.thresholds import (
    MAX_OUTWEIGHED_CROSSOVERS,
    MAX_REVERSED_PIECES,
    MAX_SHUFFLED_PIECES,
    MIN_LINKED_BY_CHANCE,
    MIN_ORIENTING_CROSSOVERS,
    PRIOR_NEIGHBOURS,
    RECOMBINANT_COST,
    SPANNED_GAP_ODDS,
)

_CROSSOVER_ODDS = RECOMBINANT_COST / 10

Order = tuple[tuple[int, bool], ...]  # pieces by their place now, and whether each is flipped


class Arranged(NamedTuple):
    """For each piece, whether its orientation is known, and its place among its neighbours."""

    scaffold: Scaffold
    oriented: Flags
    ordered: Flags


class Arranger:
    """How often true neighbours are linked is learned from those that crossovers orient."""

    def __init__(self, gaps: Gaps, scaffolds: list[Scaffold]) -> None:
        self._gaps = gaps
        found = [
            gaps.are_linked(*nodes)
            for own in scaffolds
            for nodes, known in zip(
                pairwise(own.nodes), pairwise(known_orientations(own)), strict=True
            )
            if all(known)
        ]
        linked, unlinked = PRIOR_NEIGHBOURS
        self._linked = (sum(found) + linked) / (len(found) + linked + unlinked)

    def arrange(self, scaffold: Scaffold) -> Arranged:
        while True:
            rivals = list(self._rivals(scaffold))
            loss, order = min(rivals, default=(0, ()))
            if loss > -1e-6:
                break
            scaffold = _rearranged(scaffold, order)
        oriented, ordered = np.ones((2, len(scaffold)), bool)
        for loss, order in rivals:
            if loss < MIN_ORIENTING_CROSSOVERS * _CROSSOVER_ODDS - 1e-6:
                moved = _moved(order, scaffold)
                flipped = [at for at, is_flipped in order if is_flipped]
                # To flip most of a scaffold is to flip the rest, which is a rival of its own.
                if 2 * scaffold.lengths[list({*moved, *flipped})].sum() <= scaffold.length:
                    oriented[flipped], ordered[moved] = False, False
        return Arranged(scaffold, oriented, ordered)

    def _rivals(self, scaffold: Scaffold) -> Iterator[tuple[float, Order]]:
        """Other orders of a few pieces in a row, and the log odds that each would lose."""
        nodes = scaffold.nodes
        for order, crossovers in _nearly_as_good(scaffold):
            first, last = min(order)[0], max(order)[0]
            before, after = nodes[max(0, first - 1) : first], nodes[last + 1 : last + 2]
            ours = [*before, *nodes[first : last + 1], *after]
            theirs = [*before, *(nodes[at] ^ is_flipped for at, is_flipped in order), *after]
            yield crossovers * _CROSSOVER_ODDS + self._odds(ours) - self._odds(theirs), order

    def _odds(self, nodes: list[int]) -> float:
        return sum(self._odds_of_neighbours(*pair) for pair in pairwise(nodes))

    def _odds_of_neighbours(self, source: int, target: int) -> float:
        if self._gaps.span(source, target):
            return SPANNED_GAP_ODDS
        by_chance = self._gaps.share_linked(source, target)
        if by_chance >= self._linked:
            return 0
        if self._gaps.are_linked(source, target):
            return math.log(self._linked / max(by_chance, MIN_LINKED_BY_CHANCE))
        return math.log((1 - self._linked) / (1 - by_chance))


def _nearly_as_good(scaffold: Scaffold) -> Iterator[tuple[Order, int]]:
    """With the crossovers that each costs."""
    for first, size in product(range(len(scaffold)), range(1, MAX_REVERSED_PIECES + 1)):
        if first + size > len(scaffold):
            continue
        places = range(first, first + size)
        ours = tuple((at, False) for at in places)
        if size > MAX_SHUFFLED_PIECES:
            orders = [tuple((at, True) for at in reversed(places))]
        else:
            flips = list(product((False, True), repeat=size))
            every = (
                tuple(zip(own, flip, strict=True)) for own in permutations(places) for flip in flips
            )
            orders = [own for own in every if own[0] != ours[0] and own[-1] != ours[-1]]
        now, *costs = _crossovers(scaffold, [ours, *orders])
        for order, cost in zip(orders, costs, strict=True):
            if cost - now <= MAX_OUTWEIGHED_CROSSOVERS:
                yield order, cost - now


def _crossovers(scaffold: Scaffold, orders: list[Order]) -> list[int]:
    """In the gaps in and around one stretch. The first order is the present one."""
    places, flips = np.array(orders).transpose(2, 1, 0)
    last, total = scaffold.before[orders[0][0][0]], np.zeros(len(orders), np.int64)
    for at, flip in zip(places, flips, strict=True):
        total += differing(last, scaffold.joints[at, flip])
        last = np.where((exit := scaffold.joints[at, 1 - flip]) > 0, exit, last)
    return list((total + differing(last, scaffold.after[orders[0][-1][0] + 1])).tolist())


def _rearranged(scaffold: Scaffold, order: Order) -> Scaffold:
    pieces = (scaffold[at : at + 1].flipped(is_flipped) for at, is_flipped in order)
    return sum(pieces, scaffold[: min(order)[0]]) + scaffold[max(order)[0] + 1 :]


def _moved(order: Order, scaffold: Scaffold) -> list[int]:
    """The pieces outside the longest set that keeps its order."""
    kept: list[list[int]] = [[]]
    for at, _ in order:
        kept += [[*own, at] for own in kept if not own or own[-1] < at]
    longest = max(kept, key=lambda own: scaffold.lengths[own].sum())
    return [at for at, _ in order if at not in longest]
