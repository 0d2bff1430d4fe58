"""The rows of steps.tsv and ends.tsv. Places count from 0 along the output record."""

from collections.abc import Iterator
from dataclasses import dataclass

from spantig.extend.seeds import GrownSeed
from spantig.extend.stopping import REASONS


@dataclass(frozen=True)
class StepRow:
    seed: str
    direction: str
    step: int
    start: int
    end: int
    unitigs: int | None = None
    mates_found: int | None = None
    mates_expected: float | None = None
    cost: float | None = None
    margin: float | None = None
    tied: str = ""
    stop: str = ""


@dataclass(frozen=True)
class EndRow:
    seed: str
    direction: str
    added_bases: int
    tied_bases: int
    stop: str
    explanation: str


def step_rows(name: str, grown: GrownSeed) -> Iterator[StepRow]:
    """Step 0 is the seed. Each end's last row says why it stopped."""
    first = grown.ends["left"].added if "left" in grown.ends else 0
    for direction, end in grown.ends.items():
        start, last = first, first + len(grown.seed)
        yield StepRow(name, direction, 0, start, last, stop="" if end.steps else end.stop)
        for number, step in enumerate(end.steps, 1):
            size = len(step.bases)
            start, last = (last, last + size) if direction == "right" else (start - size, start)
            yield StepRow(
                *(name, direction, number, start, last, step.unitigs, step.mates_found),
                mates_expected=round(step.mates_expected, 1),
                cost=round(step.cost, 1) + 0.0,  # which turns -0.0 into 0.0
                margin=round(step.margin, 1),
                tied="yes" if step.tied else "no",
                stop=end.stop if number == len(end.steps) else "",
            )


def end_rows(name: str, grown: GrownSeed) -> Iterator[EndRow]:
    for direction, end in grown.ends.items():
        tied = sum(len(step.bases) for step in end.steps if step.tied)
        explanation = ", ".join(filter(None, (REASONS[end.stop], end.other_seed)))
        yield EndRow(name, direction, end.added, tied, end.stop, explanation)
