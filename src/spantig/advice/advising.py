"""How much more of a library would finish its assembly, or why no amount will."""

import math
from dataclasses import dataclass

import numpy as np

from spantig.advice.gaps import Gaps, find_gaps
from spantig.advice.repeats import Repeats
from spantig.advice.thresholds import (
    FINISH_CHANCE,
    MAX_ADDED_DEPTH,
    MAX_GRADIENT_RATIO,
    MIN_CHANCE_OF_OBSTACLE,
    UNFORESEEN_FAILURE,
    USUAL_CHANCE_OF_OBSTACLE,
)
from spantig.assemble.contaminants import genome_depth
from spantig.assemble.contigs import connected_components
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.outcome import Outcome
from spantig.base.arrays import Floats
from spantig.base.wording import counted, size_of
from spantig.plan.covering import least
from spantig.plan.thresholds import BRIDGING_FLANK
from spantig.stats.lengths import ReadLengths
from spantig.stats.medians import weighted_median


@dataclass(frozen=True)
class Advice:
    """These are fields of `AssemblyResult` too."""

    advice: str | None = None
    more_reads: int | None = None
    more_bases: int | None = None
    finish_chance: float | None = None
    read_length_needed: int | None = None


def advise(outcome: Outcome, problem: Problem) -> Advice:
    assembly = outcome.assembly
    if assembly.verdict == "unique":
        return Advice()
    lengths = ReadLengths.of(problem.reads.lengths)
    gaps = find_gaps(outcome, problem, lengths)
    if not gaps and not assembly.unresolved:
        is_miscounted = assembly.verdict == "incomplete"
        return Advice("More reads would not help. Check --molecules." if is_miscounted else None)
    if assembly.limited_by and not gaps:
        return Advice(
            f"Try --algorithm auto before ordering reads: {assembly.limited_by} leaves some of "
            "their evidence unused."
        )
    if lasting := [own for own in gaps if own.by_chance < MIN_CHANCE_OF_OBSTACLE]:
        return Advice(_not_by_chance(lasting[0], problem))

    flank = 1 if outcome.resolved is None else BRIDGING_FLANK
    repeats = Repeats(assembly.unresolved, _copy_depths(assembly, gaps), lengths, flank)
    max_times = 1 + MAX_ADDED_DEPTH / max(1, genome_depth(assembly.contigs))

    def closed(times: float) -> float:
        return (1 - UNFORESEEN_FAILURE) * math.prod(own.chance_closed(times) for own in gaps)

    def finished(times: float) -> float:
        return closed(times) * repeats.chance_resolved(times)

    if not gaps and repeats.by_chance.max() < MIN_CHANCE_OF_OBSTACLE:
        return Advice(
            "These reads should have been enough to bridge the unresolved repeats, so more of "
            "them may not help. The sample may have several forms there; see graph.gfa."
        )
    if times := least(lambda n: finished(n) >= FINISH_CHANCE, 1, max_times):
        reads, bases = _amount(times, problem)
        chance = finished(1 + reads / len(problem.reads))
        return Advice(_enough(gaps, repeats, reads, bases), reads, bases, round(chance, 2))
    to_close = least(lambda n: closed(n) >= FINISH_CHANCE, 1, max_times)
    if to_close is None or not repeats.rows:
        thinnest = min(gaps, key=lambda own: own.depth)
        return Advice(
            f"No sensible amount of this library will close the gaps: {_named(thinnest)} has a "
            f"depth of only {thinnest.depth:,.1f}x. Try a library that keeps more of it."
        )
    return _too_short(repeats, max_times, _amount(to_close, problem) if gaps else None)


def _copy_depths(assembly: Assembly, gaps: list[Gaps]) -> Floats:
    """For each unresolved repeat, that of the contigs which it tangles."""
    depth_of: dict[str, float] = {}
    for component in connected_components(assembly.contigs, assembly.links):
        depths, sizes = np.array([(c.depth, len(c.sequence)) for c in component]).T
        depth_of |= dict.fromkeys((c.name for c in component), weighted_median(depths, sizes))
    for own in gaps:
        depth_of |= dict.fromkeys((c.name for c in own.contigs), own.depth)
    usual = genome_depth(assembly.contigs)
    found = np.array([depth_of.get(row.contig, usual) for row in assembly.unresolved])
    # A repeat that is cut off from its flanks has the depth of all its copies.
    return np.where(found > MAX_GRADIENT_RATIO * usual, usual, found)


def _amount(times: float, problem: Problem) -> tuple[int, int]:
    """The further reads, rounded up to three digits, and their bases."""
    count = len(problem.reads)
    reads = max(1, math.ceil((times - 1) * count))
    unit = 10 ** max(0, len(str(reads)) - 3)
    reads = -(-reads // unit) * unit
    return reads, round(reads * problem.reads.total_length / count)


def _more(reads: int, bases: int) -> str:
    return f"{counted(reads, 'more read')} ({size_of(bases)})"


def _named(gaps: Gaps) -> str:
    return max(gaps.contigs, key=lambda contig: len(contig.sequence)).name


def _enough(gaps: list[Gaps], repeats: Repeats, reads: int, bases: int) -> str:
    remedy = f"{_more(reads, bases)} of this library would finish it 9 times in 10."
    if not gaps:
        return f"Too few of the reads span {counted(len(repeats.rows), 'repeat')}. About {remedy}"
    rarest = min(gaps, key=lambda own: own.by_chance)
    if rarest.by_chance >= USUAL_CHANCE_OF_OBSTACLE:
        return f"Chance leaves gaps at {min(own.depth for own in gaps):,.1f}x. About {remedy}"
    return (
        f"Chance leaves such gaps in only 1 run in {1 / rarest.by_chance:.0f} at "
        f"{rarest.depth:,.1f}x, so they may have another cause. If not, about {remedy}"
    )


def _not_by_chance(gaps: Gaps, problem: Problem) -> str:
    count = math.ceil(gaps.count)
    shape = "" if problem.molecules.circular else ", unless the molecule is linear and ends there"
    return (
        f"Chance hardly ever leaves {'a gap' if count == 1 else f'{count:,} gaps'} at "
        f"{gaps.depth:,.0f}x, so more of this library is unlikely to help. "
        f"Try another way of preparing it{shape}."
    )


def _too_short(repeats: Repeats, max_times: float, to_close: tuple[int, int] | None) -> Advice:
    staying = repeats.staying(max_times)
    hard = [row for row, own in zip(repeats.rows, staying, strict=True) if own >= staying.max() / 2]
    needed = max(row.read_length_needed for row in hard)
    advice = (
        "No sensible amount of this library will finish it: it takes reads of "
        f"{needed:,} bases or more to span {'a repeat' if len(hard) == 1 else 'the repeats'}."
    )
    if to_close:
        advice += f" About {_more(*to_close)} would only close the gaps."
    return Advice(advice, read_length_needed=needed)
