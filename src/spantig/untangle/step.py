"""One step of an end: the consensus of its own reads, as far as no other copy's could be taken.

This is the paper's condition that a repeat be bridged, asked of one copy at a time. The copies are
never merged, so their differences may be of any kind.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.check.thresholds import END_WIDTH, MAX_CROSSING_SHARE, MIN_ALIGNMENT
from spantig.consensus.polishing import ErrorRates, polish
from spantig.consensus.thresholds import ARRAY_K, MIN_PERIODIC_SHARE
from spantig.formats.records import Sequences
from spantig.stats.likelihood import RULED_OUT, misfit
from spantig.tiles.settings import Settings
from spantig.untangle.copies import Sorted, sort_reads
from spantig.untangle.pile import Chain, Crossing, Pile, by_error, chains_across, pile_up
from spantig.untangle.thresholds import (
    BACKBONES,
    BAIT_OVERLAPS,
    DEPTH_VARIANCE,
    MAX_CONSENSUS_READS,
    MAX_HAPLOTYPES_DEPTH,
    MAX_LOCUS_DEPTH,
    MIN_AGREEING_READS,
    MIN_COPY_SHARE,
    MIN_DEPTH,
    MIN_LEAVING_READS,
    MIN_READ_LENGTH,
    READS_AT_STEP_END,
    SLACK,
    WINDOW_READ_LENGTHS,
)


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
    is_shared: bool = False  # whether the reads there seem to be of several copies
    reach: int = 0  # of a blocked end: how far back its reads go
    is_lost: bool = False  # they surely are, and none shows where those part


def can_untangle(settings: Settings, depth: float) -> bool:
    is_long = settings.read_length >= MIN_READ_LENGTH
    return depth >= MIN_DEPTH and is_long and not settings.is_very_noisy


def take_step(text: bytes, crossings: list[Crossing], depth: float, run: Run) -> Step:
    """From the end of a text, with the reads that cross it. `depth` is of one copy nearby."""
    place, array_start = len(text), start_of_array(text, run.settings)

    def sorted_on(own: bytes) -> Sorted:
        pile = pile_up(own, place, crossings, run.settings)
        reads = sort_reads(pile, place - SLACK, array_start, run.settings.error_rate)
        # A text that has switched haplotypes is like neither, though the reads are of one locus.
        is_mosaic = _are_haplotypes(pile, run) and reads.alike.sum() < MIN_COPY_SHARE * run.depth
        return reads.all_alike() if is_mosaic else reads

    behind = sorted_on(text)
    overhang = np.array([len(chain.rest) for chain in behind.pile.chains], np.int64)
    goes_on = overhang >= MIN_ALIGNMENT
    is_cut = np.array([chain.is_cut for chain in behind.pile.chains], bool)
    going, stopping = ((behind.alike & own).sum() for own in (goes_on, ~goes_on & ~is_cut))
    if stopping >= MIN_COPY_SHARE * run.depth and (
        going <= MAX_CROSSING_SHARE * stopping or behind.is_bridged(~goes_on, goes_on)
    ):
        return Step("stopped")
    if going < MIN_AGREEING_READS:
        return Step("dry" if goes_on.sum() < MIN_COPY_SHARE * run.depth else "blocked")
    added = _consensus(text, *_own_reads(behind, overhang, run), run)
    length = _safe_length(sorted_on(text + added), place, depth, run) if added else 0
    alike = behind.alike.sum()
    is_shared = bool(alike > MAX_LOCUS_DEPTH * depth)
    if length > 0:
        marks = behind.telling_marks(~behind.alike)
        is_told = any(behind.reaching(mark).sum() >= MIN_AGREEING_READS for mark in marks)
        is_lost = is_shared and not is_told and bool(misfit(alike, depth) > RULED_OUT)
        return Step("growing", added[:length], is_shared, is_lost=is_lost)
    reach = place - int(np.sort(behind.pile.start[behind.alike])[MIN_AGREEING_READS - 1])
    return Step("blocked", b"", is_shared, reach)


def _are_haplotypes(pile: Pile, run: Run) -> bool:
    """Whether all the reads are too few for two loci of a diploid."""
    of_one = run.depth * (1 - run.settings.overlap / run.settings.read_length)
    return run.is_diploid and bool((~pile.enters).sum() <= MAX_HAPLOTYPES_DEPTH * of_one)


def start_of_array(text: bytes, settings: Settings) -> int:
    """Of the short tandem repeats at the end of a text, less the flank that a read needs."""
    position, distance = _core.find_recurrences(
        np.frombuffer(text, np.uint8), ARRAY_K, 2 * settings.overlap
    ).T
    counts = np.bincount((len(text) - position) // SLACK, minlength=len(text) // SLACK + 2)
    start = len(text) - SLACK * int(np.argmax(counts < MIN_PERIODIC_SHARE * SLACK))
    inside = distance[position >= start]
    return start - (int(np.median(inside)) if len(inside) else 0) - SLACK


def _own_reads(reads: Sorted, overhang: Ints, run: Run) -> tuple[list[Chain], int]:
    """Those that are told from the most other copies and still go on, and how far they should."""
    usable = reads.alike & (overhang >= MIN_ALIGNMENT)
    furthest = int(
        np.quantile(overhang[usable], np.clip(1 - READS_AT_STEP_END / run.depth, 0.2, 0.6))
    )

    def reach(chosen: Flags, rank: int) -> int:
        lengths = np.sort(overhang[chosen])
        return min(furthest, int(lengths[-rank])) if len(lengths) >= rank else 0

    told = [reads.reaching(mark) for mark in reads.telling_marks(~reads.alike)]
    choices = (own & usable for own in (*told, reads.is_placed & ~reads.is_tied))
    chosen = next(
        (own for own in choices if reach(own, MIN_AGREEING_READS + 1) >= min(run.bait, furthest)),
        usable & reads.is_placed,
    )
    longest = np.flatnonzero(chosen)[np.lexsort([-overhang[chosen], reads.is_tied[chosen]])]
    length = reach(chosen, MIN_AGREEING_READS + 1) or reach(chosen, MIN_AGREEING_READS)
    return [reads.pile.chains[n] for n in longest[:MAX_CONSENSUS_READS].tolist()], length


def _consensus(text: bytes, chains: list[Chain], length: int, run: Run) -> bytes:
    """What follows the text: the read that the others follow furthest, polished with them."""
    if not length:
        return b""
    tail, settings = text[-run.bait :], run.settings
    crossings = [Crossing(c.bases, c.reverse, c.is_cut, c.blocks[-1].read_end) for c in chains]
    reads = Sequences.of(
        [c.bases[max(0, c.place - run.bait) : c.place + length + MIN_ALIGNMENT] for c in crossings]
    )

    def followed(draft: bytes) -> tuple[int, int]:
        across, _ = chains_across(draft, len(tail), crossings, settings)
        ends = sorted(min(c.blocks[-1].end + SLACK, len(draft)) for c in across)
        reach = ends[-MIN_AGREEING_READS] if len(ends) >= MIN_AGREEING_READS else 0
        return reach, sum(ends) - SLACK * sum(len(c.blocks) for c in across)

    drafts = (
        tail[: len(tail) + c.blocks[-1].end - len(text)] + c.rest[:length]
        for c in chains[:BACKBONES]
    )
    (end, _), draft = max((followed(draft), draft) for draft in drafts)
    if end < len(tail) + SLACK:
        return b""
    kept = np.array([[len(tail), 0]])
    polished, _ = polish([draft[:end]], [False], kept, reads, settings, run.rates, 1)
    return polished.sequences()[0][len(tail) :]


def _safe_length(reads: Sorted, place: int, depth: float, run: Run) -> int:
    """How far beyond the place every fork is bridged. `depth` is that of one copy nearby."""
    pile, alive = reads.pile, reads.alike.copy()
    count = reads.count_alike(depth)
    # Haplotypes part and meet again, and either will do. But one haplotype of each of two copies
    # is as deep as one locus, so among more reads those that are alike must be too few for that.
    is_one_locus = _are_haplotypes(pile, run) or (
        run.is_diploid and count < run.depth and misfit(count, run.depth) > RULED_OUT
    )
    # Reads that start just before the place are not counted, and depth is never known exactly.
    of_two = 2 * min(depth, run.depth) * (1 - run.settings.overlap / run.settings.read_length)
    against_two = (
        0 if run.is_diploid else misfit(min(count, of_two), of_two) / (1 + of_two * DEPTH_VARIANCE)
    )
    share_of_one = min(0.5, depth / max(1, count))
    for mark in np.flatnonzero(pile.marks >= place - SLACK).tolist():
        agreeing, differing = pile.calls[:, mark] == 1, pile.calls[:, mark] == -1
        ours, theirs = (alive & agreeing).sum(), (alive & differing).sum()
        enough = (
            by_error(ours, run.settings.error_rate) if pile.is_site[mark] else MIN_LEAVING_READS
        )
        # The reads may be too few in all for two copies, or those that differ too few for one.
        expected = share_of_one * (ours + theirs)
        against_copy = against_two + misfit(min(theirs, expected), expected)
        if theirs < enough or (2 * theirs <= ours and against_copy > RULED_OUT):
            continue
        # A small fault of the consensus itself is for polishing, and takes no other copy's path.
        beyond = pile.end[alive & differing] > pile.marks[mark] + MIN_ALIGNMENT
        goes_on = beyond.sum() > theirs / 2
        if goes_on and (ours < MIN_AGREEING_READS or against_two > RULED_OUT):
            continue
        others = differing & (alive | ~reads.alike)
        if ours < MIN_AGREEING_READS or not (
            is_one_locus or reads.is_bridged(agreeing & alive, others)
        ):
            length = int(pile.marks[mark]) - place - MIN_ALIGNMENT
            return length * (length >= SLACK)
        alive &= ~differing
    ends = np.sort(pile.end[alive & reads.is_placed])
    if len(ends) < MIN_AGREEING_READS:
        return 0
    # A fork in the last bases would not show, so those are left to the next step.
    return int(ends[-MIN_AGREEING_READS]) - place - SLACK - END_WIDTH
