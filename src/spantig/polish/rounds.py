"""Polishing from start to end: rounds of changes, for as long as they leave work to do."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse, groupby, pairwise
from typing import TypeVar

import numpy as np

from spantig.base.arrays import Ints
from spantig.check.mapping import Mapping
from spantig.consensus import polishing
from spantig.formats.records import Sequences
from spantig.polish.changes import Change, by_contig, changed, changes_between, composed, lifted
from spantig.polish.doubts import Doubt, worth_listing
from spantig.polish.motifs import Motif
from spantig.polish.pair_mapping import map_pairs
from spantig.polish.places import Places
from spantig.polish.proposal import Proposal, propose_changes
from spantig.polish.same_isolate import refusal_by_breadth, refusal_by_sites
from spantig.polish.thresholds import (
    CROWDED,
    LONG_CHANGE,
    MAX_BASES_IF_ROUGH,
    MAX_BASES_REDONE,
    MAX_ROUNDS,
    MIN_BASES_FOR_CHANGE,
)
from spantig.polish.tied_reads import with_shared_reads
from spantig.tiles.settings import Settings

logger = logging.getLogger(__name__)

Place = TypeVar("Place", Change, Doubt)


@dataclass(frozen=True)
class Polished:
    contigs: list[bytes]
    changes: list[list[Change]]  # of each contig, as it was given
    doubts: list[Doubt]  # in the result
    expected_errors: float
    motifs: list[Motif]
    lone_substitutions: int  # that only the pairs asked for, if they are so many as to be suspect
    refusal: str | None = None  # why the pairs were not used


class ForeignPairsError(Exception):
    """Its text says why the pairs seem to be of another isolate."""


def polish(
    long: Mapping | None,
    pairs: Mapping | None,
    threads: int,
    *,
    is_own: bool,
    kept: Ints | None = None,
) -> Polished:
    """The arguments are those of `propose_changes`. Refused pairs leave it to the long reads."""
    try:
        return _in_rounds(long, pairs, threads, is_own, kept)
    except ForeignPairsError as error:
        if not long:
            raise
        logger.warning("The pairs were not used: %s.", error)
        return replace(_in_rounds(long, None, threads, is_own, kept), refusal=str(error))


def _in_rounds(
    long: Mapping | None, pairs: Mapping | None, threads: int, is_own: bool, kept: Ints | None
) -> Polished:
    given = long or pairs
    assert given
    texts, size, lone = list(given.contigs), len(given.contigs.bases), 0
    so_far: list[list[Change]] = [[] for _ in texts]
    local = None
    for number in range(1, MAX_ROUNDS + 1):
        logger.info("Weighing the bases in doubt%s", " again" * (number > 1))
        if local:
            proposal = _proposed_locally(*local, threads, kept)
        else:
            shared = long and with_shared_reads(long, threads)
            proposal = propose_changes(shared, threads, pairs=pairs, is_own=is_own, kept=kept)
        are_few, rough = (
            len(proposal.changes) * MIN_BASES_FOR_CHANGE <= size,
            _rough(proposal.changes),
        )
        is_last = number == MAX_ROUNDS or (are_few and not rough)
        is_local = are_few and is_own and not pairs and size > MAX_BASES_REDONE
        if pairs:
            # Long reads can still make a rough draft into one to which the pairs map.
            _check_pairs(proposal, pairs, by_breadth=is_last or not long)
            lone += proposal.dissent.scattered * proposal.dissent.looks_like_snps
        changes, before = by_contig(proposal.changes, len(texts)), texts
        # A draft so rough has nothing to add to what the reads say.
        if long and not (is_own or is_last) and len(proposal.changes) * MAX_BASES_IF_ROUGH > size:
            changes, is_own = _by_majority(long, proposal.error_rate, threads), True
        so_far = [composed(*own) for own in zip(so_far, changes, before, strict=True)]
        texts = [changed(*own) for own in zip(before, changes, strict=True)]
        if is_last:
            break
        contigs = Sequences.of(texts)
        long = long and after_changes(long, changes, contigs)
        local = None
        if is_local and shared:
            shared = after_changes(shared, changes, contigs)
            places = Places(shared, _lifted(rough, changes, before))
            local = places, replace(proposal, doubts=_lifted(proposal.doubts, changes, before))
        pairs = pairs and map_pairs(contigs, pairs.circular, pairs.reads, threads).mapping

    doubts = _lifted(worth_listing(proposal.doubts), changes, before)
    expected = sum(doubt.errors for doubt in proposal.doubts)
    return Polished(texts, so_far, doubts, expected, proposal.motifs, lone)


def _rough(changes: Sequence[Change]) -> list[Change]:
    """Crowded errors hide each other, and a long insertion has the errors of one read."""
    indels = pairwise(one for one in changes if one.gained)
    crowded = [b for a, b in indels if a.contig == b.contig and b.start - a.end <= CROWDED]
    return crowded + [one for one in changes if len(one.bases) >= LONG_CHANGE]


def _proposed_locally(places: Places, last: Proposal, threads: int, kept: Ints | None) -> Proposal:
    """Elsewhere, the doubts of the last round stand."""
    own = propose_changes(
        places.mapping(),
        threads,
        is_own=True,
        kept=kept,
        models=last.models,
        panes=places.is_wanted,
    )

    def is_renewed(one: Doubt) -> bool:
        return one.reason not in ("one_read", "no_reads") and places.holds(one.contig, one.start)

    doubts = [*filterfalse(is_renewed, last.doubts), *filter(is_renewed, own.doubts)]
    return replace(
        last, changes=own.changes, doubts=sorted(doubts, key=lambda one: (one.contig, one.start))
    )


def _by_majority(long: Mapping, error_rate: float, threads: int) -> list[list[Change]]:
    """The changes of the assembler's own drafting, which needs no model and no good anchors."""
    texts, rates = (
        list(long.contigs),
        polishing.ErrorRates(error_rate / 3, error_rate / 3, error_rate / 3, 0),
    )
    shapes = long.circular.tolist(), np.zeros((len(texts), 2), np.int64)
    settings = Settings.for_reads(long.reads, error_rate)
    draft, _ = polishing.polish(texts, *shapes, long.reads, settings, rates, threads)
    pairs = zip(texts, draft.sequences(), strict=True)
    return [changes_between(contig, *both) for contig, both in enumerate(pairs)]


