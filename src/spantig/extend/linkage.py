"""How far pairs link a path's single-copy stretches to its seed, whatever the search scored."""

from collections import Counter, defaultdict
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Ints
from spantig.extend.model import Model
from spantig.extend.thresholds import MIN_DEPTH_FALL, MIN_LINK_KMERS, MIN_LINKS

Links = dict[int, list[tuple[int, int]]]


class Stretch(NamedTuple):
    start: int
    group: int  # of those that pairs link
    end: int
    follows_exit: bool


def linked_length(model: Model, text: bytes, trusted: int) -> int:
    """Up to the end of the last linked stretch, before the first that may be another copy's.

    Stretches that start in the first `trusted` bases count as linked.
    """
    starts, ends = single_copy_stretches(model, text)
    linked = starts < trusted
    linked[_linked_to(np.flatnonzero(linked).tolist(), _links(model, text, starts, ends))] = True
    return int(ends[np.logical_and.accumulate(linked)].max(initial=trusted))


def grouped_stretches(model: Model, text: bytes, trusted: int) -> list[Stretch]:
    """Group 0 is linked to the first `trusted` bases."""
    starts, ends, follows_exit = _sure_stretches(model, text)
    links, groups = _links(model, text, starts, ends), np.full(len(starts), -1)
    groups[_linked_to(np.flatnonzero(starts < trusted).tolist(), links)] = 0
    for first in range(len(starts)):
        if groups[first] < 0:
            members = np.array(_linked_to([first], links))
            groups[members[groups[members] < 0]] = first + 1
    rows = zip(starts.tolist(), groups.tolist(), ends.tolist(), follows_exit, strict=True)
    return list(starmap(Stretch, rows))


def has_unlinked(model: Model, text: bytes, linked: int) -> bool:
    """Whether a single-copy stretch follows the linked length, and not just a repeat."""
    return bool(np.any(single_copy_stretches(model, text)[0] >= linked))


def single_copy_stretches(model: Model, text: bytes) -> tuple[Ints, Ints]:
    """The last base of each one's first K-mer, and the end of its last K-mer."""
    single = model.pairs.single_copy(text)
    starts, ends = np.flatnonzero(np.diff(single, prepend=False, append=False)).reshape(-1, 2).T
    kept = ends - starts >= MIN_LINK_KMERS
    return starts[kept], ends[kept]


def _sure_stretches(model: Model, text: bytes) -> tuple[Ints, Ints, list[bool]]:
    """Without those where a repeat's depth only drifts low, which would link all its copies.

    Also whether, since the stretch before, depth fell at once, as it does where a copy leaves.
    """
    starts, ends = single_copy_stretches(model, text)
    depths, unit = model.pairs.index.depths(text).astype(int), model.pairs.unit_depth
    exits = -np.diff(depths, prepend=0) >= MIN_DEPTH_FALL * unit
    signs = np.append(0, np.cumsum(exits | (depths <= unit)))
    kept = signs[ends] > signs[starts]
    starts, ends = starts[kept], ends[kept]
    return starts, ends, [bool(exits[before:end].any()) for before, end in pairwise([0, *ends])]


def _linked_to(stretches: list[int], links: Links) -> list[int]:
    linked, waiting, support = set(stretches), list(stretches), Counter[int]()
    while waiting:
        for other, pairs in links[waiting.pop()]:
            support[other] += pairs
            if support[other] >= MIN_LINKS and other not in linked:
                linked.add(other)
                waiting.append(other)
    return sorted(linked)


def _links(model: Model, text: bytes, starts: Ints, ends: Ints) -> Links:
    """For each stretch, the others, and how many pairs have the two as their first and last."""
    read, start, end, _ = model.pairs.index.place(text).T
    first = np.searchsorted(ends, start + model.pairs.k - 1, "right")
    last = np.searchsorted(starts, end) - 1
    rows = np.column_stack([read // 2, start, first, last])[first <= last]
    pair, start, first, last = rows[np.lexsort((rows[:, 1], rows[:, 0]))].T
    with_next = (pair[:-1] == pair[1:]) & (np.diff(start) <= model.reach)
    last[:-1][with_next] = last[1:][with_next]
    own = np.ones(len(pair), bool)
    own[1:] = ~with_next
    links = defaultdict(list)
    spans, counts = np.unique(first[own] * len(starts) + last[own], return_counts=True)
    for span, count in zip(spans.tolist(), counts.tolist(), strict=True):
        one, other = divmod(span, len(starts))
        links[one].append((other, count))
        links[other].append((one, count))
    return links
