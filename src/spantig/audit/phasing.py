"""Whether reads link the sites at which two copies differ, from one flank to the other."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import edlib
import numpy as np

from spantig.audit.copies import Pair, Stretch
from spantig.audit.draft import Draft
from spantig.audit.thresholds import (
    ALLELE_FLANK,
    BRIDGING_FLANK,
    MIN_ALLELE_SHARE,
    MIN_LINKING_LEAD,
    MIN_SITE_INDEL,
    SITES_IN_READ,
)
from spantig.base.dna import reverse_complement
from spantig.check.thresholds import NEAR

Calls = dict[int, int]  # for each read, the copy whose allele it has


class Difference(NamedTuple):
    """In each copy, read as the first is: the start and end of an allele with its flanks."""

    one: tuple[int, int]
    other: tuple[int, int]


@dataclass(frozen=True)
class Phase:
    sites: int
    is_linked: bool
    switches: tuple[int, ...]  # in the first copy, the sites from which it goes on as the other
    reads: frozenset[int]  # that show the switches


def phase(draft: Draft, pair: Pair) -> Phase:
    texts = draft.bases(*pair.one), draft.bases(*pair.other, reverse=pair.reverse)
    markers, last = [(0, _flank(draft, pair, is_first=True))], -np.inf
    for site in _differences(*texts):
        if site.one[0] - last >= draft.mean_length / SITES_IN_READ:
            calls = _calls(draft, pair, site, texts)
            rarer = min(Counter(calls.values())[copy] for copy in (0, 1))
            if rarer >= max(MIN_LINKING_LEAD, MIN_ALLELE_SHARE * len(calls)):
                markers.append((last := site.one[0], calls))
    markers.append((pair.one.length, _flank(draft, pair, is_first=False)))

    switches, reads, is_linked = [], set(), len(markers) > 2
    for (_, before), (position, after) in pairwise(markers):
        both = before.keys() & after.keys()
        crossed = {read for read in both if before[read] != after[read]}
        lead = len(both) - 2 * len(crossed)
        is_linked &= abs(lead) >= max(MIN_LINKING_LEAD, len(both) / 3)
        if lead < 0:
            switches.append(position)
            reads |= crossed
    return Phase(len(markers) - 2, is_linked, tuple(switches), frozenset(reads))


def _differences(one: bytes, other: bytes) -> Iterator[Difference]:
    at = [0, 0]
    for count, step in re.findall(r"(\d+)(\D)", edlib.align(one, other, task="path")["cigar"]):
        end = [at[0] + int(count) * (step != "D"), at[1] + int(count) * (step != "I")]
        is_inside = min(at) >= ALLELE_FLANK and end[0] + ALLELE_FLANK <= len(one)
        if is_inside and (step == "X" or (step != "=" and int(count) >= MIN_SITE_INDEL)):
            yield Difference(
                *((a - ALLELE_FLANK, b + ALLELE_FLANK) for a, b in zip(at, end, strict=True))
            )
        at = end


def _on_contig(copy: Stretch, start: int, end: int, reverse: bool) -> tuple[int, int]:
    return (copy.end - end, copy.end - start) if reverse else (copy.start + start, copy.start + end)


def _flank(draft: Draft, pair: Pair, *, is_first: bool) -> Calls:
    calls: Calls = {}
    for number, (copy, reverse) in enumerate(((pair.one, False), (pair.other, pair.reverse))):
        own, edge = draft.coverages[copy.contig], 0 if is_first else copy.length
        rows = own.holding(*_on_contig(copy, edge - BRIDGING_FLANK, edge + BRIDGING_FLANK, reverse))
        calls |= dict.fromkeys(own.read[rows].tolist(), number)
    return calls


def _calls(draft: Draft, pair: Pair, site: Difference, texts: tuple[bytes, bytes]) -> Calls:
    """From the reads on either copy, since one that crosses a switch fits both as badly."""
    alleles = [text[start:end] for text, (start, end) in zip(texts, site, strict=True)]
    votes: dict[int, set[int]] = defaultdict(set)
    for copy, place, reverse in (
        (pair.one, site.one, False),
        (pair.other, site.other, pair.reverse),
    ):
        for read, bases in draft.in_reads(copy.contig, *_on_contig(copy, *place, reverse), NEAR):
            window = reverse_complement(bases) if reverse else bases
            first, second = (
                edlib.align(allele, window, "HW")["editDistance"] for allele in alleles
            )
            if first != second and min(first, second) <= ALLELE_FLANK // 4:
                votes[read].add(int(second < first))
    return {read: copies.pop() for read, copies in votes.items() if len(copies) == 1}
