"""The places at which the result may still be wrong."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from spantig.polish.thresholds import ALWAYS_DOUBTFUL, LISTED_SHARE, NEVER_DOUBTFUL

Reason = Literal["homopolymer", "split_reads", "repeat", "pairs_differ", "one_read", "no_reads"]


@dataclass(frozen=True, order=True)
class Doubt:
    """Bases [start, end) of a contig, which may run past the origin of a circle."""

    contig: int
    start: int
    end: int
    reason: Reason
    errors: float  # the wrong bases to expect there


def worth_listing(doubts: list[Doubt]) -> list[Doubt]:
    """The worst, which hold nearly all of the expected errors; and all that no read covers."""
    ranked = sorted(doubts, key=lambda doubt: -doubt.errors)
    before = np.cumsum([0, *(doubt.errors for doubt in ranked)])
    return sorted(
        doubt
        for doubt, held in zip(ranked, before[:-1], strict=True)
        if doubt.reason == "no_reads"
        or doubt.errors >= (NEVER_DOUBTFUL if held < LISTED_SHARE * before[-1] else ALWAYS_DOUBTFUL)
    )


def rounded(errors: float) -> float:
    """To a thousandth, or to three figures."""
    return round(float(f"{errors:.3g}"), 3)
