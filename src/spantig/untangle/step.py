"""One step of an end: the consensus of its own reads, as far as no other copy's could be taken.

This is the paper's condition that a repeat be bridged, asked of one copy at a time. The copies are
never merged, so their differences may be of any kind.
"""

import os
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.check.thresholds import MAX_CROSSING_SHARE, MIN_ALIGNMENT
from spantig.consensus.polishing import ErrorRates, polish
from spantig.consensus.thresholds import ARRAY_K, MIN_PERIODIC_SHARE
from spantig.formats.records import Records, Sequences
from spantig.tiles.settings import Settings
from spantig.untangle.copies import Sorted, sort_reads
from spantig.untangle.pile import Chain, chains_across, pile_up
from spantig.untangle.thresholds import (
    BACKBONES,
    BAIT_OVERLAPS,
    MAX_CONSENSUS_READS,
    MAX_LOCUS_DEPTH,
    MIN_AGREEING_READS,
    MIN_COPY_SHARE,
    MIN_DEPTH,
    MIN_LEAVING_READS,
    MIN_SITE_READS,
    READS_AT_STEP_END,
    SLACK,
    WINDOW_READ_LENGTHS,
)

DEBUG=os.environ.get("DBG")
@dataclass(frozen=True)
class Run:
    """What is known of the reads."""

    settings: Settings
    rates: ErrorRates
    depth: float
    is_diploid: bool

    @property
    def bait(self) -> int:
        return BAIT_OVERLAPS * self.settings.overlap

    @property
    def window(self) -> int:
        return WINDOW_READ_LENGTHS * self.settings.read_length


class Step(NamedTuple):
    """An end is `stopped` where many reads stop, `dry` where they run out, and `blocked` at a
    repeat that they do not bridge."""

    state: Literal["growing", "stopped", "dry", "blocked"]
    bases: bytes = b""
    is_shared: bool = False  # whether the reads there are of several copies
    longest_read: int = 0


def can_untangle(settings: Settings, depth: float) -> bool:
    return depth >= MIN_DEPTH and not settings.is_very_noisy


def take_step(text: bytes, reads: Records, run: Run) -> Step:
    """From the end of a text, with the reads that may cross it."""
    place, array_start = len(text), _array_start(text, run.settings)

    def sorted_on(own: bytes) -> Sorted:
        pile = pile_up(own, place, reads, run.settings)
        return sort_reads(pile, place - SLACK, array_start, run.settings.error_rate)

    behind = sorted_on(text)
    overhang = np.array([len(chain.rest) for chain in behind.pile.chains], np.int64)
    goes_on = overhang >= MIN_ALIGNMENT
    going, stopping = ((behind.alike & own).sum() for own in (goes_on, ~goes_on))
    if stopping >= MIN_COPY_SHARE * run.depth and (
        going <= MAX_CROSSING_SHARE * stopping or behind.is_bridged(~goes_on, goes_on)
    ):
        return Step("stopped")
    if going < MIN_AGREEING_READS:
        return Step("dry")
    added = _consensus(text, *_own_reads(behind, overhang, run), run)
    length = _safe_length(sorted_on(text + added), place, run) if added else 0
    if DEBUG and length < SLACK: print("  BLOCKED", len(added), length, place-array_start, going, stopping, behind.is_placed.sum(), _own_reads(behind, overhang, run)[1], text[-150:])
    is_shared = bool(going + stopping > MAX_LOCUS_DEPTH * run.depth)
    if length >= SLACK:
        return Step("growing", added[:length], is_shared)
    return Step("blocked", b"", is_shared, max(len(chain.bases) for chain in behind.pile.chains))


