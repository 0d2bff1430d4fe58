"""All that the mapped reads say of some contigs, each part worked out when first asked for."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.check.coverage import Coverage, coverage_of
from spantig.check.ends import FacingEnds, facing_ends
from spantig.check.junctions import Departure, find_departures, find_junctions
from spantig.check.mapping import Mapping
from spantig.check.patches import Patch, find_patches, lost_copies
from spantig.check.shapes import circles, linear_copies, multimers
from spantig.check.thresholds import MIN_ALIGNMENT, MIN_UNMAPPED_SHARE, NEAR
from spantig.check.variants import Variant, structural_variants


@dataclass(frozen=True)
class Evidence:
    mapping: Mapping
    folded: Flags
    known: frozenset[int] = frozenset()  # reads that leave a contig for a reason already given

    @cached_property
    def coverages(self) -> list[Coverage]:
        return coverage_of(self.mapping, self.folded)

    @cached_property
    def facing(self) -> list[list[FacingEnds]]:
        return [facing_ends(own) if len(own.read) else [] for own in self.coverages]

    @cached_property
    def departures(self) -> list[Departure]:
        return [one for one in find_departures(self.mapping) if one.read not in self.known]

    @cached_property
    def variants(self) -> list[Variant]:
        junctions = find_junctions(self.mapping, self.coverages, self.departures)
        found = [
            replace(one, dispersion=self.coverages[one.contig].dispersion)
            for one in structural_variants(self.mapping, junctions)
        ]
        for contig, (own, facing) in enumerate(zip(self.coverages, self.facing, strict=True)):
            found += [*multimers(contig, own), *linear_copies(contig, own, facing)]
            found += circles(contig, own)
        return found

    def patches(self) -> list[Patch]:
        mapping, coverages = self.mapping, self.coverages
        return find_patches(mapping, coverages) + lost_copies(mapping, coverages, self.variants)

    def outvoted(self) -> Ints:
        """The reads of the contigs' own form, where a clear majority shows another."""
        # An excised element outnumbers the chromosome without being a form of it, and is a
        # replicon of its own only if most cells have it so.
        major = (
            one
            for one in self.variants
            if one.kind != "duplication" and (one.is_major or (one.integrates and not one.is_minor))
        )
        reads = {read for one in major for read in one.others - one.reads}
        return np.array(sorted(reads), np.int64)

    def left_over(self, *, at_ends: bool = False) -> Ints:
        """The reads that may be of a molecule which the contigs lack, or of what lies beyond their
        ends too."""
        lengths = self.mapping.reads.lengths
        enough = np.maximum(MIN_ALIGNMENT, MIN_UNMAPPED_SHARE * lengths)
        is_left = lengths - self.mapping.mapped >= enough
        for own in () if at_ends else self.coverages:
            at_end = np.minimum(own.start, own.length - own.end) < NEAR
            is_left[own.read[at_end & (not own.circular)]] = False
        return np.flatnonzero(is_left)
