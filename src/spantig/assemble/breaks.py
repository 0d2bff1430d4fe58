"""Joins inside a node that the reads' depth speaks against. Positions count K-mers."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import READS_IN_BLOCK
from spantig.base.arrays import Floats, Ints
from spantig.base.dna import reverse_complement
from spantig.stats.likelihood import RULED_OUT, ruled_out_among
from spantig.stats.medians import weighted_median


@dataclass(frozen=True)
class Break:
    """One piece ends at `end` and the next starts at `start`."""

    end: int
    start: int
    collapsed: int = 0  # the length of a repeat that the graph took for single-copy sequence
    unsure: bool = False  # cut to be safe: the reads may just be thin here
    array: int = 0  # the length of a tandem array that no read spans


def find_breaks(survey: Survey, nodes: list[int]) -> dict[int, list[Break]]:
    layout = survey.layout
    margin = ruled_out_among(len(survey.sampling.lengths))
    if (
        corrected := survey.sampling.corrected
    ):  # reads that were cut back to one fork all start there
        margin += survey.sampling.rate * corrected.shift * math.log(2) / survey.sampling.dispersion
    breaks = {}
    for node in nodes:
        reads = survey.placed_in(node)
        # Real depth drifts, so for reads with errors the closing check looks for steps.
        found = (
            [] if corrected else _collapsed_repeats(survey, reads[survey.counted[reads]], margin)
        )
        if (survey.lacks_ends or (survey.has_gaps and not corrected)) and not found:
            found = _molecule_ends(survey, node, reads, margin)
        if corrected and corrected.open_arrays:
            found = sorted(
                [*found, *_open_arrays(survey, node, corrected.open_arrays)],
                key=lambda cut: cut.start,
            )
        low = layout.out_overlap[layout.mirror[node]]
        high = layout.length[node] - layout.out_overlap[node]
        breaks[node] = [b for b in found if layout.is_circle[node] or low < b.start <= b.end < high]
    return breaks


def _open_arrays(survey: Survey, node: int, arrays: Sequence[bytes]) -> set[Break]:
    """A cut in the middle leaves two pieces that are true, however long the array is."""
    text, size = survey.graph.spell(node), int(survey.layout.length[node])
    if survey.layout.is_circle[node]:
        text = text[:size] * 2
    found = set()
    for array in {turned for one in arrays for turned in (one, reverse_complement(one))}:
        for match in re.finditer(array, text):
            if 0 < match.start() <= size and match.end() < len(text):
                middle = (match.start() + len(array) // 2) % size
                found.add(Break(middle, middle, array=len(array)))
    return found


def _collapsed_repeats(survey: Survey, reads: Ints, margin: float) -> list[Break]:
    """Stretches at twice the node's depth: repeats whose other entry and exit no read shows.

    A cut anywhere inside such a repeat leaves two pieces that are both true.
    """
    last_at_start = np.diff(survey.start[reads], append=-1) != 0
    reads, total = reads[last_at_start], np.cumsum(survey.weight[reads])[last_at_start]
    start = survey.start[reads]
    rate = _typical_rate(start, total)
    if rate is None:
        return []
    # The log-likelihood of double depth against single, up to each read.
    evidence = (total * math.log(2) - rate * start) / survey.sampling.dispersion
    breaks = []
    stretches = [(0, len(reads))]
    while stretches:
        low, high = stretches.pop()
        part = evidence[low:high]
        rise = part - np.minimum.accumulate(part)
        if len(part) and rise.max() > margin:
            last = low + int(rise.argmax())
            first = low + int(evidence[low : last + 1].argmin())
            middle = int(start[first] + start[last]) // 2
            breaks.append(Break(middle, middle, int(survey.end[reads[last]] - start[first])))
            stretches += [(low, first), (last + 1, high)]
    return sorted(breaks, key=lambda cut: cut.start)


def _typical_rate(start: Ints, total: Floats) -> float | None:
    spans = np.diff(start[::READS_IN_BLOCK]).astype(float)
    if len(spans) < 5:
        return None
    return weighted_median(np.diff(total[::READS_IN_BLOCK]) / spans, spans)


def _molecule_ends(survey: Survey, node: int, reads: Ints, margin: float) -> list[Break]:
    """Places where reads overlap far too little: two free ends with the same sequence."""
    start, end = survey.start[reads], survey.end[reads]
    length, circle = int(survey.layout.length[node]), survey.layout.is_circle[node]
    if circle:  # go round twice, and judge the second lap
        start, end = np.append(start - length, start), np.append(end - length, end)
    reached, start = np.maximum.accumulate(end)[:-1], start[1:]
    surprise = survey.sampling.surprise_if_unspanned(reached - start + 1)
    if not circle:  # only reads that start in the node are seen, and they must fit in it
        surprise -= survey.sampling.surprise_if_unspanned(np.minimum(reached, length - start))
    surprise[(start < 0) | (reached < start)] = 0

    # When ends are known to be hidden, far less is worth a cut, and a lone circle must have one.
    enough = margin - RULED_OUT / 2 if survey.lacks_ends else margin
    if circle and survey.layout.size == 2:
        enough = min(enough, surprise.max(initial=1e-9))
    return [
        Break(int(reached[i]), int(start[i]), unsure=bool(surprise[i] <= margin))
        for i in np.flatnonzero(surprise >= enough)
    ]
