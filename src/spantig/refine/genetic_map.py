"""What the crossovers in a gap say of its length."""

from collections.abc import Sequence

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.refine.linkage import recombinants
from spantig.refine.segments import Segment
from spantig.refine.thresholds import CROSSOVER_RATE_SHAPE, MISCALL_RATE


class GeneticMap:
    """`crossovers` has those of each progeny inside all segments."""

    def __init__(self, segments: Sequence[Segment], crossovers: Ints) -> None:
        marked = sum(int(np.ptp(own.markers)) for own in segments if len(own.markers))
        self._segments, self._rate = segments, float(crossovers.mean()) / max(1, marked)

    def log_likelihood(self, source: int, target: int, lengths: Ints) -> Floats:
        """Up to a constant. It is negative binomial, since a gap may hold a hot spot."""
        ends = [(self._segments[node // 2], node % 2) for node in (source, target ^ 1)]
        seen, progeny = recombinants(*(own.joints[1 - reverse] for own, reverse in ends))
        unmarked = sum(
            own.markers[0] - own.start if reverse else own.end - own.markers[-1]
            for own, reverse in ends
        )
        mean = max(1, progeny) * (self._rate * (lengths + unmarked).clip(0) + MISCALL_RATE)
        shape = CROSSOVER_RATE_SHAPE
        return np.asarray(seen * np.log(mean) - (seen + shape) * np.log(mean + shape))
