"""Joins inside a node that the reads' depth speaks against. Positions count K-mers."""

import math
from dataclasses import dataclass

import numpy as np

from spantig.assemble.collapses import collapsed_repeats
from spantig.assemble.open_arrays import open_arrays
from spantig.assemble.survey import Survey
from spantig.base.arrays import Ints
from spantig.stats.likelihood import RULED_OUT, ruled_out_among


@dataclass(frozen=True)
class Break:
    """One piece ends at `end` and the next starts at `start`."""

    end: int
    start: int
    collapsed: int = 0  # the length of a repeat that the graph took for single-copy sequence
    unsure: bool = False  # cut to be safe: the reads may just be thin here
    array: int = 0  # the length of a tandem array that no read spans


def find_breaks(survey: Survey, nodes: list[int]) -> dict[int, list[Break]]:
    layout, sampling, corrected = survey.layout, survey.sampling, survey.sampling.corrected
    margin = ruled_out_among(len(sampling.lengths))
    if corrected:  # reads that were cut back to one fork all start there
        margin += sampling.rate * corrected.shift * math.log(2) / sampling.dispersion
    breaks = {}
    for node in nodes:
        # Real depth drifts, so for reads with errors the closing check looks for steps.
        repeats = [] if corrected else collapsed_repeats(survey, node)
        found = [Break(middle, middle, length) for middle, length in repeats]
        if (survey.lacks_ends or (survey.has_gaps and not corrected)) and not found:
            found = _molecule_ends(survey, node, survey.placed_in(node), margin)
        if corrected:
            found += [Break(at, at, array=n) for at, n in open_arrays(survey, node, corrected)]
        found.sort(key=lambda cut: cut.start)
        low = layout.out_overlap[layout.mirror[node]]
        high = layout.length[node] - layout.out_overlap[node]
        breaks[node] = [b for b in found if layout.is_circle[node] or low < b.start <= b.end < high]
    return breaks


def count_dips(survey: Survey, nodes: list[int]) -> int:
    """The places that no read spans, though chance would leave none so."""
    margin = ruled_out_among(len(survey.sampling.lengths))
    found = (_molecule_ends(survey, node, survey.placed_in(node), margin) for node in nodes)
    return sum(not place.unsure for own in found for place in own)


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
