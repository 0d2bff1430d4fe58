"""Cutting contigs between markers that are not linked (Xie 2019, section 3.2.3).

The paper cuts wherever linkage is not significant, and so wherever data are thin. Here a cut needs
more recombinants than the distance can explain.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.refine.inheritance import Model, Trace, same_segment
from spantig.refine.markers import Markers
from spantig.refine.read_breaks import CLIPPING, MARKERS, Cut, ReadBreaks
from spantig.refine.thresholds import (
    FLEXIBLE_END_MARGIN,
    LINKED_PRIOR,
    MIN_ODDS_AT_CLIPPING,
    MIN_ODDS_AT_GAP,
    MIN_ODDS_BY_MARKERS,
    MIN_ODDS_TENTATIVE,
    MIN_RECOMBINANTS,
    MIN_SEGMENT_MARKERS,
    MISCALL_RATE,
    MISJOIN_PRIOR,
    PEAK_RADIUS,
)


@dataclass(frozen=True)
class Split:
    """`masked` has the short stretches whose markers were set aside rather than cut out.

    `tentative` has the cuts whose markers are too far apart to be sure. They stand only if a side
    finds a better neighbour.
    """

    cuts: list[Cut]
    markers: Markers
    masked: list[tuple[int, int]] = field(default_factory=list)
    tentative: list[Cut] = field(default_factory=list)


def split_contigs(
    markers: Markers, offsets: Ints, model: Model, reads: ReadBreaks, haplotype_length: int
) -> Split:
    min_length = haplotype_length if reads.has_reads else 0
    split = Split(_confirmed(reads.clear_breaks(), markers, offsets, model), markers)
    while True:
        borders = borders_of(offsets, split.cuts)
        trace = model.trace(split.markers, borders)
        odds = misjoin_odds(trace, borders, model)
        if not (cuts := _peaks(odds, MIN_ODDS_BY_MARKERS, trace, borders, reads)):
            break
        split = _mask_short_stretches(
            replace(split, cuts=sorted(split.cuts + cuts)), offsets, min_length
        )
    tentative = [
        cut
        for cut in _peaks(odds, MIN_ODDS_TENTATIVE, trace, borders, reads)
        if not any(
            _is_short(side, min_length) for side in _sides(cut, split.markers.places, borders)
        )
    ]
    return _without_flexible(replace(split, tentative=tentative))


def borders_of(offsets: Ints, cuts: list[Cut]) -> Ints:
    return np.union1d(offsets, np.array([cut.place for cut in cuts], np.int64))


def misjoin_odds(trace: Trace, borders: Ints, model: Model) -> Floats:
    """The log odds against linkage, between each marker and the next within the borders."""
    places, (compared, differing) = trace.markers.places, trace.recombinants[:-1].T
    bases = np.diff(places) + model.lag

    def mixed(weights: list[float], chances: list[Floats | float]) -> Floats:
        terms = [
            math.log(weight)
            + differing * np.log(chance)
            + (compared - differing) * np.log1p(-chance)
            for weight, chance in zip(weights, chances, strict=True)
        ]
        return np.asarray(np.logaddexp.reduce(terms))

    linked = mixed(
        [weight for weight, _, _ in LINKED_PRIOR],
        [
            MISCALL_RATE - model.unlike * np.expm1(-model.rate * (factor * bases + hot))
            for _, factor, hot in LINKED_PRIOR
        ],
    )
    apart = mixed(
        [w for w, _ in MISJOIN_PRIOR], [model.unlike * share for _, share in MISJOIN_PRIOR]
    )
    # Either of two phases may give the fewer recombinants.
    return np.where(
        (differing >= MIN_RECOMBINANTS) & same_segment(places, borders),
        math.log(2) + apart - linked,
        -np.inf,
    )


def _confirmed(breaks: list[Cut], markers: Markers, offsets: Ints, model: Model) -> list[Cut]:
    """Those of the reads' breaks that the markers agree with, and one at most between two."""
    odds = misjoin_odds(model.trace(markers, offsets), offsets, model)
    chosen: dict[int, Cut] = {}
    for cut in breaks:
        interval = int(np.searchsorted(markers.places, cut.place)) - 1
        min_odds = MIN_ODDS_AT_CLIPPING if cut.evidence == CLIPPING else MIN_ODDS_AT_GAP
        confirmed = 0 <= interval < len(odds) and odds[interval] >= min_odds
        # Beside a misjoin the odds are high too, and the scan picks among the breaks there.
        if confirmed and (cut.evidence == CLIPPING or _is_peak(odds, interval)):
            chosen[interval] = max(chosen.get(interval, cut), cut, key=_clarity)
    return sorted(chosen.values())


