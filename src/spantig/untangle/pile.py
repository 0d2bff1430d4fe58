"""The reads across one place of a sequence, and the marks at which some of them differ from it."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spantig import _core
from spantig.base.arrays import Flags, Ints
from spantig.base.dna import reverse_complement
from spantig.check.coverage import densest
from spantig.check.mapping import map_reads
from spantig.check.thresholds import END_WIDTH, MIN_ALIGNMENT, MIN_INDEPENDENT_READS, NEAR
from spantig.formats.records import Records, Sequences
from spantig.tiles.settings import Settings
from spantig.untangle.thresholds import (
    INDEL_FLANK,
    LONG_HOMOPOLYMER,
    MAX_CHAIN_GAP,
    MIN_CLEAR_SHARE,
    MIN_INDEL,
    MIN_LEAVING_READS,
    MIN_SITE_READS,
    NOISY_SITE_READS,
    SITE_FLANK,
    SLACK,
)

Calls = NDArray[np.int8]


class Block(NamedTuple):
    """An alignment."""

    read_start: int
    read_end: int
    start: int
    end: int
    tied: int


class Crossing(NamedTuple):
    """A read that is turned to the sequence's strand, and where in it the place lies."""

    bases: bytes
    reverse: bool
    is_cut: bool  # at its far end, where it folded back, as reads also seem to at a palindrome
    place: int


class Chain(NamedTuple):
    """A read's alignments that follow each other."""

    bases: bytes
    reverse: bool
    is_cut: bool
    blocks: list[Block]

    @property
    def tied(self) -> bool:
        return all(block.tied for block in self.blocks)

    @property
    def rest(self) -> bytes:
        return self.bases[self.blocks[-1].read_end :]


class _Marks(NamedTuple):
    positions: Ints
    calls: Calls


@dataclass(frozen=True)
class Pile:
    """`calls` has a row for each read and a column for each mark: 1 where the read agrees with the
    sequence, -1 where it differs, and 0 where it does not tell."""

    chains: list[Chain]
    start: Ints
    end: Ints
    enters: Flags  # whether a read comes from other sequence
    marks: Ints  # their positions, in order
    is_site: Flags  # or else reads leave there, stop together, or have a long indel
    calls: Calls
    tied_elsewhere: int  # reads that fit as well at an earlier copy, and are left out


def pile_up(text: bytes, place: int, crossings: list[Crossing], settings: Settings) -> Pile:
    chains, elsewhere = chains_across(text, place, crossings, settings)
    rows = [
        (c.blocks[0].start, c.blocks[-1].end, c.blocks[0].read_start, len(c.rest)) for c in chains
    ]
    start, end, before, after = np.array(rows, np.int64).reshape(-1, 4).T
    enters = (before >= MIN_ALIGNMENT) & (start > SLACK)
    leaves = (after >= SLACK) & (end < len(text) - END_WIDTH)
    stops = (after < SLACK) & (end < len(text) - SLACK)
    stops &= ~np.array([chain.is_cut for chain in chains], bool)
    by_chance = len(chains) * END_WIDTH // settings.read_length

    differences = _differences(text, chains)
    sites = _sites(text, differences, start, end, chains, settings.error_rate)
    found = [
        sites,
        _long_indels(differences, start, end),
        _turnings(start, enters, NEAR, MIN_LEAVING_READS, start, end),
        _turnings(end, leaves, NEAR, MIN_LEAVING_READS, start, end),
        _turnings(end, stops, END_WIDTH, MIN_INDEPENDENT_READS + 4 * by_chance, start, end),
    ]
    marks = np.concatenate([own.positions for own in found])
    order = np.argsort(marks, kind="stable")
    calls = np.hstack([own.calls for own in found])[:, order]
    return Pile(
        chains, start, end, enters, marks[order], order < len(sites.positions), calls, elsewhere
    )


