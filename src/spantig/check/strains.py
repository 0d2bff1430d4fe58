"""A second strain or haplotype: sites whose other alleles go together in the same reads."""

import math
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.check.mapping import Mapping, map_reads
from spantig.check.thresholds import (
    MAX_PILEUP_DEPTH,
    MIN_ALIGNMENT,
    MIN_LINKED_SHARE,
    MIN_LINKED_SITES,
    MIN_PHASE_BLOCK_READS,
    MIN_SITE_AGREEMENT,
    MIN_STRAIN_SHARE,
)
from spantig.check.variants import Variant
from spantig.consensus.polishing import ErrorRates
from spantig.formats.records import Records, Sequences
from spantig.stats.likelihood import RULED_OUT, misfit, ruled_out_among
from spantig.tiles.settings import Settings

_ROUNDS = 3
_PROBES = 50


@dataclass(frozen=True)
class Strains:
    """Of one contig."""

    contig: bytes
    linked: Ints  # the positions of the sites that tell two strains apart
    share: float  # of the lesser strain
    major: Ints  # reads
    minor: Ints


@dataclass(frozen=True)
class Allele:
    """What the other strain or haplotype has for bases [start, end) of a contig."""

    contig: int
    start: int
    end: int
    bases: bytes
    share: float
    reads: int


def find_strains(
    draft: _core.Draft,
    reads: Records,
    rates: ErrorRates,
    depth: float,
    threads: int,
    searched: Flags | None = None,
) -> list[Strains]:
    """Of each unitig, or of those that are `searched`."""
    calls, _ = _call_sites(draft, reads, rates, depth, threads, searched)
    own = enumerate(zip(draft.sequences(), calls, strict=True))
    return [_strains(*one) for number, one in own if searched is None or searched[number]]


def call_alleles(
    draft: _core.Draft, reads: Records, rates: ErrorRates, depth: float, threads: int
) -> list[Allele]:
    """At each site whose two alleles both strands show."""
    calls, sites = _call_sites(draft, reads, rates, depth, threads)
    counts = {}
    for contig, own in enumerate(calls):
        position, _, differs, _ = own[_are_mixed(own)].T
        positions, site, total = np.unique(position, return_inverse=True, return_counts=True)
        showing = np.bincount(site, differs, len(positions))
        for at, share, count in zip(positions.tolist(), showing / total, showing, strict=True):
            counts[contig, at] = float(share), int(count)
    return [Allele(*site, *counts[site[:2]]) for site in sites if site[:2] in counts]


def _call_sites(
    draft: _core.Draft,
    reads: Records,
    rates: ErrorRates,
    depth: float,
    threads: int,
    searched: Flags | None = None,
) -> tuple[list[Ints], list[tuple[int, int, int, bytes]]]:
    """Each contig's calls, and the sites."""
    lengths = [len(contig) for contig in draft.sequences()]
    rule = (
        max(3, MIN_STRAIN_SHARE * min(depth, MAX_PILEUP_DEPTH)),
        ruled_out_among(sum(lengths)),
        -math.log(rates.mistake),
        MAX_PILEUP_DEPTH,
    )
    calls, sites = draft.call_sites(
        reads.core,
        np.ones(len(lengths), bool) if searched is None else searched,
        rates,
        rule,
        threads,
    )
    return np.split(calls[:, 1:], np.searchsorted(calls[:, 0], np.arange(1, len(lengths)))), sites


def strain_variants(
    strains: list[Strains], numbers: Ints, mapping: Mapping, settings: Settings
) -> list[Variant]:
    """The contigs have been turned and cut since, so sites are found again by mapping.

    `numbers` are those that the strains' reads have in the mapping.
    """
    mixed = [own for own in strains if len(own.linked)]
    if not mixed:
        return []
    chosen = [own.linked[np.linspace(0, len(own.linked) - 1, _PROBES).astype(int)] for own in mixed]
    probes = [
        own.contig[max(0, site - MIN_ALIGNMENT) : site + MIN_ALIGNMENT]
        for own, sites in zip(mixed, chosen, strict=True)
        for site in sites.tolist()
    ]
    contigs, circular = list(mapping.contigs), mapping.circular.tolist()
    placed = map_reads(contigs, circular, Sequences.of(probes), settings, 1).alignments
    middle = (placed.start + placed.end) // 2 % mapping.contigs.lengths[placed.contig]
    found, surest = [], max(mixed, key=lambda own: len(own.major) + len(own.minor))
    for number, own in enumerate(mixed):
        detail = f"another strain or haplotype differs at {len(own.linked):,} sites"
        minor, major = (frozenset(numbers[reads].tolist()) for reads in (own.minor, own.major))
        # Strains are of cells, so a thin replicon shares the majority of the best measured one.
        share = own.share
        if _may_have_share(own, surest.share):
            share, major = surest.share, major.union(numbers[surest.major].tolist())
        is_own = placed.read // _PROBES == number
        # A site in a repeat, such as a telomere, may have been put on another contig.
        if (is_sure := is_own & (placed.tied == 0)).any():
            is_own = is_sure
        for contig in np.unique(placed.contig[is_own]).tolist():
            at = middle[is_own & (placed.contig == contig)]
            span = int(at.min()), int(at.max()) + 1
            found.append(Variant(contig, *span, "strain", share, detail, minor, major))
    return found


