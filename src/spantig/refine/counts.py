"""Every progeny's reads of two alleles, at the sites that may be polymorphic."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Bytes, Flags, Floats, Ints
from spantig.formats.sequences import Genome
from spantig.formats.vcf import AlleleDepths
from spantig.refine.read_breaks import ReadSupport
from spantig.refine.tally import ALLELES, READS, SPANNING, SUSPICIOUS, Tally
from spantig.refine.thresholds import MIN_CANDIDATE_SHARE, MIN_CARRIED_SHARE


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

    for number, tally in enumerate(tallies):
        of_progeny = reads[:, number]
        of_progeny[:, 0], suspicious = _read_windows(tally, draft, places, support)
        for variants in tally.variants():
            found, site = _among(places, variants["place"])
            np.subtract.at(of_progeny[:, 0], site, variants["count"][found])
            second = variants["allele"][found] == alleles[site]
            of_progeny[site[second], 1] = variants["count"][found][second]
        total += np.nan_to_num(suspicious)
        worst = np.fmax(worst, suspicious)
        covered += ~np.isnan(suspicious)
    return Counts(
        names, places, reads, (total - worst) / np.maximum(1, covered - 1), fixed, support
    )


def _candidates(tallies: Sequence[Tally], length: int, min_reads: float) -> tuple[Ints, Ints, Ints]:
    """Where two progeny carry a variant, and which is commonest there; and Counts.fixed."""
    carriers, fixed = np.zeros(length, np.uint8), np.zeros(len(tallies), np.int64)
    for number, tally in enumerate(tallies):
        for variants in tally.variants():
            count, depth = variants["count"], variants["depth"]
            carried = variants["place"][count >= MIN_CARRIED_SHARE * depth]
            carriers[carried] = np.minimum(carriers[carried] + 1, 2)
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
    site = np.searchsorted(places, wanted)
    found = np.flatnonzero(site < len(places))
    found = found[places[site[found]] == wanted[found]]
    return found, site[found]


def _read_windows(
    tally: Tally, draft: Genome, places: Ints, support: ReadSupport
) -> tuple[Bytes, Floats]:
    """Add to `support`, and give each site's depth and its share of suspicious reads, or NaN."""
    stride, offsets = _core.TRACK_STRIDE, tally.header_offsets()
    contigs, positions = draft.locate(places)
    order = np.argsort(offsets[contigs] + positions)
    wanted = (offsets[contigs] + positions)[order]
    by_header = np.argsort(offsets)
    starts, to_draft = offsets[by_header], (draft.offsets[:-1] - offsets)[by_header]
    depths, suspicious = np.zeros(len(places), np.uint8), np.full(len(places), np.nan)
    for window in tally.windows():
        first, last = np.searchsorted(wanted, [window.start, window.start + len(window.depths)])
        sites, inside = order[first:last], wanted[first:last] - window.start
        depths[sites] = window.depths[inside]
        near = window.tracks[inside // stride]
        read = near[:, READS] > 0
        suspicious[sites[read]] = near[read, SUSPICIOUS] / near[read, READS]

        spanned = np.flatnonzero(window.tracks[:, SPANNING])
        sampled, clips = (
            _shifted(in_header, starts, to_draft)
            for in_header in (window.start + stride * spanned, window.clips)
        )
        support.add(sampled, window.tracks[spanned, SPANNING], clips)
    return depths, suspicious


def _shifted(places: Ints, starts: Ints, shifts: Ints) -> Ints:
    """Each of the ascending places, moved by the shift of the contig that it lies in."""
    if not len(places):
        return places
    first, last = np.searchsorted(starts, places[[0, -1]], side="right")
    borders = np.searchsorted(places, starts[first:last])
    return places + np.repeat(shifts[first - 1 : last], np.diff([0, *borders, len(places)]))
