"""How far pairs link a path's single-copy stretches to its seed, whatever the search scored."""

from collections import Counter, defaultdict

import numpy as np

from spantig.base.arrays import Ints
from spantig.extend.model import Model
from spantig.extend.thresholds import MIN_LINK_KMERS, MIN_LINKS


def linked_length(model: Model, text: bytes, trusted: int) -> int:
    """Up to the end of the last linked stretch, before the first that may be another copy's.

    Stretches that start in the first `trusted` bases count as linked.
    """
    starts, ends = single_copy_stretches(model, text)
    links = _links(model, text, starts, ends)
    linked = starts < trusted
    waiting, support = np.flatnonzero(linked).tolist(), Counter[int]()
    while waiting:
        for other, pairs in links[waiting.pop()]:
            support[other] += pairs
            if support[other] >= MIN_LINKS and not linked[other]:
                linked[other] = True
                waiting.append(other)
    return int(ends[np.logical_and.accumulate(linked)].max(initial=trusted))


def has_unlinked(model: Model, text: bytes, linked: int) -> bool:
    """Whether a single-copy stretch follows the linked length, and not just a repeat."""
    return bool(np.any(single_copy_stretches(model, text)[0] >= linked))


def single_copy_stretches(model: Model, text: bytes) -> tuple[Ints, Ints]:
    """The last base of each one's first K-mer, and the end of its last K-mer."""
    single = model.pairs.single_copy(text)
    starts, ends = np.flatnonzero(np.diff(single, prepend=False, append=False)).reshape(-1, 2).T
    kept = ends - starts >= MIN_LINK_KMERS
    return starts[kept], ends[kept]


def _links(model: Model, text: bytes, starts: Ints, ends: Ints) -> dict[int, list[tuple[int, int]]]:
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
