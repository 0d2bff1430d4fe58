"""The order within a scaffold that needs the fewest crossovers, and how much of it is known."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from spantig.base.arrays import Flags
from spantig.refine.scaffolds import Scaffold, differing
from spantig.refine.thresholds import MIN_ORIENTING_CROSSOVERS


def improve_order(scaffold: Scaffold) -> Scaffold:
    """Move a segment, or flip a stretch, for as long as that saves crossovers."""
    while True:
        before = scaffold
        for at in range(len(scaffold) if len(scaffold) > 1 else 0):
            scaffold = min(scaffold, *_moves(scaffold, at), key=lambda order: order.crossovers)
        if scaffold is before:
            return scaffold


def known_orientations(scaffold: Scaffold) -> Flags:
    """Whether flipping each segment would cost crossovers."""
    return np.array([is_known_orientation(scaffold, at, at + 1) for at in range(len(scaffold))])


def is_known_orientation(scaffold: Scaffold, start: int, end: int) -> bool:
    flipped = scaffold[:start] + scaffold[start:end].flipped() + scaffold[end:]
    return flipped.crossovers >= scaffold.crossovers + MIN_ORIENTING_CROSSOVERS


def known_order(scaffold: Scaffold, gap: int) -> bool:
    """Whether exchanging the segments on either side of a gap would cost crossovers."""
    left, right = scaffold[gap - 1 : gap], scaffold[gap : gap + 1]
    exchanged = (
        scaffold[: gap - 1] + right.flipped(one) + left.flipped(other) + scaffold[gap + 1 :]
        for one, other in product((False, True), repeat=2)
    )
    # Two segments alone have no order, only a direction.
    return len(scaffold) == 2 or all(order.crossovers > scaffold.crossovers for order in exchanged)


def _moves(scaffold: Scaffold, at: int) -> Iterator[Scaffold]:
    """The best new place for a segment, and the best stretch that starts with it to flip."""
    segment, rest = scaffold[at : at + 1], scaffold[:at] + scaffold[at + 1 :]
    first, last = segment.joints[0]
    costs = [
        differing(rest.before, one) + differing(other, rest.after)
        for one, other in ((first, last), (last, first))
    ]
    called = first > 0
    saved = differing(rest.before[:, called], rest.after[:, called])
    flip, gap = np.unravel_index(np.argmin(np.array(costs) - saved), (2, len(scaffold)))
    yield rest[:gap] + segment.flipped(bool(flip)) + rest[gap:]

    before, after = scaffold.before, scaffold.after
    ends = slice(at + 1, None)
    gained = differing(before[at], before[ends]) + differing(after[at], after[ends])
    end = at + 1 + int(np.argmin(gained - differing(before[ends], after[ends])))
    yield scaffold[:at] + scaffold[at:end].flipped() + scaffold[end:]
