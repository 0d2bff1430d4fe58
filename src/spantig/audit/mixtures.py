"""The other forms that some cells have. They are no faults."""

import math
from collections.abc import Iterator

import numpy as np

from spantig.audit.draft import Draft
from spantig.audit.findings import Finding
from spantig.audit.thresholds import MAX_BURST
from spantig.check.evidence import Evidence
from spantig.check.thresholds import MIN_ALIGNMENT, NEAR
from spantig.check.variants import SHAPES, Variant
from spantig.stats.likelihood import misfit


def other_forms(draft: Draft, findings: list[Finding], given: int) -> list[Variant]:
    """Of the first so many contigs, but for those that are a finding, seen from another place."""
    findings = [one for one in findings if one.kind not in ("missing", "minor_form")]
    against = frozenset().union(*(one.reads for one in findings))
    # Reads that run off a contig's end inside a repeat go on in another copy.
    for own in (own for own in draft.coverages[:given] if not own.circular):
        at_ends = np.column_stack([own.start < NEAR, own.end > own.length - NEAR])
        against = against.union(
            own.read[(at_ends & (own.clipped >= MIN_ALIGNMENT)).any(axis=1)].tolist()
        )

    def is_finding(one: Variant) -> bool:
        name, size = draft.contigs[one.contig].name, draft.coverages[one.contig].length
        return (one.kind not in SHAPES and 2 * len(one.reads & against) > len(one.reads)) or any(
            other.contig == name and other.reads and other.is_near(one.start, one.start, size, NEAR)
            for other in findings
        )

    # Reads' bursts of errors fall together by chance.
    size = len(draft.mapping.contigs.bases)
    bursts = (
        (len(draft.unstitched.alignments.read) - len(draft.mapping.alignments.read)) * NEAR / size
    )

    def is_by_chance(one: Variant) -> bool:
        is_short = (
            one.kind in ("insertion", "deletion", "replacement")
            and one.end - one.start <= MAX_BURST
        )
        return is_short and bool(misfit(len(one.reads), bursts) < math.log(size / NEAR))

    variants = Evidence(draft.unstitched, draft.folded).variants
    found = (
        one for one in variants if one.contig < given and not (is_finding(one) or is_by_chance(one))
    )
    return sorted(found, key=lambda one: (one.contig, one.start, one.end))


def minor_forms(draft: Draft, variants: list[Variant]) -> Iterator[Finding]:
    """An excised element outnumbers its chromosome without being a form of it."""
    for one in variants:
        if one.is_major and one.kind not in ("duplication", "rearrangement"):
            evidence = f"{one.share:.0%} of the reads have another form, in which {one.detail}"
            place = draft.contigs[one.contig].name, one.start, max(one.end, one.start + 1)
            yield Finding(*place, "minor_form", "doubt", evidence, one.reads, len(one.others))
