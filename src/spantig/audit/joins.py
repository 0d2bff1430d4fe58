"""The evidence for each path that the contigs take through a repeat."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import networkx as nx

from spantig.audit.arrangements import Rival, at_ends, find_rivals
from spantig.audit.copies import Array, Pair, Repeats, Stretch, merge
from spantig.audit.depth import bridging_reads
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, Kind, Mend, Severity, Site, severity_if
from spantig.audit.phasing import phase
from spantig.audit.rejoining import crossing_over
from spantig.audit.steps import Step, flank_length, sample_depth, step_at
from spantig.audit.thresholds import BRIDGING_FLANK, MIN_SURE_STEP
from spantig.base.wording import counted
from spantig.check.thresholds import MIN_JUNCTION_READS, NEAR
from spantig.stats.likelihood import RULED_OUT, ruled_out_among

Grounds = Literal["bridged", "phased", "inferred", "guess"]
_WEAKEST_FIRST = "guess", "inferred", "phased", "bridged"
_RIVALS: dict[Rival, str] = {
    "inversion": "the stretch from here to the copy at {} may be inverted",
    "exchange": "what follows here and what follows the copy at {} may be exchanged",
    "transposition": "the stretch from here to the copy at {} may lie at another repeat",
    "fusion": "this contig and that of the copy at {} may be one molecule",
}


@dataclass(frozen=True)
class RepeatJoin:
    """A row of joins.tsv: one copy of a repeat."""

    contig: str
    start: int
    end: int
    copies: int
    evidence: Grounds
    bridging_reads: int
    reason: str
    alternative: str
    read_length_needed: int | None


class _Judged(NamedTuple):
    """One copy, against one other."""

    copy: Stretch
    evidence: Grounds
    reason: str
    alternative: str = ""
    needed: int = 0


def judge_joins(draft: Draft, repeats: Repeats) -> tuple[list[RepeatJoin], list[Finding]]:
    judged, open_pairs = [], []
    findings: list[Finding] = []
    for pair in repeats.pairs:
        if own := _by_reads(draft, pair, findings):
            judged.append(own)
        else:
            open_pairs.append(pair)
    margin = ruled_out_among(len(open_pairs))
    steps = {pair: _step_between(draft, pair) for pair in open_pairs}
    uneven = {pair for pair, step in steps.items() if step and _is_uneven(step, margin)}
    apart = [pair for pair in open_pairs if pair in uneven and pair.one.contig != pair.other.contig]
    judged += [
        _both(pair, "inferred", "the molecules with the other copy differ in depth")
        for pair in apart
    ]
    open_pairs = [pair for pair in open_pairs if pair not in apart]
    for pair, rival in zip(open_pairs, find_rivals(open_pairs, draft.contigs, NEAR), strict=True):
        if pair in uneven and (step := steps[pair]):
            what = (
                f"the stretch between two copies of a repeat is {step.ratio:.1f} times as "
                "deep as their flanks, so it is a circle of its own"
            )
            findings += _swapped(draft, pair, "fused", "fault", what, frozenset())
            rival = "transposition"
        judged.append(_by_inference(draft, pair, rival))
    judged += [(_array(draft, array),) for array in repeats.arrays]
    return list(_rows(draft, judged)), findings


def _by_reads(draft: Draft, pair: Pair, findings: list[Finding]) -> tuple[_Judged, ...]:
    """One bridged copy settles a pair."""
    bridged = [bridging_reads(draft.coverages[copy.contig], *copy[1:]) > 0 for copy in pair[:2]]
    if all(bridged):
        return _both(pair, "bridged", "")
    if not any(any(at_ends(c, draft.contigs[c.contig], NEAR)) for c in pair[:2]):
        own = phase(draft, pair)
        if own.is_linked and len(own.switches) % 2 == 0:
            reason = (
                f"reads link its flanks through {counted(own.sites, 'site')} where copies differ"
            )
            return tuple(
                _Judged(copy, "bridged" if is_bridged else "phased", reason)
                for copy, is_bridged in zip(pair[:2], bridged, strict=True)
            )
        if own.is_linked and not any(bridged):
            what = (
                f"{len(own.reads)} reads link the alleles of this copy of a repeat "
                "to those of the other"
            )
            severity = severity_if(len(own.reads) >= MIN_JUNCTION_READS)
            findings += _swapped(draft, pair, "false_join", severity, what, own.reads)
            return _by_inference(draft, pair, "exchange")
    if not any(bridged):
        return ()
    return tuple(
        _Judged(copy, "bridged" if is_bridged else "inferred", "reads bridge the other copy")
        for copy, is_bridged in zip(pair[:2], bridged, strict=True)
    )


def _both(pair: Pair, evidence: Grounds, reason: str) -> tuple[_Judged, ...]:
    return _Judged(pair.one, evidence, reason), _Judged(pair.other, evidence, reason)


def _by_inference(draft: Draft, pair: Pair, rival: Rival | None) -> tuple[_Judged, ...]:
    if rival is None:
        return _both(pair, "inferred", "the other arrangement is the same sequence")
    if rival == "excision":
        return _both(pair, "inferred", "the other arrangement needs one more molecule")
    needed = min(pair.one.length, pair.other.length) + 2 * BRIDGING_FLANK
    return tuple(
        _Judged(
            *(copy, "guess", "no read bridges either copy"),
            _RIVALS[rival].format(f"{draft.contigs[other.contig].name}:{other.start:,}"),
            needed,
        )
        for copy, other in (pair[:2], pair[1::-1])
    )


def _step_between(draft: Draft, pair: Pair) -> Step | None:
    """In depth, between the two molecules that a pair of copies would fuse or has fused."""
    one, other, reverse = pair
    ours, theirs = draft.coverages[one.contig], draft.coverages[other.contig]
    if one.contig != other.contig:
        return Step(step_at(ours, *one[1:]).outer, step_at(theirs, *other[1:]).outer)
    if reverse:
        return None
    inner = min(flank_length(ours, one.length), (other.start - one.end) // 2)
    rest = (ours.length - other.end + one.start) // 2 if ours.circular else ours.length
    outer = min(flank_length(ours, one.length), rest)
    return Step(
        sample_depth(ours, [(one.end, one.end + inner), (other.start - inner, other.start)]),
        sample_depth(ours, [(one.start - outer, one.start), (other.end, other.end + outer)]),
    )


def _is_uneven(step: Step, margin: float) -> bool:
    return not 1 / MIN_SURE_STEP < step.ratio < MIN_SURE_STEP and step.against(1) > margin


def _swapped(
    draft: Draft, pair: Pair, kind: Kind, severity: Severity, what: str, reads: frozenset[int]
) -> list[Finding]:
    one, other = Site(*pair.one), Site(*pair.other)
    partners = other.ports if pair.reverse else other.ports[::-1]
    joins = [
        crossing_over(draft, (one, a), (other, b)) for a, b in zip(one.ports, partners, strict=True)
    ]
    mend = Mend((one, other), (joins[0], joins[1])) if joins[0] and joins[1] else None
    return [
        Finding(
            *(draft.contigs[copy.contig].name, copy.start, copy.end, kind, severity),
            f"{what} (the other copy is at {draft.contigs[partner.contig].name}:{partner.start:,})",
            reads,
            mend=mend,
        )
        for copy, partner in (pair[:2], pair[1::-1])
    ]


def _is_counted(draft: Draft, array: Array) -> bool:
    """Whether depth rules out one unit more, and one fewer."""
    (contig, start, end), period = array
    step, unit = step_at(draft.coverages[contig], start, end), period / (end - start)
    return min(step.against(1 - unit), step.against(1 + unit)) - step.against(1) > RULED_OUT


def _array(draft: Draft, array: Array) -> _Judged:
    copy, period = array
    if bridging_reads(draft.coverages[copy.contig], *copy[1:]):
        return _Judged(copy, "bridged", "")
    if _is_counted(draft, array):
        return _Judged(copy, "inferred", "depth settles the number of units")
    alternative = f"the array may have more or fewer units of {period:,} bases"
    needed = copy.length + 2 * BRIDGING_FLANK
    return _Judged(copy, "guess", "no read spans the array", alternative, needed)


def _rows(draft: Draft, judged: list[tuple[_Judged, ...]]) -> Iterator[RepeatJoin]:
    """Copies that overlap are one row, with the weakest evidence among them."""
    flat = [(number, one) for number, own in enumerate(judged) for one in own]
    regions = merge([one.copy for _, one in flat], draft.contigs)
    families: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    for _, members in regions:
        families.union(*(flat[n][0] for n in members))
    copies = Counter(families[flat[members[0]][0]] for _, members in regions)
    for whole, members in regions:
        contig = draft.contigs[whole.contig]
        through = [flat[n][1] for n in members if not any(at_ends(flat[n][1].copy, contig, NEAR))]
        if not through:
            continue
        weakest = min(through, key=lambda one: (_WEAKEST_FIRST.index(one.evidence), -one.needed))
        start, end = whole[1:] if len(through) == len(members) else weakest.copy[1:]
        reads = bridging_reads(draft.coverages[whole.contig], start, end)
        evidence, reason = weakest.evidence, weakest.reason
        if evidence == "bridged":
            evidence = "bridged" if reads else "phased"
            reason = "reads span it" if reads else "reads span each part that it shares with a copy"
        yield RepeatJoin(
            *(contig.name, start, end, copies[families[flat[members[0]][0]]], evidence, reads),
            *(reason, weakest.alternative, weakest.needed or None),
        )


def with_hidden_copies(
    rows: list[RepeatJoin], findings: list[Finding], shared: list[Finding]
) -> list[RepeatJoin]:
    """A repeat that only the reads show is a guess too, and so is a join that they contradict."""
    hidden = [
        RepeatJoin(
            *(one.contig, one.start, one.end, 2, "guess", 0),
            "reads enter and leave it by other paths too, and none spans it",
            "the contig may go on by another of those paths",
            one.end - one.start + 2 * BRIDGING_FLANK,
        )
        for one in shared
        if one in findings
    ]
    wrong = [
        one
        for one in findings
        if one.kind in ("false_join", "inversion", "fused", "collapse", "expansion", "overlap")
    ]

    def checked(row: RepeatJoin) -> RepeatJoin:
        against = (f for f in wrong if f.contig == row.contig and f.is_near(row.start, row.end, 0))
        if row.bridging_reads or (finding := next(against, None)) is None:
            return row
        reason = f"the reads speak against it: see the {finding.kind} in findings.tsv"
        return replace(
            row,
            evidence="guess",
            reason=reason,
            alternative=finding.evidence,
            read_length_needed=None,
        )

    return [*map(checked, rows), *hidden]
