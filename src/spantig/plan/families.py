"""The copies of one repeat, taken together: a family."""

from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from spantig.base.arrays import Flags, Floats, Ints
from spantig.plan.thresholds import (
    MAX_EVEN_RATIO,
    ONE_COPY_UNSETTLED,
    SAME_COPY_SHARE,
    SINGLE_BRIDGE_DOUBTED,
    TWO_COPIES_UNSETTLED,
)
from spantig.repeats.copy_pairs import Pairs

_NEARLY_SURE = 1 - 1e-9


@dataclass(frozen=True)
class Families:
    """Each copy counts once, however many pairs it is in. The middle four have a row a copy."""

    of_pair: Ints  # the numbers of each pair's two copies
    record: Ints
    length: Ints
    family: Ints
    group: Ints  # the copies of a family that lie in one direction on one record
    is_uneven: Flags  # for each family, whether its records differ in copy number

    @classmethod
    def of(cls, pairs: Pairs, copy_numbers: Floats) -> "Families":
        of_pair, record, length = _copies(pairs)
        graph: nx.Graph[int] = nx.Graph()
        graph.add_nodes_from(range(len(record)))
        for (ours, theirs), opposite in zip(of_pair.tolist(), pairs.opposite, strict=True):
            graph.add_edge(ours, theirs, opposite=int(opposite))
        family, reverse = np.zeros((2, len(record)), np.int64)
        for number, copies in enumerate(nx.connected_components(graph)):
            family[list(copies)] = number
            for known, new in nx.bfs_edges(graph, min(copies)):
                reverse[new] = reverse[known] ^ graph[known][new]["opposite"]
        _, group = np.unique([family, record, reverse], axis=1, return_inverse=True)
        differs = np.ptp(np.log(copy_numbers[pairs.record] + 1e-9), axis=1) > np.log(MAX_EVEN_RATIO)
        is_uneven = np.bincount(family[of_pair[:, 0]], differs) > 0
        return cls(of_pair, record, length, family, group.ravel(), is_uneven)

    @cached_property
    def is_lone(self) -> Flags:
        """For each family, whether it is one direct pair, which leaves no choice by itself."""
        groups = self.family[np.unique(self.group, return_index=True)[1]]
        lone: Flags = (np.bincount(self.family) <= 2) & (np.bincount(groups) == 1)
        return lone

    def risk(self, unbridged: Floats, bridged_once: Floats) -> float:
        """From each copy's chances. Unbridged copies leave a choice if they are three, or if two
        lie in opposite directions or on two replicons. Of fewer, depth must rule out more."""
        chance = np.minimum(unbridged, _NEARLY_SURE)
        odds, copies = chance / (1 - chance), np.bincount(self.family)
        one = np.bincount(self.family, odds)
        alike = np.bincount(self.group, odds)[self.group] - odds
        two = np.bincount(self.family, odds * alike) / 2
        harmless = np.where(
            copies > 2, (1 - ONE_COPY_UNSETTLED) * one + (1 - TWO_COPIES_UNSETTLED) * two, one
        )
        # Depth does not count the copies of a repeat that replicons of unequal depth share.
        harmless = np.where(self.is_uneven, 0, harmless)
        risks = -np.bincount(self.family, np.log1p(-chance)) - np.log1p(harmless)
        doubts = SINGLE_BRIDGE_DOUBTED * np.bincount(self.family, bridged_once)
        return float((risks + doubts)[~self.is_lone].sum())


def chance_unresolved(copies: ArrayLike, bridges: Floats) -> Floats:
    """For repeats whose copies lie in unknown directions, from the mean `bridges` of one."""
    count, chance = np.asarray(copies), np.exp(-bridges)
    one = count * chance * (1 - chance) ** (count - 1)
    many = np.maximum(0, 1 - (1 - chance) ** count - one) + ONE_COPY_UNSETTLED * one
    unbridged = np.where(count > 2, many, chance**count)
    doubted = -np.expm1(-SINGLE_BRIDGE_DOUBTED * count * bridges * chance)
    unresolved: Floats = unbridged + (1 - unbridged) * doubted
    return unresolved


def _copies(pairs: Pairs) -> tuple[Ints, Ints, Ints]:
    """The numbers of each pair's copies, and the record and length of each copy.

    Pairs come longest first, so a stretch is of the first copy of which it is the greater part.
    """
    known: dict[int, list[tuple[int, int, int]]] = defaultdict(list)  # start, end and number
    numbers, copies = [], list[tuple[int, int]]()
    columns = pairs.record.ravel(), pairs.start.ravel(), np.repeat(pairs.length, 2)
    for record, start, length in np.column_stack(columns).tolist():
        own, reach = known[record], int(length / SAME_COPY_SHARE) - length + 1
        near = own[bisect_left(own, (start - reach,)) : bisect_left(own, (start + reach,))]
        same = [
            number
            for low, high, number in near
            if min(high, start + length) - max(low, start) >= SAME_COPY_SHARE * (high - low)
        ]
        numbers.append(min(same, default=len(copies)))
        if not same:
            insort(own, (start, start + length, len(copies)))
            copies.append((record, length))
    record, length = np.array(copies, np.int64).reshape(-1, 2).T
    return np.array(numbers, np.int64).reshape(-1, 2), record, length
