"""The rules for stopping."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from spantig import _core
from spantig.extend.margins import Standing
from spantig.extend.model import Model
from spantig.extend.nodes import Node
from spantig.extend.thresholds import (
    FALSE_PATH_MATES,
    FINAL_INSERTS,
    MAX_SHORTFALL,
    MAX_UNPLACED_MATES,
    MAX_UNPLACED_SHARE,
    RECENT_STEPS,
    TRUE_PATH_MATES,
)
from spantig.stats.likelihood import RULED_OUT

REASONS = {
    "max_length": "it reached --max-length",
    "end_of_molecule": "the molecule ends: no read goes on, and no pair points further",
    "no_reads": "no read goes on, though pairs may point further",
    "mates_missing": "every extension lacks the mates that the sequence so far calls for",
    "tie": "two extensions fit the pairs equally well",
    "repeated_seed": "the seed lies in a repeat, whose copies differ from here on",
    "loop": "it came back to its own sequence, as on a circle or in a tandem repeat",
    "other_seed": "it ran into another seed",
    "seed_unmatched": "no read matches this end of the seed",
}


@dataclass(frozen=True)
class Stop:
    reason: str
    length: int  # of the sequence that stands
    other_seed: str = ""


@dataclass(frozen=True)
class Limits:
    max_length: int | None = None
    # From a sequence and its seed's length: where it has run well into another seed, and which.
    meeting: Callable[[bytes, int], tuple[int, str] | None] | None = None


def stop_at_tip(model: Model, best: Node, limits: Limits) -> Stop | None:
    if (supported := _supported_length(best)) is not None:
        return Stop("mates_missing", supported)
    if best.dead_end:
        return Stop("end_of_molecule" if best.ends_molecule else "no_reads", best.length)
    # The pairs that decide the last steps lie beyond them.
    if limits.max_length and best.length >= limits.max_length + model.reach:
        return Stop("max_length", limits.max_length)
    return None


def stop_on_review(
    model: Model, standing: Standing, limits: Limits, at_tip: Stop | None, agreed: int
) -> Stop | None:
    """The earliest stop along the whole path. Until the tip stops, recent steps may yet change.

    `agreed` is the length up to which no rival is left.
    """
    sequence, seed_length = standing.sequence, standing.path[0].length
    stops = [at_tip] if at_tip else []
    if limits.max_length and len(sequence) >= limits.max_length:
        stops.insert(0, Stop("max_length", limits.max_length))
    if (unanchored := _tie_without_anchor(model, standing)) is not None:
        stops.append(Stop("repeated_seed", unanchored))
    elif standing.divergence is not None:
        stops.append(Stop("tie", standing.divergence))
    if (closed := _loop_length(sequence, model.reach + model.step)) is not None:
        stops.append(Stop("loop", closed))
    if limits.meeting and (met := limits.meeting(sequence, seed_length)):
        stops.append(Stop("other_seed", *met))
    first = min(stops, key=lambda stop: stop.length, default=None)
    if first is None:
        return None
    final = len(sequence) - FINAL_INSERTS * model.reach
    confirmed = len(sequence) - RECENT_STEPS * model.step // 2
    if first.reason == "repeated_seed":
        final = confirmed
    elif first.reason in ("max_length", "other_seed"):
        final = max(final, min(agreed, confirmed))
    if not at_tip and first.length > final:
        return None
    return Stop(first.reason, max(first.length, seed_length), first.other_seed)


def molecule_ends(end: _core.GrowingEnd) -> bool:
    """Pairs that would reach past the end are absent, and those that are here have their mates."""
    placed, waiting = end.placed_and_waiting()
    if waiting > MAX_UNPLACED_MATES + MAX_UNPLACED_SHARE * placed:
        return False
    beyond = end.mates_beyond()
    return max(map(_shortfall, beyond.found, beyond.expected)) > RULED_OUT


def _tie_without_anchor(model: Model, standing: Standing) -> int | None:
    """Where the first tie begins, if nothing before it says which copy of a repeat is meant."""
    for node, margin in zip(standing.path, standing.margins, strict=True):
        if margin < RULED_OUT:
            start = node.length - len(node.bases)
            behind = standing.sequence[max(0, standing.path[0].length - model.reach) : start]
            return None if model.pairs.single_copy(behind).any() else start
    return None


def _supported_length(best: Node) -> int | None:
    """None unless the last steps lack the mates of some tier of anchors."""
    recent = [node.mates for node in islice(best.lineage(), RECENT_STEPS) if node.mates]
    for tier in range(len(best.supported_to)):
        found = expected = 0.0
        for mates in recent:
            found += mates.found[tier]
            expected += mates.expected[tier]
            if _shortfall(found, expected) > MAX_SHORTFALL:
                ends = (node.supported_to[tier] for node in best.lineage() if node.mates)
                return next(filter(None, ends), 0)
    return None


def _shortfall(found: float, expected: float) -> float:
    """The log-likelihood ratio of strays alone against the mates of a true path."""
    per_mate = math.log(TRUE_PATH_MATES / FALSE_PATH_MATES)
    return (TRUE_PATH_MATES - FALSE_PATH_MATES) * expected - found * per_mate


def _loop_length(sequence: bytes, memory: int) -> int | None:
    """If the search has been in this state before, the length at which it began to repeat."""
    earlier = sequence.rfind(sequence[-memory:], 0, len(sequence) - 1)
    if earlier < 0:
        return None
    length = len(sequence) - memory
    while earlier > 0 and sequence[earlier - 1] == sequence[length - 1]:
        earlier, length = earlier - 1, length - 1
    return length