def _array_start(text: bytes, settings: Settings) -> int:
    """Of the short tandem repeats at the end of a text, less the flank that a read needs."""
    position, distance = _core.find_recurrences(np.frombuffer(text, np.uint8), ARRAY_K, 2 * settings.overlap).T
    counts = np.bincount((len(text) - position) // SLACK, minlength=len(text) // SLACK + 2)
    start = len(text) - SLACK * int(np.argmax(counts < MIN_PERIODIC_SHARE * SLACK))
    inside = distance[position >= start]
    return start - (int(np.median(inside)) if len(inside) else 0) - SLACK


def _own_reads(reads: Sorted, overhang: Ints, run: Run) -> tuple[list[Chain], int]:
    """Those that are told from the most other copies and still go on, and how far they should."""
    usable = reads.alike & (overhang >= MIN_ALIGNMENT)
    furthest = int(np.quantile(overhang[usable], np.clip(1 - READS_AT_STEP_END / run.depth, 0.2, 0.6)))

    def reach(chosen: Flags, rank: int) -> int:
        lengths = np.sort(overhang[chosen])
        return min(furthest, int(lengths[-rank])) if len(lengths) >= rank else 0

    choices = (reads.reaching(mark) & usable for mark in reads.telling_marks(~reads.alike))
    chosen = next(
        (own for own in choices if reach(own, MIN_AGREEING_READS + 1) >= min(run.bait, furthest)),
        usable & reads.is_placed,
    )
    longest = np.flatnonzero(chosen)[np.argsort(-overhang[chosen], kind="stable")]
    length = reach(chosen, MIN_AGREEING_READS + 1) or reach(chosen, MIN_AGREEING_READS)
    return [reads.pile.chains[n] for n in longest[:MAX_CONSENSUS_READS].tolist()], length


def _consensus(text: bytes, chains: list[Chain], length: int, run: Run) -> bytes:
    """What follows the text: the read that the others follow furthest, polished with them."""
    if not length:
        return b""
    tail, settings = text[-run.bait :], run.settings
    reads = Sequences.of([c.bases[max(0, c.blocks[-1].read_end - run.bait) :][: length + 2 * run.bait] for c in chains])

    def followed(draft: bytes) -> tuple[int, int]:
        across = chains_across(draft, len(tail), reads, settings)
        ends = sorted(min(c.blocks[-1].end + SLACK, len(draft)) for c in across)
        return ends[-MIN_AGREEING_READS:][0] if len(ends) >= MIN_AGREEING_READS else 0, sum(ends) - SLACK * sum(len(c.blocks) for c in across)

    drafts = (tail[: len(tail) + c.blocks[-1].end - len(text)] + c.rest[:length] for c in chains[:BACKBONES])
    (end, _), draft = max((followed(draft), draft) for draft in drafts)
    if end < len(tail) + SLACK:
        return b""
    kept = np.array([[len(tail), 0]])
    polished, _ = polish([draft[:end]], [False], kept, reads, settings, run.rates, 1)
    return polished.sequences()[0][len(tail) :]


def _safe_length(reads: Sorted, place: int, run: Run) -> int:
    """How far beyond the place every fork is bridged."""
    pile, alive = reads.pile, reads.alike.copy()
    # A diploid's two haplotypes part and meet again, and either will do.
    is_one_locus = run.is_diploid and alive.sum() <= MAX_LOCUS_DEPTH * run.depth
    of_one_copy = min(1, run.depth / max(1, alive.sum()))
    for mark in np.flatnonzero(pile.marks >= place - SLACK).tolist():
        agreeing, differing = pile.calls[:, mark] == 1, pile.calls[:, mark] == -1
        ours, theirs = (alive & agreeing).sum(), (alive & differing).sum()
        by_error = MIN_SITE_READS + int(run.settings.error_rate * ours) if pile.is_site[mark] else MIN_LEAVING_READS
        if theirs < max(by_error, MIN_COPY_SHARE * of_one_copy * (ours + theirs)):
            continue
        # A small fault of the consensus itself is for polishing, and takes no other copy's path.
        if ours < MIN_AGREEING_READS and (pile.end[alive & differing] > pile.marks[mark] + MIN_ALIGNMENT).sum() > theirs / 2:
            continue
        if ours < MIN_AGREEING_READS or not (is_one_locus or reads.is_bridged(agreeing & alive, differing & (alive | ~reads.alike))):
            if DEBUG: print("  UNSAFE", pile.marks[mark]-place, "site" if pile.is_site[mark] else "struct", ours, theirs, alive.sum(), len(alive), [(int(pile.marks[m]-place), int((reads.told_at[differing]==m).sum()), int((reads.reaching(m)&agreeing).sum()), int((reads.reaching(m)&differing).sum())) for m in np.unique(reads.told_at[differing]) if m>=0][:8], "reach", place-np.sort(pile.start[alive&agreeing])[:5], place-np.sort(pile.start[alive&differing])[:5])
            return int(pile.marks[mark]) - place - MIN_ALIGNMENT * bool(ours)
        alive &= ~differing
    ends = np.sort(pile.end[alive & reads.is_placed])
    return int(ends[-MIN_AGREEING_READS]) - place if len(ends) >= MIN_AGREEING_READS else 0
