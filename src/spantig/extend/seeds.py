"""Growing one seed at either end or both, and the account of each step."""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.extend.beam import telescope
from spantig.extend.gap_filling import far_side_may_help, fill_gap
from spantig.extend.linkage import has_unlinked, linked_length
from spantig.extend.model import Model
from spantig.extend.revision import (
    first_lost_step,
    recounted,
    with_guesses_tied,
    with_margins_of,
    with_stray_tied,
)
from spantig.extend.steps import Steps, bases_of, cut
from spantig.extend.stopping import Limits
from spantig.extend.thresholds import FINAL_INSERTS, MAX_BAD_TIP, MAX_TIP_INDEL, MAX_TIP_MISMATCHES
from spantig.options.checks import Direction

_LOST = ("tie", "mates_missing", "no_reads")


@dataclass(frozen=True)
class GrownEnd:
    steps: Steps
    stop: str
    other_seed: str = ""

    @property
    def added(self) -> int:
        return sum(len(step.bases) for step in self.steps)

    def spelt(self, *, backwards: bool = False) -> bytes:
        """Tied steps are in lower case."""
        parts = [
            (reverse_complement(step.bases) if backwards else step.bases, step.tied)
            for step in self.steps[:: -1 if backwards else 1]
        ]
        return b"".join(bases.lower() if tied else bases for bases, tied in parts)

    def within(self, room: int) -> "GrownEnd":
        if self.added <= room:
            return self
        return GrownEnd(cut(self.steps, 0, room), "max_length")


@dataclass(frozen=True)
class GrownSeed:
    seed: bytes
    ends: dict[str, GrownEnd]  # under left, right or both

    @property
    def sequence(self) -> bytes:
        left, right = self.ends.get("left"), self.ends.get("right")
        before = left.spelt(backwards=True) if left else b""
        return before + self.seed + (right.spelt() if right else b"")


def grow_seed(model: Model, seed: bytes, direction: Direction, limits: Limits) -> GrownSeed:
    """Two ends share the room equally, and each may have what the other leaves."""
    room = limits.max_length and max(0, limits.max_length - len(seed))
    ends, known = {}, seed
    if direction != "left":
        ends["right"] = _grow_end(model, seed, limits, room)
        sure = takewhile(lambda step: not step.tied, ends["right"].steps)
        known += bases_of(tuple(sure))
    if direction != "right":
        ends["left"] = _grow_end(model, reverse_complement(known), limits, room)
    if direction == "both" and room:
        left = ends["left"].within(max(room // 2, room - ends["right"].added))
        ends = {"right": ends["right"].within(room - left.added), "left": left}
    return GrownSeed(seed, ends)


def _grow_end(model: Model, seed: bytes, limits: Limits, room: int | None) -> GrownEnd:
    """A contig's last bases are often wrong. Growth starts before them, but they are kept."""
    if room == 0:
        return GrownEnd((), "max_length")
    depths = model.pairs.index.depths(seed[-MAX_BAD_TIP - model.pairs.k :])[::-1]
    if not depths.any():
        return GrownEnd((), "seed_unmatched")
    confirmed = np.flatnonzero(depths >= min(depths.max(), model.pairs.solid_depth))
    start = len(seed) - int(confirmed[0])
    limits = replace(limits, max_length=room and len(seed) + room + MAX_TIP_INDEL)
    end = _across_gaps(model, seed[:start], limits)
    if start + end.added <= len(seed):
        return replace(end, steps=())
    skipped = _length_of_tip(seed[start:], bases_of(end.steps))
    if skipped is None:
        return GrownEnd((), "seed_unmatched")
    end = replace(end, steps=cut(end.steps, skipped, end.added))
    return _revised(model, seed[-model.reach :], end, room)


def _across_gaps(model: Model, seed: bytes, limits: Limits) -> GrownEnd:
    """Where the search is lost, it goes back to what pairs link to the seed, and fills the gap."""
    end, filled = _searched(model, seed, (), limits), len(seed)
    while (
        linked := _start_of_gap(model, seed + bases_of(end.steps), filled, end.stop)
    ) is not None:
        steps = cut(end.steps, 0, linked - len(seed))
        if not (gap := fill_gap(model, seed + bases_of(steps))):
            break
        end, filled = _searched(model, seed, steps + gap, limits), linked + len(bases_of(gap))
    return end


def _start_of_gap(model: Model, text: bytes, filled: int, stop: str) -> int | None:
    if stop in _LOST:
        # Pairs have long borne out what lies further back.
        linked = linked_length(model, text, max(filled, len(text) - FINAL_INSERTS * model.reach))
    elif filled < model.reach:
        # It found its way out of any repeat near the seed, but perhaps through other copies.
        text = text[: FINAL_INSERTS * model.reach]
        linked = linked_length(model, text, filled)
        if linked >= model.reach or not has_unlinked(model, text, linked):
            return None
    else:
        return None
    return linked if far_side_may_help(model, text, linked) else None


def _searched(model: Model, seed: bytes, steps: Steps, limits: Limits) -> GrownEnd:
    """The steps so far, and those that the search adds."""
    text = seed + bases_of(steps)
    if limits.meeting and (met := limits.meeting(text, len(seed))):
        return GrownEnd(cut(steps, 0, met[0] - len(seed)), "other_seed", met[1])
    growth = telescope(model, text, limits)
    stop = growth.stop
    # The pairs beyond --max-length still count the units of a repeat before it.
    length = len(growth.standing.sequence) if stop.reason == "max_length" else stop.length
    return GrownEnd(steps + cut(growth.steps, 0, length - len(text)), stop.reason, stop.other_seed)


def _revised(model: Model, seed: bytes, end: GrownEnd, room: int | None) -> GrownEnd:
    steps, recounts = recounted(model, seed, end.steps)
    end = replace(end, steps=steps)
    end = end if room is None else end.within(room)
    if (lost := first_lost_step(model, seed, end.steps)) is not None:
        end = GrownEnd(end.steps[:lost], "tie")
    if end.stop == "mates_missing":
        end = replace(end, steps=with_stray_tied(model, seed, end.steps))
    steps, was_cut = with_guesses_tied(model, seed, end.steps)
    end = GrownEnd(steps, "tie") if was_cut else replace(end, steps=steps)
    return replace(end, steps=with_margins_of(recounts, seed, end.steps))


def _length_of_tip(tip: bytes, grown: bytes) -> int | None:
    """How many of the grown bases stand for the tip, or None if it is something else."""

    def misses(length: int) -> int:
        pairs = zip(reversed(tip), reversed(grown[:length]), strict=False)
        return abs(length - len(tip)) + sum(own not in (ord("N"), new) for own, new in pairs)

    best = min(range(max(0, len(tip) - MAX_TIP_INDEL), len(tip) + MAX_TIP_INDEL + 1), key=misses)
    return best if misses(best) <= MAX_TIP_INDEL + MAX_TIP_MISMATCHES * len(tip) else None
