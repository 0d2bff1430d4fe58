"""Growing all ends side by side, until each meets another, ends a molecule, or is blocked."""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spantig.base.arrays import Ints
from spantig.base.wording import counted
from spantig.check.mapping import map_reads
from spantig.formats.records import Reads, Sequences
from spantig.sample.recruiting import recruit
from spantig.untangle.step import Run, take_step
from spantig.untangle.thresholds import MAX_STEPS, SLACK

logger = logging.getLogger(__name__)



@dataclass(frozen=True)
class Growth:
    """An end's text runs outwards. Its first `given` bases are single-copy, and the rest grew."""

    text: bytes
    given: int
    state: Literal["growing", "stopped", "dry", "blocked", "astray", "met"] = "growing"
    other: int = -1  # the end that it met, whose given bases go on where this text stops
    overlap: int = 0  # the last of those given bases, which this text has too
    shared: int = 0  # its last bases that other copies have too; if it is blocked, at least a read's length


def grow_ends(texts: list[bytes], reads: Reads, run: Run, threads: int) -> list[Growth]:
    ends = [Growth(text, len(text)) for text in texts]
    probes = Sequences.of([text[-run.bait :] for text in texts])

    def grown(number: int, recruits: Ints) -> Growth:
        end = ends[number]
        state, bases, is_shared, longest = take_step(end.text[-run.window :], reads.take(recruits), run)
        shared = max((end.shared + len(bases)) * is_shared, longest)
        logger.debug("END %d %s +%d =%d reads %d", number, state, len(bases), len(end.text)-end.given, len(recruits))
        end = replace(end, text=end.text + bases, state=state, shared=shared)
        return _arrived(end, number, len(bases), probes, run) if bases else end

    with ThreadPoolExecutor(threads) as pool:
        for _ in range(MAX_STEPS):
            if not (growing := [n for n, end in enumerate(ends) if end.state == "growing"]):
                break
            logger.info("Growing %s through repeats", counted(len(growing), "end"))
            baits = [ends[n].text[-run.bait :] for n in growing]
            recruits = recruit(reads, baits, run.settings.error_rate, threads)
            for number, end in zip(growing, list(pool.map(grown, growing, recruits)), strict=True):
                ends[number] = end
    return ends


def _arrived(end: Growth, number: int, added: int, probes: Sequences, run: Run) -> Growth:
    """An end that comes to another's single-copy bases from behind has entered a contig's side."""
    start = max(0, len(end.text) - added - 2 * run.bait)
    own = map_reads([end.text[start:]], [False], probes, run.settings, 1).alignments
    is_whole = own.read_end - own.read_start >= probes.lengths[own.read] - SLACK
    is_own = (own.read == number) & (own.reverse == 0) & (start + own.start < end.given)
    if not len(rows := np.flatnonzero(is_whole & ~is_own)):
        return end
    row = rows[own.start[rows].argmin()]
    if not own.reverse[row] or own.read[row] == number:
        return replace(end, state="astray")
    other = int(own.read[row])
    overlap = int(probes.lengths[other] - own.read_end[row])
    return Growth(end.text[: start + own.start[row]], end.given, "met", other, overlap)
