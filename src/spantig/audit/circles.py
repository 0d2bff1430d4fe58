"""Which contigs are circles, and which hold their molecule more than once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from statistics import median_low

import numpy as np

from spantig.assemble.contigs import Contig
from spantig.audit.copies import Pair, Stretch, covered
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, Mend, Site, severity_if
from spantig.audit.steps import Step, flank_length, sample_depth
from spantig.audit.thresholds import (
    HALVED_DEPTH,
    MAX_DISSENT,
    MAX_SEAM,
    MIN_ATTACHED_SHARE,
    MIN_COPIED_SHARE,
    MIN_REPLICON,
)
from spantig.base.arrays import Flags
from spantig.check.coverage import Coverage
from spantig.check.ends import pile_up_at_end
from spantig.check.hairpins import hairpin_turns
from spantig.check.junctions import Side
from spantig.check.thresholds import (
    END_WIDTH,
    MIN_ALIGNMENT,
    MIN_CLOSING_SHARE,
    MIN_JUNCTION_READS,
    MIN_REPEAT,
    NEAR,
)
from spantig.stats.likelihood import RULED_OUT


def settle_circles(
    draft: Draft, pairs: list[Pair], stated: Mapping[str, bool]
) -> tuple[list[Contig], list[Finding]]:
    """The contigs, closed and cut to one turn. `stated` is whether the user calls each a circle."""
    closing = [
        frozenset() if own.circular else closing_reads(own, draft) for own in draft.coverages
    ]
    by_contig: dict[int, list[Pair]] = defaultdict(list)
    for pair in pairs:
        for number in {pair.one.contig, pair.other.contig}:
            by_contig[number].append(pair)
    is_closed = [
        bool(reads) or _is_closed_elsewhere(draft, n, by_contig[n])
        for n, reads in enumerate(closing)
    ]
    attached, says_circles = _attached(draft, np.array(is_closed)), any(stated.values())
    contigs, findings = [], []
    for number, (contig, own) in enumerate(zip(draft.contigs, draft.coverages, strict=True)):
        size = own.length
        if attached[number] or not len(own.read):
            contigs.append(contig)
        elif finding := _repeated_turn(draft, number, by_contig[number]):
            contigs.append(
                replace(contig, sequence=contig.sequence[: finding.start], circular=True)
            )
            findings.append(finding)
        elif reads := closing[number]:
            contigs.append(replace(contig, circular=True))
            if contig.name in stated or says_circles:
                said = "it is given as linear" if contig.name in stated else "it is not marked"
                evidence = f"{len(reads)} reads run from its end on into its start, but {said}"
                place = contig.name, size - 1, size
                severity = severity_if(contig.name in stated)
                findings.append(Finding(*place, "open_circle", severity, evidence, reads))
        elif is_closed[number] and not contig.circular:
            contigs.append(replace(contig, circular=True))
        else:
            contigs.append(contig)
    return contigs, findings


def find_hairpins(draft: Draft) -> Iterator[Finding]:
    for number, contig in enumerate(draft.contigs):
        if len(contig.sequence) >= 2 * MIN_REPLICON and (
            turns := hairpin_turns(contig.sequence, contig.circular)
        ):
            start, end = (*turns, len(contig.sequence))[:2]
            evidence = "the contig turns back on itself, and holds a linear molecule twice"
            mend = Mend((Site(number, start, end),))
            yield Finding(contig.name, start, end, "doubled", "fault", evidence, mend=mend)


def _attached(draft: Draft, is_closed: Flags) -> list[bool]:
    """Whether reads run from each contig into two ends of others, as from a repeat's unit."""
    own, sizes = draft.mapping.alignments, draft.mapping.contigs.lengths
    at_end = np.column_stack([own.start < NEAR, own.end > sizes[own.contig] - NEAR])
    at_end &= ~(draft.mapping.circular | is_closed)[own.contig, None]
    first = np.flatnonzero((np.diff(own.read) == 0) & (np.diff(own.contig) != 0))
    leaves = at_end[first, 1 - own.reverse[first]]
    enters = at_end[first + 1, own.reverse[first + 1]]
    ends = (
        2 * own.contig[first] + 1 - own.reverse[first],
        2 * own.contig[first + 1] + own.reverse[first + 1],
    )
    arrivals = Counter(zip(own.contig[first + 1][leaves], ends[0][leaves], strict=True))
    arrivals.update(zip(own.contig[first][enters], ends[1][enters], strict=True))
    enough = max(MIN_JUNCTION_READS, MIN_ATTACHED_SHARE * draft.depth)
    flanks = Counter(contig for (contig, _), reads in arrivals.items() if reads >= enough)
    return [flanks[contig] >= 2 for contig in range(len(sizes))]


