"""The likelihood of a tangle's reads, given the multiplicities of its pathlets.

Fragments arise as a Poisson process, as in eq. 3.1 of Bresler 2014. Each pair adds the log of its
placements' summed weights, and each pathlet costs the number of pairs that it should draw.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.formats.contig_graph import END
from spantig.resolve.evidence import Evidence, Library, among, fragment_positions
from spantig.resolve.pathlets import Pathlet
from spantig.resolve.thresholds import MIN_PLACEMENT_WEIGHT, UNEXPLAINED_WEIGHT, WEIGHT_STEP


class Term(NamedTuple):
    """Pairs that fit the same pathlets alike: each has `weights` times its own scale."""

    pathlets: Ints
    weights: Floats
    scales: Floats

    def gain(self, totals: Floats) -> Floats:
        """In log-likelihood, for each sum of weighted multiplicities."""
        return np.asarray(np.log1p(np.outer(totals, self.scales / UNEXPLAINED_WEIGHT)).sum(axis=1))


@dataclass(frozen=True)
class Likelihood:
    """A sparse table of pairs by pathlets, in the order of the pairs."""

    pair: Ints
    pathlet: Ints
    exact: Floats  # from the placements with the fewest edits
    full: Floats  # from all
    expected: Floats  # the pairs that each pathlet should draw
    constant: float

    def of(self, copies: Ints) -> float:
        """The full log-likelihood: every pair with all its placements, inserts and edits."""
        sums = np.bincount(self.pair, self.full * copies[self.pathlet])
        return float(
            np.log(UNEXPLAINED_WEIGHT + sums).sum() - (self.expected * copies).sum() + self.constant
        )

    def terms(self) -> Iterator[Term]:
        """The approximate one, less the expected pairs."""
        kept = self.exact > MIN_PLACEMENT_WEIGHT
        if not kept.any():
            return
        pathlet, weight = self.pathlet[kept], self.exact[kept]
        _, starts, sizes = np.unique(self.pair[kept], return_index=True, return_counts=True)
        scales = np.maximum.reduceat(weight, starts)
        logs = np.log(weight / np.repeat(scales, sizes))
        levels = np.rint(-logs / WEIGHT_STEP).astype(np.int64)
        marks = np.random.default_rng(1).integers(
            1 << 62, size=(len(self.expected), levels.max() + 1)
        )
        kinds = np.add.reduceat(marks[pathlet, levels], starts)
        order = np.argsort(kinds, kind="stable")
        for pairs in np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1):
            entries = starts[pairs, None] + np.arange(sizes[pairs[0]])
            yield Term(pathlet[entries[0]], np.exp(logs[entries].mean(axis=0)), scales[pairs])


def weigh_pathlets(
    evidence: Evidence, pathlets: Sequence[Pathlet], libraries: Sequence[Library]
) -> Likelihood:
    """A pathlet has the pairs that end beyond its first joint, but for those within an anchor."""
    graph = evidence.graph
    columns = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0), np.zeros(0))]
    expected = np.zeros(len(pathlets))
    for number, both in enumerate(map(Pathlet.both_strands, pathlets)):
        for strand in both:
            walk = tuple(node for node in strand.walk if node != END)
            span = graph.span(walk)
            before = 0 if strand.walk[0] == END else graph.span(walk[: len(strand.first)])
            anchored = strand.walk[-1] != END and evidence.anchors[walk[-1] // 2]
            after = graph.lengths[walk[-1] // 2] if anchored else 0
            pair, _, exact, full = evidence.placed.weigh(walk, before, span - after)
            columns.append((pair, np.full(len(pair), number), exact, full))
            for library in libraries:
                whole, *ends = (
                    fragment_positions(library.inserts, size) for size in (span, before, after)
                )
                expected[number] += library.rate / 2 * (whole - sum(ends))
    pair, pathlet, exact, full = map(np.concatenate, zip(*columns, strict=True))
    kept = (
        np.any([among(pair, library.pairs) for library in libraries], axis=0)
        & ~evidence.settled[pair]
    )
    cells, cell = np.unique(pair[kept] * len(pathlets) + pathlet[kept], return_inverse=True)
    pairs, row = np.unique(cells // len(pathlets), return_inverse=True)
    constant = sum(
        np.count_nonzero(among(pairs, library.pairs))
        * np.log(library.rate / 2 * library.inserts.density.max())
        for library in libraries
    )
    exact, full = (np.bincount(cell, weights[kept]).astype(float) for weights in (exact, full))
    return Likelihood(row, cells % len(pathlets), exact, full, expected, float(constant))
