"""The best assembly that some reads determine, from where they lie on the true genome.

It errs on the reads' side: one read and one base are enough to bridge a repeat or to phase it, and
the number of molecules is known.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from spantig.assemble.contigs import Contig
from spantig.audit.arrangements import find_rivals
from spantig.audit.circles import closing_reads
from spantig.audit.copies import Array, Pair, Stretch, find_repeats, holds, merge
from spantig.audit.draft import Draft
from spantig.audit.thresholds import MIN_CEILING_ODDS
from spantig.base.arrays import Flags, Ints
from spantig.check.coverage import Coverage
from spantig.formats.records import Genome, Reads, Sequences
from spantig.graph.kmer_graph import small_k
from spantig.sample.screening import screen_reads
from spantig.tiles.profile import profile_reads
from spantig.tiles.settings import Settings


def best_assembly(reference: Genome, reads: Reads, threads: int) -> Genome:
    draft = _closed(_mapped(reference, reads, threads), reference)
    min_overlap = small_k(draft.reads)
    overlaps = [_overlaps(own) for own in draft.coverages]
    # Some read bridges every repeat that is shorter than all overlaps.
    shortest = min(int((end - start).min(initial=reads.lengths.max())) for start, end in overlaps)
    repeats = find_repeats(draft.contigs, max(min_overlap, shortest), exact=True)

    copies = [c for pair in repeats.pairs for c in pair[:2]] + [a.stretch for a in repeats.arrays]
    repeated = [whole for whole, _ in merge(copies, draft.contigs)]
    pieces = [
        piece
        for number, (start, end) in enumerate(overlaps)
        for piece in _covered(
            draft,
            number,
            start[end - start < min_overlap],
            end[end - start < min_overlap],
            repeated,
        )
    ]
    contigs = [_as_contig(draft, piece) for piece in pieces]
    is_open = ~_are_bridged(draft, copies)
    open_pairs = [p for n, p in enumerate(repeats.pairs) if is_open[2 * n] and is_open[2 * n + 1]]
    placed = [
        Pair(min(one, other), max(one, other), pair.reverse)
        for pair in open_pairs
        if (one := _in_piece(draft, pair.one, pieces))
        and (other := _in_piece(draft, pair.other, pieces))
    ]
    guesses = [
        copy
        for pair, rival in zip(placed, find_rivals(placed, contigs, 0), strict=True)
        if rival in ("inversion", "exchange", "transposition")
        for copy in pair[:2]
    ]
    for array, is_unspanned in zip(repeats.arrays, is_open[2 * len(repeats.pairs) :], strict=True):
        if is_unspanned and not _is_counted(draft, array):
            guesses += filter(None, [_in_piece(draft, array.stretch, pieces)])
    best = [
        part
        for number, contig in enumerate(contigs)
        for part in _cut_at(contig, [copy for copy in guesses if copy.contig == number])
    ]
    packed, names = Sequences.of([c.sequence for c in best]), [str(n) for n in range(len(best))]
    shapes = np.array([contig.circular for contig in best], bool)
    return Genome(packed.bases, packed.offsets, "the best assembly", names, shapes)


def _mapped(reference: Genome, reads: Reads, threads: int) -> Draft:
    profile = profile_reads(reads, threads)
    if profile.looks_noisy and len(screened := screen_reads(reads, threads).reads):
        reads = screened
    records = zip(reference, reference.circular.tolist(), reference.names, strict=True)
    contigs = [Contig(text, circular, 0, name) for text, circular, name in records]
    settings = Settings.for_reads(reads, profile.error_rate)
    return Draft.of(contigs, reads, np.zeros((len(reads), 2), bool), settings, threads)


def _closed(draft: Draft, reference: Genome) -> Draft:
    """A record of no stated shape is a circle if reads run round it, as a contig then may."""
    contigs = list(draft.contigs)
    for number in () if reference.unstated is None else np.flatnonzero(reference.unstated):
        if len(draft.coverages[number].read) and closing_reads(draft.coverages[number], draft):
            contigs[number] = replace(contigs[number], circular=True)
    if contigs == draft.contigs:
        return draft
    return Draft.of(contigs, draft.reads, draft.folded, draft.settings, draft.threads)


def _overlaps(own: Coverage) -> tuple[Ints, Ints]:
    """Where each read that reaches further starts, and how far those before it have reached."""
    start, end = own.laps
    reached = np.maximum.accumulate(end)[:-1]
    goes_on = (end[1:] > reached) & (start[1:] >= 0) & (start[1:] < own.length)
    return start[1:][goes_on], reached[goes_on]


def _covered(
    draft: Draft, number: int, starts: Ints, ends: Ints, repeated: list[Stretch]
) -> Iterator[Stretch]:
    """The stretches between gaps. Inside a repeat, the reads of its other copies fill a gap."""
    own, contig = draft.coverages[number], draft.contigs[number]
    if not len(own.read):
        return
    repeats = [whole for whole in repeated if whole.contig == number]
    gaps = [
        (start, end)
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
        if not any(
            holds(whole, Stretch(number, *sorted([start, end])), contig) for whole in repeats
        )
    ]
    if not own.circular:
        gaps = [(int(own.start.min()), 0), *gaps, (0, int(own.end.max()))]
    elif gaps:
        gaps.append((0, gaps[0][1] + own.length))
    else:
        yield Stretch(number, 0, own.length)
    yield from (Stretch(number, a[0], b[1]) for a, b in itertools.pairwise(gaps))


def _as_contig(draft: Draft, piece: Stretch) -> Contig:
    whole = draft.contigs[piece.contig]
    is_whole = piece[1:] == (0, len(whole.sequence))
    return Contig(draft.bases(*piece), whole.circular and is_whole, 0)


def _are_bridged(draft: Draft, copies: Sequence[Stretch]) -> Flags:
    rows, found = np.array(copies, np.int64).reshape(-1, 3), np.zeros(len(copies), bool)
    for number, own in enumerate(draft.coverages):
        chosen, (start, end) = rows[:, 0] == number, own.laps
        reached = np.append(0, np.maximum.accumulate(end))
        found[chosen] = reached[np.searchsorted(start, rows[chosen, 1])] > rows[chosen, 2]
    return found


def _is_counted(draft: Draft, array: Array) -> bool:
    """By the reads that lie wholly in it, as if depth were level."""
    (contig, start, end), period = array
    own = draft.coverages[contig]
    _, starts, ends = own.touching(start, end)
    inside = (ends - starts)[(starts >= start) & (ends <= end)]
    rate = (len(own.read) - len(inside)) / own.length

    def likelihood(length: int) -> float:
        places = np.maximum(1e-9, length - inside + 1)
        fitting = own.lengths.shares @ np.maximum(0, length - own.lengths.values + 1)
        return float(np.log(places).sum() - rate * fitting)

    rival = max(likelihood(end - start + period), likelihood(end - start - period))
    return likelihood(end - start) - rival > MIN_CEILING_ODDS


def _in_piece(draft: Draft, copy: Stretch, pieces: list[Stretch]) -> Stretch | None:
    """On the piece that has most of it, whose number is then its contig's."""
    contig = draft.contigs[copy.contig]
    size = len(contig.sequence) * contig.circular
    for number, piece in enumerate(pieces):
        if piece.contig == copy.contig and size and piece[1:] == (0, size):
            return copy._replace(contig=number)
        for shift in {0, size, -size} if piece.contig == copy.contig else ():
            start, end = max(copy.start + shift, piece.start), min(copy.end + shift, piece.end)
            if 2 * (end - start) > copy.length:
                return Stretch(number, start - piece.start, end - piece.start)
    return None


def _cut_at(contig: Contig, guesses: list[Stretch]) -> Iterator[Contig]:
    """The longest stretches that run through no guess. Each holds the repeats at its two ends."""
    size, cuts = len(contig.sequence), list[tuple[int, int]]()
    for _, start, end in sorted(set(guesses), key=lambda copy: (copy.end, -copy.start)):
        if not cuts or start > cuts[-1][0]:
            cuts.append((start, end))
    if not cuts:
        yield contig
        return
    text = contig.sequence * (3 if contig.circular else 1)
    cuts = [*cuts, (0, cuts[0][1] + size)] if contig.circular else [(0, 0), *cuts, (0, size)]
    for (start, _), (_, end) in itertools.pairwise(cuts):
        yield Contig(text[start:end], False, 0)
