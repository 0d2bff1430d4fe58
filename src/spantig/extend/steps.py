"""The steps by which an end grew, and cutting them by position."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from spantig.stats.likelihood import RULED_OUT


class OpenFork(NamedTuple):
    """The K-mers that end in the path's base and in another copy's, as the search spelt them."""

    taken: bytes
    rival: bytes


@dataclass(frozen=True)
class Step:
    bases: bytes  # as they grew, outwards
    unitigs: int
    mates_found: int
    mates_expected: float
    cost: float
    margin: float
    open_forks: tuple[OpenFork, ...] = ()  # which the reads across them did not decide

    @property
    def tied(self) -> bool:
        return self.margin < RULED_OUT


Steps = tuple[Step, ...]


def bases_of(steps: Steps) -> bytes:
    return b"".join(step.bases for step in steps)


def cut(steps: Steps, start: int, end: int) -> Steps:
    kept, at = [], 0
    for step in steps:
        if bases := step.bases[max(0, start - at) : max(0, end - at)]:
            kept.append(replace(step, bases=bases))
        at += len(step.bases)
    return tuple(kept)


def spliced(steps: Steps, start: int, end: int, bases: bytes) -> Steps:
    """With `bases` in place of those from `start` to `end`, in the step where they end."""
    kept, at = [], 0
    for step in steps:
        new = bases if at < end <= at + len(step.bases) else b""
        if own := step.bases[: max(0, start - at)] + new + step.bases[max(0, end - at) :]:
            kept.append(replace(step, bases=own))
        at += len(step.bases)
    return tuple(kept)
