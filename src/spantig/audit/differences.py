"""Which differences from a reference are an assembly's errors, and which are the sample's own.

An error takes a fault of the audit. Support takes reads that span the place, and never the mere
lack of a finding, which is also what too few or too short reads give.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from spantig.assemble.contaminants import genome_depth
from spantig.audit.auditing import map_to
from spantig.audit.depth import bridging_reads
from spantig.audit.findings import Finding
from spantig.audit.joins import RepeatJoin
from spantig.audit.thresholds import (
    BRIDGING_FLANK,
    MAX_STRAY_SHARE,
    MIN_COPY,
    MIN_MISSING,
    MIN_MISSING_DEPTH,
    SITE_MARGIN,
)
from spantig.base.wording import counted
from spantig.check.coverage import Coverage
from spantig.check.thresholds import MIN_JUNCTION_READS, NEAR
from spantig.evaluate.losses import Difference
from spantig.formats.records import Genome, Reads, Sequences
from spantig.stats.likelihood import RULED_OUT

_OF_NO_JOIN = "bases", "open_circle", "missing"
_SLACK = NEAR + SITE_MARGIN


class Judgement(NamedTuple):
    verdict: Literal["error", "supported", "undecided"]
    evidence: str


def judge_differences(
    differences: Sequence[Difference],
    reference: Genome,
    assembly: Genome,
    reads: Reads,
    findings: Sequence[Finding],
    joins: Sequence[RepeatJoin],
    threads: int,
) -> list[Judgement]:
    if not differences:
        return []
    records = dict(zip(reference.names, reference.offsets.tolist(), strict=False))
    missing = [
        reference.bases[records[one.record] :][one.position : one.next_position].tobytes()
        for one in differences
        if one.contig is None
    ]
    draft, _ = map_to(_with_more(assembly, missing), reads, threads)
    depth = genome_depth(draft.with_depths[: len(assembly)])
    of_missing = iter(draft.coverages[len(assembly) :])
    found: dict[str, list[Finding]] = defaultdict(list)
    repeats: dict[str, list[RepeatJoin]] = defaultdict(list)
    for finding in findings:
        found[finding.contig] += [finding] * (finding.kind not in _OF_NO_JOIN)
    for join in joins:
        repeats[join.contig].append(join)

    def judged(one: Difference) -> Judgement:
        if one.contig is None:
            return _judge_missing(next(of_missing), depth)
        start, end = sorted((one.contig_position or 0, one.next_contig_position or 0))
        own = draft.coverages[draft.numbers[one.contig]]
        return _judge_join(own, start, end, found[one.contig], repeats[one.contig])

    return list(map(judged, differences))


def _with_more(assembly: Genome, texts: list[bytes]) -> Genome:
    """No contig's name has a space."""
    both = Sequences.of([*assembly, *texts])
    names = [*assembly.names, *(f"missing {number}" for number in range(len(texts)))]
    circular = np.append(assembly.circular, np.zeros(len(texts), bool))
    return Genome(both.bases, both.offsets, assembly.path, names, circular)


def _judge_missing(own: Coverage, depth: float) -> Judgement:
    """By the reads that fit this stretch of the reference better than any contig."""
    if len(sure := np.flatnonzero(~own.tied)):
        untied = replace(own, start=own.start[sure], end=own.end[sure])
        depths = untied.depth_at(np.arange(0, own.length, BRIDGING_FLANK))
    else:
        depths = np.zeros(1, np.int64)
    deep = depths[depths >= max(MIN_JUNCTION_READS, MIN_MISSING_DEPTH * depth)]
    if len(deep) * BRIDGING_FLANK >= max(MIN_MISSING, own.length / 2):
        return Judgement("error", f"the reads have it, {deep.mean():.0f}x deep")
    if depth < RULED_OUT:
        return Judgement("undecided", f"at {depth:.1f}x, the reads could lack it by chance")
    if len(deep) * BRIDGING_FLANK >= MIN_MISSING:
        return Judgement("undecided", f"the reads have {len(deep) / len(depths):.0%} of it")
    if np.median(depths) > MAX_STRAY_SHARE * depth:
        return Judgement("undecided", f"the reads have it, but only {np.median(depths):.0f}x deep")
    return Judgement("supported", "the reads lack it too")


def _judge_join(
    own: Coverage, start: int, end: int, findings: list[Finding], joins: list[RepeatJoin]
) -> Judgement:
    """Between `start` and `end` lies what both alignments hold, or neither does."""

    def touches(join: RepeatJoin, low: int, high: int) -> bool:
        laps = (-own.length, 0, own.length) if own.circular else (0,)
        return any(join.start + n - NEAR <= high and low <= join.end + n + NEAR for n in laps)

    repeats = [join for join in joins if touches(join, start, end)]
    # A false join at a repeat may be anywhere in it.
    borders = [(start, start), (end, end)]
    borders += [
        (j.start, j.end) for j in repeats if touches(j, start, start) or touches(j, end, end)
    ]
    lap = own.length * own.circular
    at_border, inside = [], []
    for finding in findings:
        for part in _breakpoints(finding):
            if any(part.is_near(*border, lap, _SLACK) for border in borders):
                at_border.append(finding)
            elif part.is_near(start, end, lap):
                inside.append(finding)
    # A small fault in the middle of a prophage does not make the prophage an error.
    causes = [
        one for one in inside if one.kind == "false_join" or 2 * (one.end - one.start) > end - start
    ]
    if fault := next((one for one in at_border + causes if one.severity == "fault"), None):
        return Judgement("error", f"{fault.kind}: {fault.evidence}")
    for finding in at_border + inside:
        return Judgement("undecided", f"{finding.kind}: {finding.evidence}")

    for join in repeats:
        if join.evidence in ("guess", "inferred"):
            size = counted(join.end - join.start, "base")
            return Judgement("undecided", f"no read bridges a repeat of {size} there")
    # Shorter repeats are not listed, so a read must reach as far as the longest of them could.
    places = np.linspace(start, end, 2 + (end - start) // MIN_COPY).astype(np.int64).tolist()
    counts = [join.bridging_reads for join in repeats if join.evidence == "bridged"]
    counts += [
        _spanning(own, at)
        for at in places
        if not any(touches(join, at + NEAR, at - NEAR) for join in repeats)
    ]
    if not counts:
        return Judgement("supported", repeats[0].reason)
    if (fewest := min(counts)) < MIN_JUNCTION_READS:
        return Judgement("undecided", f"only {counted(fewest, 'read spans', 'reads span')} it")
    return Judgement("supported", f"at least {fewest:,} reads span each part of it")


def _breakpoints(finding: Finding) -> list[Finding]:
    """What lies inside a turned or a fused stretch may well be right."""
    if finding.kind not in ("inversion", "fused"):
        return [finding]
    return [replace(finding, start=at, end=at) for at in (finding.start, finding.end)]


def _spanning(own: Coverage, place: int) -> int:
    start, end = place - MIN_COPY, place + MIN_COPY
    if not own.circular:  # alignments fray at a contig's ends
        start, end = (
            max(start, min(place, BRIDGING_FLANK)),
            min(end, max(place, own.length - BRIDGING_FLANK)),
        )
    return bridging_reads(own, start, end, 0) if len(own.read) else 0