def _clarity(cut: Cut) -> tuple[bool, int]:
    return cut.evidence == CLIPPING, cut.end - cut.start


def _is_peak(odds: Floats, interval: int) -> bool:
    return bool(
        odds[interval] >= odds[max(0, interval - PEAK_RADIUS) : interval + PEAK_RADIUS + 1].max()
    )


def _peaks(
    odds: Floats, min_odds: float, trace: Trace, borders: Ints, reads: ReadBreaks
) -> list[Cut]:
    """A cut near each peak of the odds, among the intervals where a border fits the reads best."""
    places, cuts, done = trace.markers.places, [], 0
    for peak in np.flatnonzero(odds >= min_odds).tolist():
        if peak < done or not _is_peak(odds, peak):
            continue
        segment = np.searchsorted(borders, places[peak], side="right")
        first, after = np.searchsorted(places, borders[segment - 1 : segment + 1]).tolist()
        first, done = max(first, done, peak - PEAK_RADIUS), min(after - 1, peak + PEAK_RADIUS + 1)
        near = places[first : done + 1]
        chances = trace.apart[first:done] + np.log(np.diff(near))
        best, likely = (
            chances.argmax(),
            np.flatnonzero(chances >= chances.max() - FLEXIBLE_END_MARGIN),
        )
        start, end = near[[likely[0], likely[-1] + 1]].tolist()
        cut = reads.locate(start, end)
        if cut.evidence == MARKERS or not start < cut.place <= end:
            cut = Cut(int(near[best] + near[best + 1] + 1) // 2, start + 1, end, MARKERS)
        cuts.append(cut)
    return cuts


def _mask_short_stretches(split: Split, offsets: Ints, min_length: int) -> Split:
    """A few odd markers that the reads run through are more likely a repeat than a misjoin."""
    places, borders = split.markers.places, borders_of(offsets, split.cuts)
    unseen = {cut.place for cut in split.cuts if cut.evidence == MARKERS}
    bounds, undone, masked = np.searchsorted(places, borders), set[int](), list(split.masked)
    kept: Flags = np.ones(len(places), bool)
    for segment in np.argsort(np.diff(bounds), kind="stable").tolist():
        first, after = bounds[segment : segment + 2]
        sides = set(borders[segment : segment + 2].tolist())
        if not sides & unseen or sides & undone or first == after:
            continue
        if _is_short(places[first:after], min_length):
            kept[first:after] = False
            undone |= sides & unseen
            masked.append((int(places[first]), int(places[after - 1]) + 1))
    cuts = [cut for cut in split.cuts if cut.place not in undone]
    return Split(cuts, split.markers.take(kept), sorted(masked))


def _is_short(places: Ints, min_length: int) -> bool:
    return len(places) < MIN_SEGMENT_MARKERS or bool(places[-1] - places[0] < min_length)


def _sides(cut: Cut, places: Ints, borders: Ints) -> tuple[Ints, Ints]:
    segment = np.searchsorted(borders, cut.place, side="right")
    first, middle, after = np.searchsorted(
        places, [borders[segment - 1], cut.place, borders[segment]]
    )
    return places[first:middle], places[middle:after]


def _without_flexible(split: Split) -> Split:
    """Odd markers where a cut may lie are only on its wrong side, and no fault of their own."""
    masked = [
        (start, end)
        for start, end in split.masked
        if not any(cut.start < end and start < cut.end for cut in split.cuts)
    ]
    return replace(split, masked=masked)