def find_crossings(
    tail: bytes, reads: Records, folded: Flags, settings: Settings
) -> list[Crossing]:
    """Each place at which a read has the last bases of a sequence."""
    own = map_reads([tail], [False], reads, settings, 1).alignments
    own = own.where((own.end >= len(tail) - SLACK) & (own.end - own.start >= MIN_ALIGNMENT))
    at = (
        np.where(own.reverse, reads.lengths[own.read] - own.read_start, own.read_end)
        + len(tail)
        - own.end
    )
    return [
        Crossing(
            reverse_complement(reads[read]) if reverse else reads[read],
            bool(reverse),
            bool(folded[read, 1 - reverse]),
            place,
        )
        for read, reverse, place in np.column_stack([own.read, own.reverse, at]).tolist()
    ]


def chains_across(
    text: bytes, place: int, crossings: list[Crossing], settings: Settings
) -> tuple[list[Chain], int]:
    """With the number of reads that fit as well elsewhere in the text, and were put there.

    Each read is cut at the end of the text, or it would go to an earlier copy with more room.
    """
    ahead = int((len(text) - place) * (1 + settings.error_rate))
    starts = [max(0, one.place - place - 2 * MIN_ALIGNMENT) for one in crossings]
    reads = Sequences.of(
        [one.bases[start : one.place + ahead] for one, start in zip(crossings, starts, strict=True)]
    )
    own = map_reads([text], [False], reads, settings, 1).alignments
    own = own.where(own.reverse == 0)
    shift = np.array(starts, np.int64)[own.read]
    columns = own.read, own.read_start + shift, own.read_end + shift, own.start, own.end, own.tied
    found, elsewhere = [], 0
    for read, rows in groupby(np.column_stack(columns).tolist(), lambda row: row[0]):
        bases, reverse, is_cut, at = crossings[read]
        for blocks in _chained([Block(*row[1:]) for row in rows]):
            first, last = blocks[0], blocks[-1]
            if not first.read_start < at - SLACK <= last.read_end:
                continue
            if first.start + settings.overlap <= place <= last.end + SLACK:
                found.append(Chain(bases, reverse, is_cut, blocks))
            else:
                elsewhere += last.tied
    return found, elsewhere


def _chained(blocks: list[Block]) -> list[list[Block]]:
    chains = [blocks[:1]]
    for block in blocks[1:]:
        last = chains[-1][-1]
        gaps = block.start - last.end, block.read_start - last.read_end
        if (
            max(map(abs, gaps)) <= MAX_CHAIN_GAP
            and last.start < block.start
            and last.end < block.end
        ):
            chains[-1].append(block)
        else:
            chains.append([block])
    return chains


def _differences(text: bytes, chains: list[Chain]) -> Ints:
    """Of each: its read, its position, the bases lost and gained, and the read's next base."""
    tables = [np.zeros((0, 5), np.int64)]
    for number, (bases, _, _, blocks) in enumerate(chains):
        for last, block in zip([None, *blocks], blocks, strict=False):
            own = bases[block.read_start : block.read_end]
            start, read_start, _, _, rows = _core.align_read(text[block.start : block.end], own)
            letters = np.frombuffer(own + b"N", np.uint8)[read_start + rows[:, 1]]
            positions = block.start + start + rows[:, 0]
            tables.append(
                np.column_stack([positions * 0 + number, positions, rows[:, 2:], letters])
            )
            if last:
                gaps = block.start - last.end, block.read_start - last.read_end
                tables.append(np.array([[number, last.end, *gaps, 0]]))
    return np.concatenate(tables)


def by_error(reads: Ints, error_rate: float) -> Ints:
    """The fewest among so many reads whose substitution is more than errors give."""
    return MIN_SITE_READS + (error_rate * (reads + NOISY_SITE_READS)).astype(np.int64)


def _covering(positions: Ints, start: Ints, end: Ints, margin: int) -> Calls:
    covers = (start[:, None] + margin <= positions) & (positions + margin < end[:, None])
    return covers.astype(np.int8)


