"""From counts of alleles to the markers and progeny that can be trusted."""

from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Flags
from spantig.formats.records import Genome
from spantig.options.refine import RefineOptions
from spantig.refine.counts import Counts
from spantig.refine.inheritance import Model, fit_model, same_segment
from spantig.refine.markers import Markers, find_markers
from spantig.refine.screening import Flag, screen_calls, screen_counts
from spantig.refine.thresholds import MIN_COHERENT_SHARE, MIN_PROGENY


@dataclass(frozen=True)
class Cross:
    """`removed` counts the sites that each filter took. With no signal, `model` is None."""

    used: Flags
    flags: dict[int, Flag]
    markers: Markers
    removed: dict[str, int]
    model: Model | None


def read_cross(
    counts: Counts, known: dict[int, Flag], draft: Genome, thresholds: RefineOptions, threads: int
) -> Cross:
    """`known` flags the progeny that are already known to be of no use."""
    cross = _fitted(counts, screen_counts(counts) | known, draft, thresholds, threads)
    if cross.model is None:
        return cross
    numbers = np.flatnonzero(cross.used).tolist()
    phased, calls, *_ = cross.model.trace(cross.markers, draft.offsets)
    odd = screen_calls([counts.names[number] for number in numbers], phased, calls, draft.offsets)
    flags = cross.flags | {numbers[column]: flag for column, flag in odd.items()}
    return _fitted(counts, flags, draft, thresholds, threads) if odd else cross


def _fitted(
    counts: Counts, flags: dict[int, Flag], draft: Genome, thresholds: RefineOptions, threads: int
) -> Cross:
    used = ~np.isin(np.arange(len(counts.names)), list(flags))
    markers, removed = find_markers(counts, used, thresholds)
    if np.count_nonzero(used) < MIN_PROGENY or not len(markers.places):
        return Cross(used, flags, markers, removed, None)
    model, coherent = fit_model(markers, draft.offsets, threads)
    removed["incoherent"] = len(markers.places) - len(coherent.places)
    agreeing = np.count_nonzero(model.trace(coherent, draft.offsets).fit > 0)
    signal = agreeing >= MIN_COHERENT_SHARE * np.count_nonzero(
        same_segment(markers.places, draft.offsets)
    )
    return Cross(used, flags, coherent, removed, model if signal and len(coherent.places) else None)
