"""What lies between two pieces of a scaffold, by the progeny's pairs and the draft's graph."""

from typing import NamedTuple

import numpy as np

from spantig.refine.genetic_map import GeneticMap
from spantig.refine.graph_links import GraphLinks
from spantig.refine.pair_links import PairLinks, Span
from spantig.refine.thresholds import GAP_TAIL, MAX_GAP_RATIO, POINT_SPACING, SPAN_SLACK

PAIRS, GRAPH, REPEATS, UNLOCALIZED = "pairs", "graph", "repeats", "unlocalized"


class Gap(NamedTuple):
    """`longest` is None if nothing bounds it."""

    length: int
    shortest: int
    longest: int | None
    sized_by: str

    @property
    def is_known(self) -> bool:
        """A repeat may be there whole or as a remnant, and no pair reach far enough to tell."""
        return self.sized_by != REPEATS or (self.longest or 0) <= MAX_GAP_RATIO * self.length


class Gaps:
    """Each is from the end of one node to the start of another."""

    def __init__(
        self, pairs: PairLinks | None, graph: GraphLinks | None, genetic_map: GeneticMap
    ) -> None:
        self._pairs, self._graph, self._map = pairs, graph, genetic_map
        self._paths = [own.paths for own in (pairs, graph) if own]
        self.inserts = pairs.inserts if pairs else None

    def span(self, source: int, target: int) -> Span | None:
        return self._pairs.span(source, target) if self._pairs else None

    def are_linked(self, source: int, target: int) -> bool:
        has_path = (paths.leads(source, target) for paths in self._paths)
        return bool(self.span(source, target)) or any(has_path)

    def share_linked(self, source: int, target: int) -> float:
        """The share of all ends that paths lead to, from whichever of the two leads to more."""
        return max(own.share_reached(end) for own in self._paths for end in (source, target ^ 1))

    def size(self, source: int, target: int) -> Gap | None:
        """By the surest evidence that there is."""
        if self._pairs and (span := self._pairs.span(source, target)):
            error = round(SPAN_SLACK + 2 * self._pairs.inserts.sd / span.pairs**0.5)
            return Gap(span.gap, span.gap - error, span.gap + error, PAIRS)
        if self._graph and (length := self._graph.length(source, target)) is not None:
            return Gap(length, length, None, GRAPH)
        return self._through_repeats(self._pairs, source, target) if self._pairs else None

    def _through_repeats(self, pairs: PairLinks, source: int, target: int) -> Gap | None:
        """The crossovers in the gap weigh the walks too.

        A walk forgets how often it has gone round a loop, so only the mean takes each repeat as
        often as the genome does. The size is the common length that is nearest to that.
        """
        lengths, odds = pairs.possible_lengths(source, target)
        if not len(lengths):
            return None
        odds += self._map.log_likelihood(source, target, lengths)
        below = np.exp(odds - odds.max()).cumsum()
        shares = np.arange(GAP_TAIL, 1, 2 * GAP_TAIL)
        common = lengths[np.searchsorted(below, shares * below[-1])].tolist()
        length = min(common, key=lambda own: abs(own - np.mean(common)))
        return Gap(length, common[0] - POINT_SPACING, common[-1] + POINT_SPACING, REPEATS)
