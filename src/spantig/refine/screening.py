"""Progeny that would mislead: empty, duplicated, contaminated, or not of this cross."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spantig.base.arrays import Bytes, Flags, Floats, Ints
from spantig.refine.counts import Counts
from spantig.refine.inheritance import HETEROZYGOUS, count_changes, heterozygous_share
from spantig.refine.markers import Markers, describe_sites
from spantig.refine.thresholds import (
    CROSSOVER_EXCESS,
    CROSSOVER_FACTOR,
    DISCORDANT_EXCESS,
    DISCORDANT_FACTOR,
    DUPLICATE_IDENTITY,
    HETEROZYGOUS_EXCESS,
    MARKERS_COMPARED,
    MAX_FIRST_SISTERS,
    MAX_FLAGGED_SHARE,
    MAX_PARENT_BIAS,
    MAX_TETRAD_CANDIDATES,
    MAX_TETRAD_UNEVEN,
    MIN_ALLELE_FREQUENCY,
    MIN_COVERED_SHARE,
    MIN_CROSSOVERS_FOR_BIAS,
    MIN_CROSSOVERS_TO_MATCH,
    MIN_HETEROZYGOUS_FOR_SKEW,
    MIN_MARKERS_READ,
    MIN_PRIVATE_VARIANTS,
    MIN_PROGENY_FOR_PRIVATE,
    MIN_TETRAD_CALLED,
    MIXED_EXCESS,
    MIXED_FACTOR,
    OUTLIER_DEVIATIONS,
    PRIVATE_RATE_EXCESS,
    PRIVATE_RATE_FACTOR,
    SKEW_DEVIATIONS,
    SKEW_EXCESS,
    SKEW_LAG,
)

USED, EMPTY, DUPLICATED, CONTAMINATED, FOREIGN = (
    "used",
    "empty",
    "duplicated",
    "contaminated",
    "another cross",
)
_MAD_TO_SD = 1.48  # of a normal distribution


@dataclass(frozen=True)
class Flag:
    status: str
    reason: str


def screen_counts(counts: Counts) -> dict[int, Flag]:
    """What can be told before any marker is chosen."""
    frequency, _, _ = describe_sites(counts.reads, np.ones(len(counts.names), bool))
    common = frequency >= MIN_ALLELE_FREQUENCY
    covered, deep, shared = np.zeros((3, len(counts.names)), np.int64)
    for number in range(len(counts.names)):
        first, second = counts.reads[common, number].astype(np.int16).T
        covered[number] = np.count_nonzero(first + second)
        deep[number] = np.count_nonzero(first + second >= 2)
        shared[number] = np.count_nonzero((first == 0) & (second >= 2))
    private = counts.fixed - shared
    flags = {}
    rate = private / np.maximum(deep, 1)
    foreign = (
        (private >= MIN_PRIVATE_VARIANTS)
        & (rate > PRIVATE_RATE_EXCESS + PRIVATE_RATE_FACTOR * np.median(rate))
        & (len(rate) >= MIN_PROGENY_FOR_PRIVATE)
    )
    for number in np.flatnonzero(foreign).tolist():
        flags[number] = Flag(FOREIGN, f"it has {private[number]:,} variants that the others lack")
    usual = np.median(covered[covered > 0]) if covered.any() else 0
    for number in np.flatnonzero(covered < MIN_COVERED_SHARE * usual).tolist():
        reason = f"its reads cover {covered[number]:,} sites, where {usual:,.0f} is usual"
        flags[number] = Flag(EMPTY, reason)
    return flags


def screen_calls(
    names: list[str], markers: Markers, calls: Bytes, borders: Ints
) -> dict[int, Flag]:
    """Each progeny is judged against the others, so that no kind of cross is assumed."""
    wrong, mixed, heterozygous, second_share = np.array(
        [
            _allele_statistics(*markers.of_progeny(number), genotypes)
            for number, genotypes in enumerate(calls.T)
        ]
    ).T
    changes = count_changes(calls, markers.places, borders)
    misfits = (wrong > DISCORDANT_EXCESS + DISCORDANT_FACTOR * np.median(wrong)) | (
        changes > CROSSOVER_EXCESS + CROSSOVER_FACTOR * np.median(changes)
    )
    well_read = np.count_nonzero(markers.reads, axis=0) >= min(MIN_MARKERS_READ, len(calls) / 2)
    impure = mixed > MIXED_EXCESS + MIXED_FACTOR * np.median(mixed)
    flags = {}
    one_parent = (np.abs(second_share - 0.5) > MAX_PARENT_BIAS) & (
        np.median(changes) >= MIN_CROSSOVERS_FOR_BIAS
    )
    for number in np.flatnonzero(one_parent & (one_parent.mean() < MAX_FLAGGED_SHARE)).tolist():
        flags[number] = Flag(FOREIGN, "it has the alleles of one parent alone")
    misfits |= _stands_out(heterozygous, HETEROZYGOUS_EXCESS)
    for number in np.flatnonzero(misfits & well_read).tolist():
        flags[number] = (
            Flag(CONTAMINATED, f"it has both alleles at {mixed[number]:.0%} of its markers")
            if impure[number]
            else Flag(FOREIGN, "its alleles do not come in blocks from either parent")
        )
    skewed = np.array(
        [_is_skewed(*markers.of_progeny(n), genotypes) for n, genotypes in enumerate(calls.T)]
    )
    # Were most of them skewed, it would be the aligner's bias or the ploidy.
    skewed &= (heterozygous > MIN_HETEROZYGOUS_FOR_SKEW) & (skewed.mean() < MAX_FLAGGED_SHARE)
    for number in np.flatnonzero(skewed).tolist():
        flags.setdefault(number, Flag(CONTAMINATED, "its two alleles come in uneven shares"))
    sample = calls[:: 1 + len(calls) // MARKERS_COMPARED].T
    alike = sum(_overlaps(sample == call) for call in (1, 2, 3))
    compared = _overlaps(sample > 0)
    for first, later in np.argwhere(np.triu(alike > DUPLICATE_IDENTITY * compared, 1)).tolist():
        copied = np.array_equal(markers.reads[:, first], markers.reads[:, later])
        informative = min(changes[[first, later]]) >= MIN_CROSSOVERS_TO_MATCH
        if not {first, later} & set(flags) and (copied or informative):
            flags[later] = Flag(DUPLICATED, f"it has the genotypes of {names[first]}")
    return flags


def count_tetrads(calls: Bytes, changes: Ints) -> int:
    """The sets of four progeny that segregate two to two throughout, and so are not independent."""
    sample = calls[:: 1 + len(calls) // MARKERS_COMPARED].T
    signs = np.where(sample > 0, sample - 2.0, 0).astype(np.float32)
    products, free = signs @ signs.T, set(range(len(signs)))
    for first in range(len(signs)):
        if first not in free or len(free) < 4:
            continue
        opposed = [
            other for other in np.argsort(products[first]).tolist() if other in free - {first}
        ]
        best = _likeliest_tetrad(products, first, np.array(opposed[:MAX_TETRAD_CANDIDATES]))
        whole = signs[best].all(axis=0)
        uneven = np.count_nonzero(signs[best][:, whole].sum(axis=0))
        informative = (
            changes[best].sum() >= 2 * MIN_CROSSOVERS_TO_MATCH and whole.mean() > MIN_TETRAD_CALLED
        )
        if informative and uneven < MAX_TETRAD_UNEVEN * np.count_nonzero(whole):
            free -= set(best.tolist())
    return (len(signs) - len(free)) // 4


def _likeliest_tetrad(products: NDArray[np.float32], first: int, opposed: Ints) -> Ints:
    """`first` and three of the others, whose genotypes come nearest to cancelling out."""
    among, with_first = products[np.ix_(opposed, opposed)], products[first, opposed]
    with_first = with_first + np.diag(among) / 2
    np.fill_diagonal(among, np.inf)
    # One of its sisters must be among the most opposed.
    pairs = among + with_first + with_first[:, None]
    top = slice(MAX_FIRST_SISTERS)
    sums = pairs + (among[top] + with_first[top, None])[:, :, None] + among[top, None]
    return np.append(first, opposed[list(np.unravel_index(sums.argmin(), sums.shape))])


def _is_skewed(first: Bytes, second: Bytes, calls: Bytes) -> bool:
    """Whether its heterozygous stretches favour either allele, as in a mixture of diploids.

    Distant markers are compared, since neighbours share their reads.
    """
    excess, depth = (
        (first.astype(float) + sign * second.astype(float))[calls == HETEROZYGOUS]
        for sign in (-1, 1)
    )
    pairs = max(1.0, depth[SKEW_LAG:] @ depth[:-SKEW_LAG])
    return bool(
        excess[SKEW_LAG:] @ excess[:-SKEW_LAG] / pairs
        > SKEW_EXCESS + SKEW_DEVIATIONS / np.sqrt(pairs)
    )


def _allele_statistics(
    first: Bytes, second: Bytes, calls: Bytes
) -> tuple[float, float, float, float]:
    """The shares of reads against a homozygous call, of markers with reads of both alleles, of
    calls that are heterozygous, and of reads with the second allele."""
    one, other, depth = calls == 1, calls == 3, first + second
    return (
        (second[one].sum() + first[other].sum()) / max(1, depth[one | other].sum()),
        ((first > 0) & (second > 0)).sum() / max(1, (depth > 1).sum()),
        heterozygous_share(calls),
        second.sum() / max(1, depth.sum()),
    )


def _stands_out(values: Floats, min_excess: float) -> Flags:
    """Above the median by `min_excess`, and by several robust standard deviations."""
    excess = values - np.median(values)
    return np.asarray(
        excess > max(min_excess, OUTLIER_DEVIATIONS * _MAD_TO_SD * float(np.median(np.abs(excess))))
    )


def _overlaps(flags: Flags) -> Floats:
    numbers = flags.astype(np.float32)
    return np.asarray(numbers @ numbers.T, float)