def _set_unclear(calls: Calls, marks: Ints, reads: Ints, positions: Ints, reach: int) -> None:
    """The calls of marks, which are in order, near which their reads have these differences."""
    first, last = np.searchsorted(marks, [positions - reach, positions + reach + 1])
    for step in range((last - first).max(initial=0)):
        near = first + step < last
        calls[reads[near], first[near] + step] = 0


def _sites(
    text: bytes, differences: Ints, start: Ints, end: Ints, chains: list[Chain], error_rate: float
) -> _Marks:
    """Substitutions that both strands show. A miscalled motif shows on one."""
    read, position, _, _, letter = differences[(differences[:, 2:4] == 1).all(axis=1)].T
    reverse = np.array([chain.reverse for chain in chains], bool)[read]
    keys, key, counts = np.unique(256 * position + letter, return_inverse=True, return_counts=True)
    on_reverse = np.bincount(key, reverse, len(keys))
    depth = np.searchsorted(np.sort(start), keys // 256) - np.searchsorted(
        np.sort(end), keys // 256
    )
    is_site = (counts >= by_error(depth, error_rate)) & (on_reverse > 0) & (on_reverse < counts)
    marks = keys[is_site] // 256
    calls = _covering(marks, start, end, 2 * SITE_FLANK)
    _set_unclear(calls, marks, differences[:, 0], differences[:, 1], SITE_FLANK)
    calls[read[is_site[key]], (np.cumsum(is_site) - 1)[key[is_site[key]]]] = -1
    # Beside a homopolymer, a miscount can be aligned as a substitution, and in many other ways.
    is_clear = (calls != 0).sum(axis=0) >= MIN_CLEAR_SHARE * depth[is_site]
    is_clear &= np.array(
        [not _shifts_homopolymer(text, *divmod(own, 256)) for own in keys[is_site].tolist()], bool
    )
    return _Marks(marks[is_clear], calls[:, is_clear])


def _shifts_homopolymer(text: bytes, position: int, letter: int) -> bool:
    if letter not in text[max(0, position - 1) : position + 2]:
        return False
    near = text[max(0, position - LONG_HOMOPOLYMER) : position + LONG_HOMOPOLYMER + 1]
    return any(bytes([base]) * LONG_HOMOPOLYMER in near for base in (letter, text[position]))


def _long_indels(differences: Ints, start: Ints, end: Ints) -> _Marks:
    lost, gained = differences[:, 2], differences[:, 3]
    read, position = differences[np.abs(lost - gained) >= MIN_INDEL, :2].T
    # In a tandem repeat an alignment can slip by a unit and slip back, so what counts is the sum.
    width = differences[:, 1].max(initial=0) + 2 * INDEL_FLANK
    order = np.argsort(keys := differences[:, 0] * width + differences[:, 1], kind="stable")
    near = np.searchsorted(
        keys[order], np.add.outer([-INDEL_FLANK, INDEL_FLANK], read * width + position)
    )
    before, after = np.append(0, np.cumsum((gained - lost)[order]))[near]
    read, position = (own[np.abs(after - before) >= MIN_INDEL] for own in (read, position))
    groups = sorted(densest(position, NEAR, MIN_LEAVING_READS), key=lambda own: position[own[0]])
    marks = np.array([position[group[0]] for group in groups], np.int64)
    calls = _covering(marks, start, end, MIN_ALIGNMENT)
    _set_unclear(calls, marks, read, position, INDEL_FLANK)
    for column, group in enumerate(groups):
        calls[read[group], column] = -1
    return _Marks(marks, calls)


def _turnings(
    places: Ints, chosen: Flags, width: int, min_reads: int, start: Ints, end: Ints
) -> _Marks:
    """Where the chains of the chosen reads start or end together."""
    reads = np.flatnonzero(chosen)
    groups = [reads[group] for group in densest(places[reads], width, min_reads)]
    marks = np.array([np.median(places[group]) for group in groups], np.int64)
    calls = _covering(marks, start, end, SLACK)
    for column, group in enumerate(groups):
        calls[group, column] = -1
    return _Marks(marks, calls)