def _check_pairs(proposal: Proposal, pairs: Mapping, *, by_breadth: bool) -> None:
    size, own = len(pairs.contigs.bases), pairs.alignments
    why = refusal_by_sites(proposal.dissent, size, proposal.error_rate)
    if by_breadth and not why:
        why = refusal_by_breadth(pairs.contigs.offsets[own.contig] + own.start, size, pairs.reads)
    if why:
        raise ForeignPairsError(why)


def after_changes(mapping: Mapping, changes: list[list[Change]], contigs: Sequences) -> Mapping:
    own = mapping.alignments
    ends = np.array([own.start, own.end])
    order = np.argsort(own.contig, kind="stable")
    rows = np.split(order, np.searchsorted(own.contig[order], np.arange(1, len(contigs))))
    for on_it, its_changes, length in zip(rows, changes, mapping.contigs.lengths, strict=True):
        ends[:, on_it] = lifted(ends[:, on_it], its_changes, length)
    return replace(mapping, contigs=contigs, alignments=replace(own, start=ends[0], end=ends[1]))


def _lifted(places: list[Place], changes: list[list[Change]], texts: list[bytes]) -> list[Place]:
    found: list[Place] = []
    for contig, group in groupby(places, lambda one: one.contig):
        own = list(group)
        spans = np.array([(one.start, one.end) for one in own])
        moved = lifted(spans, changes[contig], len(texts[contig])).tolist()
        found += [replace(one, start=a, end=b) for one, (a, b) in zip(own, moved, strict=True)]
    return found
