"""Faults that no one read contradicts, but depth does."""

from collections.abc import Iterator

import numpy as np

from spantig.audit.breakpoints import Fork
from spantig.audit.copies import Array, Stretch, holds
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, Join, Mend, Site, severity_if
from spantig.audit.steps import step_at
from spantig.audit.thresholds import BRIDGING_FLANK, MAX_SURE_UNIT, MIN_SURE_STEP
from spantig.check.coverage import Coverage
from spantig.check.joins import collapsed, unspanned
from spantig.check.thresholds import MIN_JUNCTION_READS, NEAR
from spantig.check.variants import Variant
from spantig.stats.likelihood import RULED_OUT, ruled_out_among


def bridging_reads(own: Coverage, start: int, end: int, flank: int = BRIDGING_FLANK) -> int:
    rows = own.holding(start - flank, end + flank)
    return len(np.unique(own.read[rows[~own.tied[rows]]]))


def miscounted_arrays(draft: Draft, arrays: list[Array]) -> Iterator[Finding]:
    """Those that no read spans, and whose depth is of another number of units."""
    for (contig, start, end), period in arrays:
        own = draft.coverages[contig]
        has_flanks = (
            end - start < own.length / 2 if own.circular else NEAR < start < end < own.length - NEAR
        )
        if not has_flanks or bridging_reads(own, start, end):
            continue
        step, units = step_at(own, start, end), (end - start) / period
        gained = max(round(units * (step.ratio - 1)), 1 - int(units + 0.1))
        if gained and step.against(1) - step.against(1 + gained / units) > ruled_out_among(
            len(arrays)
        ):
            is_sure = max(step.ratio, 1 / max(step.ratio, 0.01)) >= MIN_SURE_STEP
            evidence = (
                f"a tandem array has {units:.1f} units of {period:,} bases, and reads for "
                f"{units * step.ratio:.1f} units"
            )
            site = Site(contig, start, start + period)
            is_doubled = round(units) == 2 and gained == -1 and is_sure
            yield Finding(
                *(draft.contigs[contig].name, start, end),
                "collapse" if gained > 0 else "overlap" if end > own.length else "expansion",
                severity_if(is_sure),
                evidence,
                mend=Mend((site,), (Join(*site.ports),)) if is_doubled else None,
            )


def shared_stretches(draft: Draft, forks: list[Fork]) -> Iterator[Finding]:
    """Repeats that the assembly has once: reads leave at both ends, and none spans them."""
    strong = [fork for fork in forks if fork.indel is None and fork.is_strong]
    for last in (fork for fork in strong if fork.side.facing > 0):
        contig, _, end = last.side
        own = draft.coverages[contig]
        before = {
            (end - fork.side.position) % own.length
            if own.circular
            else end - fork.side.position: fork
            for fork in strong
            if fork.side[:2] == (contig, -1)
        }
        length = min((n for n in before if n > NEAR), default=0)
        if not 0 < length < own.length / (1 + own.circular) or bridging_reads(
            own, end - length, end
        ):
            continue
        start, step = before[length].side.position, step_at(own, end - length, end)
        if step.ratio < MIN_SURE_STEP or step.against(1) < RULED_OUT:
            continue
        reads = last.leaving(0) | before[length].leaving(0)
        is_tandem = last.lands_at(before[length])
        # Cells that have lost it show that it is a mobile element.
        is_excised = any(
            fork.side[:2] == (contig, 1)
            and abs(fork.side.position - start) <= 2 * NEAR
            and len(fork.departures) > 1
            for fork in forks
        )
        if is_tandem and is_excised:
            continue
        how = (
            "run round it, as in a tandem array or a free circle"
            if is_tandem
            else "leave at both ends, for other copies"
        )
        evidence = (
            f"{length:,} bases are {step.ratio:.1f} times as deep as their flanks, and "
            f"{len(reads)} reads {how}"
        )
        severity = severity_if(is_tandem and length <= MAX_SURE_UNIT)
        yield Finding(
            draft.contigs[contig].name, start, start + length, "collapse", severity, evidence, reads
        )


def deep_stretches(draft: Draft, variants: list[Variant]) -> Iterator[Finding]:
    """But for the elements that are also found on their own."""
    for number, (contig, own) in enumerate(zip(draft.contigs, draft.coverages, strict=True)):
        free = [
            v for v in variants if v.contig == number and v.kind not in ("multimer", "circular")
        ]
        for start, end in collapsed(own, len(draft.reads)) if len(own.read) else ():
            if bridging_reads(own, start, end) < MIN_JUNCTION_READS:
                ratio = step_at(own, start, end).ratio
                evidence = (
                    f"about {end - start:,} bases are {ratio:.1f} times as deep as their flanks"
                )
                found = Finding(contig.name, start, end, "collapse", "doubt", evidence)
                if not any(found.is_near(one.start, one.end, own.length) for one in free):
                    yield found


def joined_ends(draft: Draft) -> Iterator[Finding]:
    """Places where reads stop together from both sides."""
    for number, (contig, facing) in enumerate(
        zip(draft.contigs, draft.evidence.facing, strict=True)
    ):
        for one in (one for one in facing if one.ends_contig):
            size, reads = len(contig.sequence), draft.coverages[number].read[one.stopping]
            start, length = min(one.start, one.end) % size, abs(one.end - one.start)
            kept = max(0, one.end - one.start)
            evidence = f"{len(reads)} reads stop here together, as at the end of a linear molecule"
            yield Finding(
                *(contig.name, start, start + max(1, length), "false_join"),
                # A circle that an enzyme has cut at one site gives the same reads.
                "doubt"
                if one.is_unspanned
                or (contig.circular and len(facing) == 1 and kept < NEAR and size <= MAX_SURE_UNIT)
                else "fault",
                evidence,
                frozenset(reads.tolist()),
                mend=Mend((Site(number, start, start + length, kept, kept),)),
            )


def unsupported(draft: Draft, arrays: list[Array]) -> Iterator[Finding]:
    for number, (contig, own) in enumerate(zip(draft.contigs, draft.coverages, strict=True)):
        for reached, next_start in unspanned(own, len(draft.reads)) if len(own.read) > 1 else ():
            start = min(reached, next_start) % own.length
            place = Stretch(number, start, start + max(1, abs(next_start - reached)))
            evidence = f"no read spans this place, though the contig is {own.depth:.0f}x deep"
            # The reads of an array fit many of its units, and need not fall on each.
            if not any(
                holds(array.stretch, place, contig) and array.stretch.length > 3 * array.period
                for array in arrays
            ):
                yield Finding(contig.name, *place[1:], "unsupported", "doubt", evidence)