def _repeated_turn(draft: Draft, number: int, pairs: list[Pair]) -> Finding | None:
    own, name = draft.coverages[number], draft.contigs[number].name
    if (turn := _turn(draft, number, pairs)) is None:
        return None
    size, extra = own.length, own.length - turn
    if extra >= MIN_COPIED_SHARE * turn:
        evidence = f"the contig goes {size / turn:.1f} times round a circle of {turn:,} bases"
        return Finding(name, turn, size, "doubled", "fault", evidence)
    ends = Stretch(number, 0, extra), Stretch(number, turn, size)
    with_others = [c for p in pairs if p.one.contig != p.other.contig for c in (p.one, p.other)]
    if covered(with_others, ends[0], draft.contigs) >= MIN_COPIED_SHARE * extra:
        return None
    if own.circular:  # were the two a true tandem repeat, reads would cross the seam between them
        crossing = len(own.holding(size - MIN_ALIGNMENT, size + MIN_ALIGNMENT))
        is_sure = crossing <= MAX_DISSENT * own.depth and own.depth > RULED_OUT
    else:
        is_sure = not _has_terminal_repeats(own, extra)
    if not is_sure:
        return None
    evidence = f"the last {extra:,} bases repeat the first, and the reads have them once"
    return Finding(name, turn, size, "overlap", "fault", evidence)


def _has_terminal_repeats(own: Coverage, length: int) -> bool:
    """Whether a linear contig may truly start and end with the same bases.

    Yes too if reads would run round it were it a circle, since those then tell.
    """
    turn = own.length - length
    flank = min(flank_length(own, length), (turn - length) // 2)
    beside = sample_depth(own, [(length, length + flank), (turn - flank, turn)])
    step = Step(sample_depth(own, [(0, length), (turn, own.length)]), beside)
    would_close = own.depth * own.lengths.overhang(length + 4 * MIN_ALIGNMENT) / own.lengths.mean
    has_end = pile_up_at_end(own) or pile_up_at_end(own.mirror)
    return bool(step.ratio > HALVED_DEPTH or would_close >= RULED_OUT or has_end)


def _is_closed_elsewhere(draft: Draft, number: int, pairs: list[Pair]) -> bool:
    """Whether another contig holds it with its end next to its start, and so takes those reads."""
    size = draft.coverages[number].length
    at_ends: tuple[list[Side], list[Side]] = [], []
    for one, other, reverse in (p for p in pairs if p.one.contig != p.other.contig):
        ours, theirs = (one, other) if one.contig == number else (other, one)
        for side in np.flatnonzero([ours.start < NEAR, ours.end > size - NEAR]).tolist():
            at_ends[side].append(
                Side(theirs.contig, 1 - 2 * reverse, theirs[1 + (side != reverse)])
            )
    return any(
        start[:2] == end[:2] and abs(start.position - end.position) < NEAR
        for start, end in product(*at_ends)
    )


def _turn(draft: Draft, number: int, pairs: list[Pair]) -> int | None:
    """The least shift at which the contig's start lies on its end."""
    size = len(draft.contigs[number].sequence)
    own = [pair for pair in pairs if pair.one.contig == pair.other.contig and not pair.reverse]
    shifts = [pair.other.start - pair.one.start for pair in own]
    for shift in sorted(
        n for n, pair in zip(shifts, own, strict=True) if pair.one.start < MAX_SEAM
    ):
        slack = NEAR + min(shift, size - shift) // 50
        along = [pair.one for n, pair in zip(shifts, own, strict=True) if abs(n - shift) <= slack]
        overlap = Stretch(number, 0, size - shift)
        if covered(along, overlap, draft.contigs) >= MIN_COPIED_SHARE * overlap.length:
            return shift if shift >= MIN_REPLICON else None
    return None


def closing_reads(own: Coverage, draft: Draft) -> frozenset[int]:
    """Those that run from the end into the start, if most do that are long enough to tell."""
    reach, lengths = min(MAX_SEAM, own.length // 3), draft.reads.lengths[own.read]
    goes_on = own.clipped >= MIN_ALIGNMENT
    entering = defaultdict(list)
    for row in np.flatnonzero((own.start < reach) & goes_on[:, 0]).tolist():
        entering[own.read[row], own.reverse[row]].append(row)
    gaps = {}
    for row in np.flatnonzero((own.end > own.length - reach) & goes_on[:, 1]).tolist():
        later = own.clipped[entering[own.read[row], own.reverse[row]], 0]
        if len(later := later[later > own.clipped[row, 0]]):
            gaps[row] = int(later.min() + own.clipped[row, 1] - lengths[row])
    if not gaps:
        return frozenset()
    gap, end = median_low(gaps.values()), median_low(own.end[list(gaps)].tolist())
    # A shorter read may go on in a repeat, and so seem to go on in another copy.
    enough = np.quantile(own.clipped[list(gaps), 1], 0.25)
    can_tell = (own.clipped[:, 1] < END_WIDTH) | (own.clipped[:, 1] >= enough)
    others = (np.abs(own.end - end) < NEAR) & can_tell & (own.end - own.start > -gap) & ~own.tied
    others[list(gaps)] = False
    is_closed = len(gaps) >= max(
        2 - (-gap >= MIN_REPEAT), MIN_CLOSING_SHARE * (len(gaps) + others.sum())
    )
    return frozenset(own.read[list(gaps)].tolist() if is_closed else ())
