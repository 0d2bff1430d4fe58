"""The depth that each algorithm needs at each read length, and the bounds below them all."""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import partial

import numpy as np

from spantig.formats.records import Genome
from spantig.graph.thresholds import CHANCE_MATCH_ODDS
from spantig.plan.coverage_gaps import expected_gaps
from spantig.plan.covering import least
from spantig.plan.failure_modes import FailureModes, ReadRequirements, Risk
from spantig.plan.lower_bound import LowerBound
from spantig.plan.noise import iid_length, phasing_reads
from spantig.plan.real_run import RealRun
from spantig.plan.thresholds import LENGTH_PRECISION, MAX_DEPTH, TYPICAL_DEPTH
from spantig.repeats.exact import RepeatStatistics
from spantig.repeats.flanked import flanked_repeats
from spantig.stats.lengths import ReadLengths

BOUNDS = ("lander_waterman", "lower_bound")
_ALGORITHMS = ("greedy", "debruijn", "simplebridging", "multibridging")


class Feasibility:
    """Curves for one genome, at one error rate and one chance of success.

    With a `gradient`, the curve of `xphased` is that of a real run, and not the paper's.
    """

    def __init__(
        self,
        genome: Genome,
        found: RepeatStatistics,
        success: float,
        error_rate: float = 0,
        gradient: float | None = None,
    ) -> None:
        self.genome, self.success, self.longest = genome, success, found.longest
        self._bound = LowerBound(genome, found)
        self.size = size = len(genome.bases)
        # The K below which K-mers of the reads would match by chance, as the assembler sets it.
        overlap = math.ceil(math.log(CHANCE_MATCH_ODDS * TYPICAL_DEPTH * size, 4)) + 1
        exact = partial(FailureModes, genome, found.pairs, found.pairs_from)
        self._phased: FailureModes | None = None
        self._real: RealRun | None = None
        self.longest_flanked = found.longest
        if not error_rate:
            self._failure_modes = [exact(ReadRequirements(overlap))]
            return
        flank = iid_length(error_rate, 1 - success, size)
        flanked, noisy = flanked_repeats(genome, found), ReadRequirements(2 * flank, flank)
        self.longest_flanked = flanked.longest
        self._failure_modes = [exact(noisy), FailureModes(genome, flanked.pairs, 0, noisy)]
        self._phased = exact(ReadRequirements(2 * flank, 1, phasing_reads(error_rate, 1 - success)))
        if gradient:
            self._real = RealRun(genome, found, flanked, gradient)

    @property
    def curves(self) -> list[str]:
        """The last is the algorithm that `assemble` takes for such reads."""
        return [*BOUNDS, *_ALGORITHMS, *(["xphased"] if self._phased else [])]

    def risk(self, curve: str, lengths: ReadLengths) -> Risk:
        if curve == "lander_waterman":
            gaps = expected_gaps(self.genome, lengths, np.zeros(1, np.int64))
            return lambda rate: float(gaps(rate)[0])
        if curve == "lower_bound":
            return _combined(max, self.risk("lander_waterman", lengths), self._bound.risk(lengths))
        if curve == "xphased" and self._real:
            return self._real.risk(lengths)
        if curve == "xphased" and self._phased:
            unphased = self.risk("multibridging", lengths)
            return _combined(min, unphased, self._phased.risk("multibridging", lengths))
        return _combined(max, *(modes.risk(curve, lengths) for modes in self._failure_modes))

    def chance(self, curve: str, lengths: ReadLengths, depth: float) -> float:
        return math.exp(-self.risk(curve, lengths)(depth / lengths.mean))

    def depth(self, curve: str, lengths: ReadLengths) -> float | None:
        """The least that gives the chance of success, rounded up to four digits."""
        risk, allowed = self.risk(curve, lengths), -math.log(self.success)
        return rounded_up(least(lambda depth: risk(depth / lengths.mean) <= allowed, 1, MAX_DEPTH))

    def min_length(self, curve: str, depth: float = MAX_DEPTH) -> int | None:
        """Of reads that all have one length, and reach the chance of success at this depth."""
        return self._min_length(lambda fixed: self.chance(curve, fixed, depth) >= self.success)

    def window_end(self) -> int | None:
        """The length from which repeats ask for no more depth than covering the genome does."""

        def covering_is_enough(fixed: ReadLengths) -> bool:
            depth = self.depth("lander_waterman", fixed) or MAX_DEPTH
            return self._bound.risk(fixed)(depth / fixed.mean) <= -math.log(self.success)

        return self._min_length(covering_is_enough)

    def _min_length(self, enough: Callable[[ReadLengths], bool]) -> int | None:
        found = least(
            lambda length: enough(ReadLengths.fixed(int(length))),
            1,
            int(self.genome.lengths.max()),
            precision=LENGTH_PRECISION,
        )
        return None if found is None else int(found)


def rounded_up(depth: float | None) -> float | None:
    """To four digits."""
    if depth is None:
        return None
    unit = Decimal(10) ** (math.floor(math.log10(depth)) - 3)
    return float(math.ceil(Decimal(depth) / unit) * unit)


def _combined(choose: Callable[[list[float]], float], *risks: Risk) -> Risk:
    return lambda rate: choose([risk(rate) for risk in risks])
