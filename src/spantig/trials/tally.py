"""From the outcomes of trials to rates of success."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

_Z = NormalDist().inv_cdf(0.975)


class Trial(NamedTuple):
    """A row of outcomes.tsv."""

    read_length: int
    coverage: float
    algorithm: str
    predicted: float
    seed: int
    outcome: str

    @classmethod
    def of_row(cls, row: Mapping[str, object]) -> "Trial":
        return cls(*(kind(row[key]) for key, kind in cls.__annotations__.items()))


@dataclass(frozen=True)
class TrialPoint:
    """A row of trials.tsv. `low` and `high` bound `rate` with 95% confidence."""

    read_length: int
    coverage: float
    algorithm: str
    predicted: float
    trials: int
    successes: int
    wrong: int
    ambiguous: int
    incomplete: int
    rate: float
    low: float
    high: float


def tally(trials: Iterable[Trial]) -> list[TrialPoint]:
    seen: dict[tuple[int, float, str, float], Counter[str]] = defaultdict(Counter)
    for trial in trials:
        seen[trial[:4]][trial.outcome] += 1
    return [
        TrialPoint(
            *point,
            counts.total(),
            counts["success"],
            counts["wrong"],
            counts["ambiguous"],
            counts["incomplete"],
            round(counts["success"] / counts.total(), 4),
            *wilson_interval(counts["success"], counts.total()),
        )
        for point, counts in sorted(seen.items())
    ]


def wilson_interval(successes: int, trials: int) -> tuple[float, float]:
    centre = (successes + _Z**2 / 2) / (trials + _Z**2)
    half = _Z * math.sqrt(successes * (trials - successes) / trials + _Z**2 / 4) / (trials + _Z**2)
    return abs(round(centre - half, 4)), round(centre + half, 4)
