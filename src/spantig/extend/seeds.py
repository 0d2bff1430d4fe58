"""Growing one seed at either end or both, and the account of each step."""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.extend.beam import Growth, telescope
from spantig.extend.model import Model
from spantig.extend.revision import first_lost_step, recounted, with_margins_of
from spantig.extend.steps import Step, Steps, bases_of, cut
from spantig.extend.stopping import Limits
from spantig.extend.thresholds import MAX_BAD_TIP, MAX_TIP_INDEL, MAX_TIP_MISMATCHES
from spantig.options.checks import Direction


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
    max_length = room and len(seed) + room + MAX_TIP_INDEL
    growth = telescope(model, seed[:start], replace(limits, max_length=max_length))
    stop, tip = growth.stop, seed[start:]
    if stop.length <= len(seed):
        return GrownEnd((), stop.reason, stop.other_seed)
    skipped = _length_of_tip(tip, growth.standing.sequence[start:])
    if skipped is None:
        return GrownEnd((), "seed_unmatched")
    # The pairs beyond --max-length still count the units of a repeat before it.
    length = len(growth.standing.sequence) if stop.reason == "max_length" else stop.length
    end = GrownEnd(cut(_steps(growth), skipped, length - start), stop.reason, stop.other_seed)
    return _revised(model, seed[-model.reach :], end, room)


def _revised(model: Model, seed: bytes, end: GrownEnd, room: int | None) -> GrownEnd:
    steps, recounts = recounted(model, seed, end.steps)
    end = replace(end, steps=steps)
    end = end if room is None else end.within(room)
    if (lost := first_lost_step(model, seed, end.steps)) is not None:
        end = GrownEnd(end.steps[:lost], "tie")
    return replace(end, steps=with_margins_of(recounts, seed, end.steps))


def _length_of_tip(tip: bytes, grown: bytes) -> int | None:
    """How many of the grown bases stand for the tip, or None if it is something else."""

    def misses(length: int) -> int:
        pairs = zip(reversed(tip), reversed(grown[:length]), strict=False)
        return abs(length - len(tip)) + sum(own not in (ord("N"), new) for own, new in pairs)

    best = min(range(max(0, len(tip) - MAX_TIP_INDEL), len(tip) + MAX_TIP_INDEL + 1), key=misses)
    return best if misses(best) <= MAX_TIP_INDEL + MAX_TIP_MISMATCHES * len(tip) else None


def _steps(growth: Growth) -> Steps:
    return tuple(
        Step(
            *(node.bases, node.unitigs, round(node.mates.found[-1]), node.mates.expected[-1]),
            *(node.cost - node.parent.cost, margin),
        )
        for node, margin in zip(growth.standing.path, growth.standing.margins, strict=True)
        if node.parent and node.mates
    )
