"""What stops `assemble` on a real run: reads with errors, from a sample whose depth is uneven."""

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.formats.records import Genome
from spantig.plan.covering import depth_levels, joining_overlap
from spantig.plan.failure_modes import Risk, as_risk, interleaving, loop_evidence, unsettled
from spantig.plan.families import Families
from spantig.plan.thresholds import (
    BRIDGING_FLANK,
    MAX_FAMILY_PAIRS,
    MIN_RECORD_LENGTH,
    PHASING_READS,
    READS_AT_END,
    REPEAT_RISK_ALLOWANCE,
)
from spantig.repeats.copy_pairs import Pairs
from spantig.repeats.exact import RepeatStatistics
from spantig.repeats.flanked import FlankedRepeats
from spantig.repeats.thresholds import MAX_SEEDS
from spantig.simulate.forms import tagged_copies
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import chance_of_fewer


class RealRun:
    """Depth has the simulator's model: each replicon's copy number, times a gradient along it."""

    def __init__(
        self, genome: Genome, found: RepeatStatistics, flanked: FlankedRepeats, gradient: float
    ) -> None:
        self._genome, sizes = genome, genome.lengths
        copies = np.array(tagged_copies(genome))[:, None]
        self._levels = copies * depth_levels(gradient ** (sizes / sizes.max())[:, None])
        self._counts = (sizes >= min(MIN_RECORD_LENGTH, sizes.max())) & (copies[:, 0] > 0)

        # Only the longest exact repeats were extended to their flanks.
        others = found.pairs[MAX_SEEDS:MAX_FAMILY_PAIRS]
        is_whole = len(found.pairs) <= MAX_FAMILY_PAIRS
        self._listed_from = found.pairs_from if is_whole else int(others.length[-1])
        table = np.concatenate([flanked.pairs.table, others.table])
        order = np.argsort(-table[:, 0], kind="stable")
        pairs, exact = Pairs(table[order]), np.append(flanked.exact_length, others.length)[order]
        # A palindrome reads the same on either strand.
        kept = ~pairs.is_palindrome & (pairs.length >= joining_overlap(ReadLengths.fixed(1)))
        self._arrays, in_array = _tandem_arrays(pairs[kept])
        self._pairs, exact = pairs[kept][~in_array], exact[kept][~in_array]

        self._families = families = Families.of(self._pairs, copies[:, 0])
        self._exact = np.zeros(len(families.length), np.int64)
        np.maximum.at(self._exact, families.of_pair, exact[:, None])
        self._interleaving = interleaving(self._pairs)
        self._loop = loop_evidence(self._pairs, genome)

    def risk(self, lengths: ReadLengths) -> Risk:
        sizes, families = self._genome.lengths, self._families
        overlap = max(joining_overlap(lengths), self._listed_from)
        # Reads of a small circle are cut to its length, so that it takes more to give its depth.
        cut_off = lengths.overhang(sizes) * self._genome.circular
        levels = self._levels * (lengths.mean / (lengths.mean - cut_off))[:, None]

        def exposure(record: Ints, span: Ints) -> Floats:
            """A column for each level of depth."""
            own = np.maximum(0, lengths.overhang(span) - cut_off[record])
            exposures: Floats = own[:, None] * levels[record]
            return exposures

        can_join = bool(lengths.share_above(overlap))
        records = np.flatnonzero(self._counts)
        joining = exposure(records, np.minimum(overlap, sizes[records] // 2))
        starts = sizes[records, None] * levels[records] * lengths.share_above(overlap)
        at_ends = lengths.mean * self._levels[records[~self._genome.circular[records]], 0]
        bridging = exposure(families.record, families.length + 2 * BRIDGING_FLANK)
        phasing = exposure(families.record, self._exact + 2 * BRIDGING_FLANK)
        array_record, array_length = self._arrays.T
        spanning = exposure(array_record, array_length + 2 * BRIDGING_FLANK)
        # A repeat that is shorter than the overlap is never taken for one place.
        matters = families.length >= overlap
        spanning = spanning[array_length >= overlap]

        def at(rate: float) -> float:
            # Below one read to a window, gaps merge, and their number says nothing of their chance.
            if not can_join or (rate * joining.mean(axis=1) <= 1).any():
                return np.inf
            gaps = (rate * starts * np.exp(-rate * joining)).mean(axis=1).sum()
            ends = 2 * as_risk(chance_of_fewer(READS_AT_END, rate * at_ends)).sum()
            arrays = as_risk(np.exp(-rate * spanning).mean(axis=1)).sum()
            # The reads that bridge a copy are among those that cross its exact stretches.
            unphased = chance_of_fewer(PHASING_READS, rate * (phasing - bridging))
            none = np.exp(-rate * bridging) * unphased * matters[:, None]
            unbridged, once = none.mean(axis=1), (none * rate * bridging).mean(axis=1)
            repeats = families.risk(unbridged, once) + self._direct_risk(unbridged, rate)
            return float(gaps + ends + arrays + REPEAT_RISK_ALLOWANCE * repeats)

        return at

    def _direct_risk(self, unbridged: Floats, rate: float) -> float:
        """Two unbridged copies in one direction leave a choice if two others interleave with them,
        or if too few reads lie between them to rule out a third."""
        pairs, (crowded, shorter, longer) = self._pairs, self._interleaving
        both = unbridged[self._families.of_pair].prod(axis=1) * pairs.is_direct
        reads = rate * self._loop * self._levels[pairs.record[:, 0]].mean(axis=1)
        fatal = crowded + np.bincount(shorter, both[longer], len(pairs)) + unsettled(reads)
        return float(as_risk(both * np.minimum(1, fatal)).sum())


def _tandem_arrays(pairs: Pairs) -> tuple[Ints, Flags]:
    """The record and length of each array, and whether each pair lies within one.

    In an array of more than two units, the copies of the longest pair overlap.
    """
    record, start, end = pairs.record[:, 0], pairs.start[:, 0], pairs.start[:, 1] + pairs.length
    arrays, inside = [], np.zeros(len(pairs), bool)
    for row in np.flatnonzero(pairs.is_direct & (end - start < 2 * pairs.length)).tolist():
        if not inside[row]:
            arrays.append((record[row], end[row] - start[row]))
            low, high = start[row] - BRIDGING_FLANK, end[row] + BRIDGING_FLANK
            inside |= pairs.is_direct & (record == record[row]) & (start >= low) & (end <= high)
    return np.array(arrays, np.int64).reshape(-1, 2), inside
