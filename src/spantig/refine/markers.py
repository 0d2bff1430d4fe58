"""The sites that segregate in the cross, by the filters of Xie (2019, section 3.2.5)."""

from dataclasses import dataclass, replace

import numpy as np

from spantig.base.arrays import Bytes, Flags, Floats, Ints
from spantig.options.refine import RefineOptions
from spantig.refine.counts import Counts
from spantig.refine.thresholds import MIN_ALLELE_FREQUENCY, READ_REACH

MAX_READS, MAX_CROWDED = 15, 16
_CELLS_AT_ONCE = 1 << 20


@dataclass(frozen=True)
class Markers:
    """`reads` has a row for each marker, and a byte for each progeny: its reads of both alleles.

    A read shows every marker that it covers, but is one draw from the progeny's haplotypes. So
    `crowding` counts the other markers within reach of it, which share its weight.
    """

    places: Ints
    reads: Bytes
    crowding: Bytes

    def take(self, chosen: Flags | Ints) -> "Markers":
        return Markers(self.places[chosen], self.reads[chosen], self.crowding[chosen])

    def swapping(self, chosen: Flags) -> "Markers":
        reads = self.reads.copy()
        reads[chosen] = reads[chosen] << 4 | reads[chosen] >> 4
        return replace(self, reads=reads)

    def of_progeny(self, number: int) -> tuple[Bytes, Bytes]:
        packed = self.reads[:, number]
        return packed >> np.uint8(4), packed & np.uint8(15)


def find_markers(
    counts: Counts, used: Flags, thresholds: RefineOptions
) -> tuple[Markers, dict[str, int]]:
    """Also gives the sites that each filter removed. No one progeny can veto a site."""
    frequency, spread, depth = describe_sites(counts.reads, used)
    polymorphic = np.minimum(frequency, 1 - frequency) >= MIN_ALLELE_FREQUENCY
    usual = np.median(depth[polymorphic]) if polymorphic.any() else 0
    filters = {
        "rare_or_spontaneous": polymorphic & (spread >= thresholds.min_spread) & (spread > 0),
        "suspicious_reads": counts.suspicious <= thresholds.max_suspicious,
        "excess_depth": depth <= thresholds.max_depth_ratio * usual,
    }
    kept, removed = np.ones(len(depth), bool), {}
    for name, passed in filters.items():
        removed[name] = int(np.count_nonzero(kept & ~passed))
        kept &= passed
    places = counts.places[kept]
    reach = np.searchsorted(places, places + READ_REACH) - np.searchsorted(
        places, places - READ_REACH, side="right"
    )
    reads = np.empty((len(places), np.count_nonzero(used)), np.uint8)
    for column, number in enumerate(np.flatnonzero(used)):
        of_progeny = counts.reads[kept, number]
        reads[:, column] = _PACKED[of_progeny[:, 0], of_progeny[:, 1]]
    return Markers(places, reads, np.minimum(reach, MAX_CROWDED).astype(np.uint8) - 1), removed


def describe_sites(reads: Bytes, used: Flags) -> tuple[Floats, Floats, Floats]:
    """Each site's mean genotype, their spread, and its depth over each progeny's own mean.

    A genotype is the second allele's ratio. The spread is the largest element of the site's
    distance matrix once any one progeny is left out, so a spontaneous mutation has none.
    """
    frequency, spread, depth = np.zeros((3, len(reads)))
    means = reads.sum(axis=(0, 2), dtype=np.int64)[used] / max(1, len(reads))
    step = max(1, _CELLS_AT_ONCE // reads.shape[1])
    for first in range(0, len(reads) if np.count_nonzero(used) > 2 else 0, step):
        block = slice(first, first + step)
        counts = reads[block, used].astype(np.float32)
        total = counts[..., 0] + counts[..., 1]
        covered = np.count_nonzero(total, axis=1)
        ratios = counts[..., 1] / np.maximum(total, 1)
        frequency[block] = ratios.sum(axis=1) / np.maximum(covered, 1)
        ordered = np.sort(np.where(total > 0, ratios, 2), axis=1)
        rows, last = np.arange(len(counts)), np.maximum(covered - 1, 1)
        spread[block] = (covered > 2) * np.minimum(
            ordered[rows, last] - ordered[:, 1], ordered[rows, last - 1] - ordered[:, 0]
        )
        depth[block] = (total / np.maximum(means, 1e-9)).mean(axis=1)
    return frequency, spread, depth


def _packed() -> Bytes:
    """More reads than fit are scaled down, since they would add nothing."""
    first, second = np.indices((256, 256))
    scale = np.maximum(1, np.maximum(first, second) / MAX_READS)
    return np.array(16 * np.rint(first / scale) + np.rint(second / scale), np.uint8)


_PACKED = _packed()
