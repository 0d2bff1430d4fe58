"""Every progeny's reads of two alleles, at the sites that may be polymorphic."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Bytes, Flags, Floats, Ints
from spantig.formats.records import Genome
from spantig.formats.vcf import AlleleDepths
from spantig.refine.pairs import SplitPairs, pool_pairs
from spantig.refine.read_breaks import ReadSupport
from spantig.refine.tally import ALLELES, READS, SPANNING, SUSPICIOUS, Tally, shifted
from spantig.refine.thresholds import MIN_CANDIDATE_SHARE, MIN_CARRIED_SHARE

_STRIDES_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Counts:
    """`reads` has the axes site, progeny and allele. The draft's allele is the first.

    `suspicious` is the mean share of suspicious reads, over all progeny but the worst.
    `fixed` counts each progeny's variants that two or more reads agree on, at any site.
    """

    names: list[str]
    places: Ints
    reads: Bytes
    suspicious: Floats
    fixed: Ints
    support: ReadSupport | None
    pairs: SplitPairs | None = None

    def mean_depth(self, places: Ints, progeny: Flags) -> float:
        sums = self.reads[np.searchsorted(self.places, places)].sum(axis=(0, 2))[progeny]
        return float(sums.sum() / max(1, len(sums) * len(places)))


def counts_of_variants(depths: AlleleDepths) -> Counts:
    reads = depths.reads
    fixed = np.count_nonzero((reads[..., 0] == 0) & (reads[..., 1] >= 2), axis=0)
    return Counts(depths.samples, depths.places, reads, np.zeros(len(reads)), fixed, None)


def pool_tallies(
    names: list[str], tallies: Sequence[Tally], depths: Floats, draft: Genome
) -> Counts:
    """`depths` has each progeny's mean."""
    usual = np.median(depths[depths > 0]) * np.count_nonzero(depths) if depths.any() else 0
    places, alleles, fixed = _candidates(
        tallies, len(draft.bases), max(2, MIN_CANDIDATE_SHARE * usual)
    )
    reads = np.zeros((len(places), len(tallies), 2), np.uint8)
    total, worst, covered = np.zeros((3, len(places)))
    support = ReadSupport.empty(len(draft.bases))

    header = None
    for number, tally in enumerate(tallies):
        if header is None or not np.array_equal(header.offsets, tally.header_offsets()):
            if header is not None:
                header.add_spanning_to(support)
            header = _HeaderOrder(tally.header_offsets(), draft, places)
        first, suspicious = header.read_windows(tally, support)
        for variants in tally.variants():
            found, site = _among(places, variants["place"])
            counts, second = variants["count"][found], variants["allele"][found] == alleles[site]
            np.subtract.at(first, site, counts)
            reads[site[second], number, 1] = counts[second]
        reads[:, number, 0] = first
        total += np.nan_to_num(suspicious)
        worst = np.fmax(worst, suspicious)
        covered += ~np.isnan(suspicious)
    if header is not None:
        header.add_spanning_to(support)
    suspicious = (total - worst) / np.maximum(1, covered - 1)
    pairs = pool_pairs(tallies, len(draft.bases))
    return Counts(names, places, reads, suspicious, fixed, support, pairs)


def _candidates(tallies: Sequence[Tally], length: int, min_reads: float) -> tuple[Ints, Ints, Ints]:
    """Where two progeny carry a variant, and which is commonest there; and Counts.fixed."""
    carriers, fixed = np.zeros(length, np.uint8), np.zeros(len(tallies), np.int64)
    for number, tally in enumerate(tallies):
        for variants in tally.variants():
            count, depth = variants["count"], variants["depth"]
            carried = variants["place"][count >= MIN_CARRIED_SHARE * depth]
            carriers[carried] = np.minimum(carriers.take(carried) + 1, 2)
            fixed[number] += np.count_nonzero((count >= 2) & (count == depth))
    places = np.flatnonzero(carriers == 2)
    totals = np.zeros((len(places), ALLELES), np.int32)
    for variants in (batch for tally in tallies for batch in tally.variants()):
        found, site = _among(places, variants["place"])
        totals[site, variants["allele"][found]] += variants["count"][found]
    enough = totals.max(axis=1) >= min_reads
    return places[enough], totals[enough].argmax(axis=1), fixed


def _among(places: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """Which of `wanted` are in the ascending `places`, and where."""
    found, site = _core.find_sites(places, np.ascontiguousarray(wanted)).T
    return found, site


class _HeaderOrder:
    """The draft as one header orders its contigs. Progeny mostly share one."""

    def __init__(self, offsets: Ints, draft: Genome, places: Ints) -> None:
        self.offsets = offsets
        contigs, positions = draft.locate(places)
        self._order = np.argsort(offsets[contigs] + positions)
        self._wanted = (offsets[contigs] + positions)[self._order]
        by_header = np.argsort(offsets)
        self._shifts = offsets[by_header], (draft.offsets[:-1] - offsets)[by_header]
        self._spanning = np.zeros(len(draft.bases) // _core.TRACK_STRIDE + 1, np.int32)

    def read_windows(self, tally: Tally, support: ReadSupport) -> tuple[Bytes, Floats]:
        """Add the clips, and give each site's depth and its share of suspicious reads, or NaN."""
        stride, wanted = _core.TRACK_STRIDE, self._wanted
        depths, suspicious = np.zeros(len(wanted), np.uint8), np.full(len(wanted), np.nan)
        for window in tally.windows():
            first, last = np.searchsorted(wanted, [window.start, window.start + len(window.depths)])
            sites, inside = self._order[first:last], wanted[first:last] - window.start
            depths[sites] = window.depths[inside]
            near = window.tracks.take(inside // stride, axis=0)
            read = near[:, READS] > 0
            suspicious[sites[read]] = near[read, SUSPICIOUS] / near[read, READS]

            spanning = self._spanning[window.start // stride :][: len(window.tracks)]
            spanning += window.tracks[: len(spanning), SPANNING]
            support.add_clips(shifted(window.clips, *self._shifts))
        return depths, suspicious

    def add_spanning_to(self, support: ReadSupport) -> None:
        for first in range(0, len(self._spanning), _STRIDES_AT_ONCE):
            spanned = first + np.flatnonzero(self._spanning[first : first + _STRIDES_AT_ONCE])
            places = shifted(_core.TRACK_STRIDE * spanned, *self._shifts)
            support.add_spanning(places, self._spanning[spanned])