def _may_have_share(strains: Strains, share: float) -> bool:
    counts = np.array([len(strains.minor), len(strains.major)])
    return bool(misfit(counts, counts.sum() * np.array([share, 1 - share])).sum() < RULED_OUT)


def _strains(contig: bytes, calls: Ints) -> Strains:
    calls = calls[_are_mixed(calls)]
    positions, site = np.unique(calls[:, 0], return_inverse=True)
    reads, read = np.unique(calls[:, 1], return_inverse=True)
    allele = 1 - 2 * calls[:, 2]
    votes = allele * _phases(site, read, allele, len(reads))[site]
    # What a read's other sites say of its strain.
    elsewhere = np.sign(np.bincount(read, votes, len(reads))[read] - votes)
    is_linked = np.ones(len(positions), bool)
    for strain in (-1, 1):
        agreeing = np.bincount(site, (elsewhere == strain) & (votes == strain), len(positions))
        told = np.bincount(site, elsewhere == strain, len(positions))
        is_linked &= (agreeing >= 2) & (agreeing >= MIN_SITE_AGREEMENT * told)
    # Among many sites that both strands miscall, a few go together by chance.
    is_linked &= is_linked.sum() >= max(MIN_LINKED_SITES, MIN_LINKED_SHARE * len(positions))
    # The miscalls of one strand go together too.
    strands = np.bincount(calls[is_linked[site] & (votes < 0), 3], minlength=2)
    is_linked &= (
        strands >= np.bincount(calls[:, 3], minlength=2) / max(1, len(calls)) * strands.sum() / 3
    ).all()

    votes = votes * is_linked[site]
    strain_of = np.bincount(read, votes, len(reads))
    return Strains(
        contig=contig,
        linked=positions[is_linked],
        share=float((votes < 0).sum() / max(1, np.abs(votes).sum())),
        major=reads[strain_of > 0],
        minor=reads[strain_of < 0],
    )


def _are_mixed(calls: Ints) -> Flags:
    """The calls at sites with both alleles on both strands. A miscalled motif has one on one."""
    positions, site = np.unique(calls[:, 0], return_inverse=True)
    counts = np.bincount(4 * site + 2 * calls[:, 2] + calls[:, 3], minlength=4 * len(positions))
    counts = counts.reshape(-1, 2, 2)
    total = counts.sum(axis=(1, 2))[:, None, None]
    expected = counts.sum(axis=2, keepdims=True) * counts.sum(axis=1, keepdims=True) / total
    balanced = ((counts >= np.maximum(1, expected / 3)) | (expected < 1)).all(axis=(1, 2))
    mixed: Flags = (balanced & (counts.sum(axis=2) >= MIN_STRAIN_SHARE * total[:, 0]).all(axis=1))[
        site
    ]
    return mixed


def _phases(site: Ints, read: Ints, allele: Ints, reads: int) -> Ints:
    """For each site, +1 if the contig has the allele of the commoner strain, and else -1.

    Sites that share too few reads with those before them start a block, which has its own majority.
    """
    bounds = np.searchsorted(site, np.arange(site.max(initial=-1) + 2))
    phase, block = np.ones((2, len(bounds) - 1), np.int64)
    strain_of = np.zeros(reads, np.int64)
    for number in range(len(phase)):
        own = slice(bounds[number], bounds[number + 1])
        known = np.sign(strain_of[read[own]])
        block[number] = np.count_nonzero(known) < MIN_PHASE_BLOCK_READS
        phase[number] = 1 if known @ allele[own] >= 0 else -1
        strain_of[read[own]] += phase[number] * allele[own]
    for _ in range(_ROUNDS):
        votes = allele * phase[site]
        elsewhere = np.sign(np.bincount(read, votes, reads)[read] - votes)
        phase *= np.where(np.bincount(site, elsewhere * votes, len(phase)) < -2, -1, 1)
    block = np.cumsum(block)
    lead = np.bincount(block[site], allele * phase[site], block.max(initial=0) + 1)
    phase *= np.where(lead < 0, -1, 1)[block]
    # A site that is plainly uneven needs no link, and so no switch error can turn it.
    depth, surplus = np.bincount(site), np.bincount(site, allele)
    against_even = misfit([(depth + surplus) / 2, (depth - surplus) / 2], depth / 2).sum(axis=0)
    return np.where(against_even > RULED_OUT, np.sign(surplus).astype(np.int64), phase)
