"""Where a path followed one copy of a repeat, though no pair had chosen that copy.

The search's margin cannot show this. Beyond such a fork both paths are in the genome, and each pays
for its own reads' errors. That noise grows with depth, and soon passes for a lead.
"""

from collections.abc import Iterator

import numpy as np

from spantig.base.arrays import Flags
from spantig.base.dna import reverse_complement
from spantig.extend.linkage import Stretch, grouped_stretches
from spantig.extend.model import Model
from spantig.extend.steps import Steps, bases_of

# In place of a linkage group. A stretch speaks for the fork at which it starts, so sorts after it.
_FORK = -1


def guessed_bases(model: Model, seed: bytes, steps: Steps) -> Flags:
    """From each guess to the last fork or single-copy stretch that hangs on it.

    The doubt ends at a stretch that pairs link to one from before the guess.
    """
    text = seed + bases_of(steps)
    guessed = np.zeros(len(text), bool)
    if not (forks := list(_open_forks(text, len(seed), steps, model.pairs.k))):
        return guessed
    events = [Stretch(at, _FORK, at + 1, follows_exit=True) for at in forks]
    events += grouped_stretches(model, text, len(seed))
    in_doubt = {0: False}
    guess: int | None = None
    for start, group, end, follows_exit in sorted(events):
        # Where all copies end, depth tapers through that of one, though none has left.
        if guess is not None and not follows_exit and group not in in_doubt:
            continue
        if group != _FORK and not in_doubt.setdefault(group, guess is not None):
            guessed[start:], guess = False, None
        else:
            guess = start if guess is None else guess
            guessed[guess:end] = True
    return guessed


def _open_forks(text: bytes, start: int, steps: Steps, k: int) -> Iterator[int]:
    """The places of those whose rival is not the path's own, as a tandem repeat's other unit is."""
    both_strands = text + b" " + reverse_complement(text)
    for step in steps:
        end = start + len(step.bases)
        for taken, rival in step.open_forks:
            if rival in both_strands:
                continue
            if (at := text.find(taken, max(0, start - k + 1), end)) >= 0:
                yield at + len(taken) - 1
            # A gap was filled backwards. If neither is found, the step has been cut short.
            elif (at := text.find(reverse_complement(taken), start, end + k - 1)) >= 0:
                yield at
        start = end
