"""A second look at a finished path, with the pairs on both sides of each uncertain step."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from spantig.base.arrays import Ints
from spantig.extend.guesses import guessed_bases
from spantig.extend.linkage import has_unlinked, linked_length
from spantig.extend.model import Model
from spantig.extend.steps import Steps, bases_of, cut, spliced
from spantig.extend.tandems import Recount, recount_tandems
from spantig.extend.thresholds import (
    CLOSE_CALL,
    MARKED_TIP,
    MAX_CORRECTIONS,
    MIN_LINK_KMERS,
    MIN_LINKS,
    SINGLE_COPY_SHARE,
    SINGLE_COPY_WINDOW,
)


def recounted(model: Model, seed: bytes, steps: Steps) -> tuple[Steps, list[Recount]]:
    """Correct the clearest miscount until none is left, since pairs may span several repeats.

    Modest odds will do: the search's own count is biased, and a doubtful one is marked either way.
    """
    recounts = recount_tandems(model, seed + bases_of(steps), len(seed))
    for _ in range(MAX_CORRECTIONS):
        within_growth = (own for own in recounts if own.tandem.end + own.change >= len(seed))
        clearest = max(within_growth, key=lambda own: own.gain, default=None)
        if clearest is None or clearest.gain < CLOSE_CALL:
            break
        (_, end, period), change = clearest.tandem, clearest.change
        units = (seed + bases_of(steps))[end - period : end] * max(0, change // period)
        steps = spliced(steps, end + min(0, change) - len(seed), end - len(seed), units)
        recounts = recount_tandems(model, seed + bases_of(steps), len(seed))
    return steps, recounts


def with_margins_of(recounts: list[Recount], seed: bytes, steps: Steps) -> Steps:
    """No step in a tandem repeat is surer than the count of its units."""
    ends = _borders(seed, steps)[1:]
    margins = np.array([step.margin for step in steps])
    for (start, end, _), change, _, margin in recounts:
        first, last = np.searchsorted(ends, [start + 1, end])
        margins[first : last + 1] = np.minimum(margins[first : last + 1], 0 if change else margin)
    pairs = zip(steps, margins.tolist(), strict=True)
    return tuple(replace(step, margin=margin) for step, margin in pairs)


def with_stray_tied(model: Model, seed: bytes, steps: Steps) -> Steps:
    """Of a path whose mates went missing, as they do one insert after a change of copy.

    The change shows as single-copy sequence that no pairs link to what came before.
    """
    text = seed + bases_of(steps)
    linked = linked_length(model, text, max(len(seed), len(text) - model.reach))
    if not has_unlinked(model, text, linked):
        return steps
    ends = _borders(seed, steps)[1:]
    first = np.searchsorted(ends, linked, "right")
    return steps[:first] + tuple(replace(step, margin=0.0) for step in steps[first:])


def with_guesses_tied(model: Model, seed: bytes, steps: Steps) -> tuple[Steps, bool]:
    """Also whether the path was cut back, since a guess led it out of a repeat for good."""
    guessed = guessed_bases(model, seed, steps)
    if not guessed.any():
        return steps, False
    steps = tuple(
        replace(step, margin=0.0) if guessed[start:end].any() else step
        for step, (start, end) in zip(steps, pairwise(_borders(seed, steps)), strict=True)
    )
    windows = _single_copy_windows(_single_copy_counts(model, seed + bases_of(steps)))
    doubtful = guessed[windows + SINGLE_COPY_WINDOW // 2]
    last_ones = windows[np.logical_and.accumulate(doubtful[::-1])[::-1]]
    if not len(last_ones):
        return steps, False
    left_repeat = last_ones[0] + guessed[last_ones[0] :].argmax()
    return cut(steps, 0, left_repeat - len(seed)), True


def first_lost_step(model: Model, seed: bytes, steps: Steps) -> int | None:
    """The close call from which the path may be following another copy of a repeat.

    A path shows that it kept to its own copy by coming out into single-copy sequence, or by pairs
    that link single-copy K-mers on both sides of the call.
    """
    text = seed + bases_of(steps)
    single = _single_copy_counts(model, text)
    own = _single_copy_windows(single)
    repeat_starts = own[-1] + SINGLE_COPY_WINDOW if len(own) else 0
    borders = _borders(seed, steps)
    calls = [
        number
        for number, step in enumerate(steps)
        if step.margin < CLOSE_CALL and repeat_starts <= borders[number] < len(text) - MARKED_TIP
    ]
    if not calls:
        return None
    places = model.pairs.index.place(text)
    places = places[
        single[places[:, 2]] - single[places[:, 1] + model.pairs.k - 1] >= MIN_LINK_KMERS
    ]
    read, start, end, _ = places[np.lexsort((places[:, 1], places[:, 0] // 2))].T
    mates = read[:-1] ^ 1 == read[1:]
    start, end = start[:-1][mates], end[1:][mates]
    links = (np.count_nonzero((start < borders[n]) & (end > borders[n + 1])) for n in calls)
    return next((n for n, count in zip(calls, links, strict=True) if count < MIN_LINKS), None)


def _borders(seed: bytes, steps: Steps) -> Ints:
    """Where each step starts, and the last ends."""
    return np.cumsum([len(seed), *(len(step.bases) for step in steps)])


def _single_copy_counts(model: Model, text: bytes) -> Ints:
    """The single-copy K-mers before each place."""
    return np.append(0, np.cumsum(model.pairs.single_copy(text)))


def _single_copy_windows(single: Ints) -> Ints:
    """Where those start that lie outside any repeat."""
    in_window = single[SINGLE_COPY_WINDOW:] - single[:-SINGLE_COPY_WINDOW]
    return np.flatnonzero(in_window > SINGLE_COPY_SHARE * SINGLE_COPY_WINDOW)
