"""Growing all ends side by side, until each meets another, ends a molecule, or is blocked."""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Literal

import edlib
import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.base.dna import reverse_complement
from spantig.base.wording import counted
from spantig.check.mapping import map_reads
from spantig.formats.records import Reads, Sequences
from spantig.sample.recruiting import recruit
from spantig.untangle.pile import find_crossings
from spantig.untangle.step import Run, take_step
from spantig.untangle.thresholds import MAX_HETEROZYGOSITY, MAX_MEETING_EDITS, MAX_STEPS, SLACK

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Growth:
    """An end's text runs outwards. Its first `given` bases are single-copy, and the rest grew."""

    text: bytes
    given: int
    state: Literal["growing", "stopped", "dry", "blocked", "astray", "met"] = "growing"
    other: int = -1  # the end that it met, whose given bases go on where this text stops
    overlap: int = 0  # the last of those given bases, which this text has too
    shared: int = 0  # its last bases that other copies seem to have too
    lost_at: int = 0  # its length when its reads could no longer be told from another copy's


def grow_ends(
    texts: list[bytes], depths: list[float], reads: Reads, folded: Flags, run: Run, threads: int
) -> list[Growth]:
    """`depths` are of their single-copy bases. `folded` says which ends of the reads are cuts."""
    if not texts:
        return []
    ends = [Growth(text, len(text)) for text in texts]
    probes = Sequences.of([text[-run.bait :] for text in texts])

    def grown(number: int, recruits: Ints) -> Growth:
        end = ends[number]
        crossings = find_crossings(
            end.text[-run.bait :], reads.take(recruits), folded[recruits], run.settings
        )
        step = take_step(end.text[-run.window :], crossings, depths[number], run)
        # For a read's reach into a repeat, the flank still tells the copies' reads apart.
        shared = (end.shared + len(step.bases)) * step.is_shared + step.reach
        lost_at = end.lost_at or len(end.text) * step.is_lost
        end = replace(
            end, text=end.text + step.bases, state=step.state, shared=shared, lost_at=lost_at
        )
        end = _arrived(end, number, len(step.bases), probes, run) if step.bases else end
        # Only a gap in the reads can have hidden the fork at which the copies parted again.
        if lost_at and end.state in ("met", "dry"):
            return Growth(
                end.text[:lost_at],
                end.given,
                "blocked",
                shared=max(shared, len(end.text) - lost_at),
            )
        return end

    words = _core.ReadWords(reads.core, threads)
    with ThreadPoolExecutor(threads) as pool:
        for _ in range(MAX_STEPS):
            if not (growing := [n for n, end in enumerate(ends) if end.state == "growing"]):
                break
            logger.info("Growing %s through repeats", counted(len(growing), "end"))
            baits = [ends[n].text[-run.bait :] for n in growing]
            recruits = recruit(words, baits, run.settings.error_rate, threads)
            for number, end in zip(growing, list(pool.map(grown, growing, recruits)), strict=True):
                ends[number] = end
    return ends


def _arrived(end: Growth, number: int, added: int, probes: Sequences, run: Run) -> Growth:
    """An end that comes to another's single-copy bases from behind has entered a contig's side."""
    start = max(0, len(end.text) - added - 2 * run.bait)
    own = map_reads([end.text[start:]], [False], probes, run.settings, 1).alignments
    is_whole = own.read_end - own.read_start >= probes.lengths[own.read] - SLACK
    is_own = (own.read == number) & (own.reverse == 0) & (start + own.start < end.given)

    def is_same(row: int) -> bool:
        probe = probes[own.read[row]][own.read_start[row] : own.read_end[row]]
        ours = end.text[start + own.start[row] : start + own.end[row]]
        apart = edlib.align(reverse_complement(probe) if own.reverse[row] else probe, ours)
        allowed = MAX_MEETING_EDITS + MAX_HETEROZYGOSITY * run.is_diploid
        return bool(apart["editDistance"] <= allowed * len(probe))

    if not (rows := list(filter(is_same, np.flatnonzero(is_whole & ~is_own).tolist()))):
        return end
    row = min(rows, key=own.start.__getitem__)
    if not own.reverse[row] or own.read[row] == number:
        return replace(end, state="astray")
    other = int(own.read[row])
    overlap = int(probes.lengths[other] - own.read_end[row])
    return Growth(end.text[: start + own.start[row]], end.given, "met", other, overlap)
