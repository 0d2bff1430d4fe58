"""Places where the reads agree on other bases, by the model of `polish`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from spantig.assemble.contigs import Contig
from spantig.audit.copies import Stretch, merge
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, severity_if
from spantig.audit.thresholds import (
    BRIDGE_ROUNDS,
    MAX_BASES_GAP,
    MAX_DISSENT,
    MAX_DISSENTING_SITES,
    MAX_SURE_ERROR_RATE,
    MAX_SURE_HOMOPOLYMER,
    MIN_SURE_READS,
    MIN_SURE_SHARE,
)
from spantig.base.arrays import Ints
from spantig.base.wording import counted
from spantig.check.mapping import map_reads
from spantig.check.thresholds import MAX_MINORITY, MIN_LINKED_SITES, NEAR
from spantig.polish.changes import Change, by_contig, changed, lifted
from spantig.polish.proposal import propose_changes
from spantig.stats.likelihood import ruled_out_among

_CODES_AS_N = bytes.maketrans(b"RYKMSWBDHV", b"N" * 10)


def wrong_bases(draft: Draft, findings: list[Finding]) -> Iterator[Finding]:
    """Those that lie close together are one finding, and those at another finding are none."""
    margin = ruled_out_among(len(draft.mapping.contigs.bases))
    known: dict[str, list[Finding]] = {contig.name: [] for contig in draft.contigs}
    for one in findings:
        if one.contig in known and one.reads and one.kind not in ("missing", "open_circle"):
            known[one.contig].append(one)
    changes = [
        one
        for one in propose_changes(draft.unstitched, draft.threads).changes
        if _is_likely(one, margin)
        and b"N" not in draft.bases(one.contig, one.start, one.end)
        and not any(
            other.is_near(one.start, one.end, draft.coverages[one.contig].length, NEAR)
            for other in known[draft.contigs[one.contig].name]
        )
    ]
    sure = _sure(draft, changes, margin)
    linear = [replace(contig, circular=False) for contig in draft.contigs]
    stretches = [Stretch(one.contig, one.start, max(one.end, one.start + 1)) for one in changes]
    for whole, members in merge(stretches, linear, MAX_BASES_GAP):
        own = [changes[number] for number in members]
        surest = max(own, key=lambda one: (one in sure, one.log_odds))
        what = (
            _in_words(draft, surest)
            if len(own) == 1
            else f"the reads differ in {len(own):,} places"
        )
        yield Finding(
            *(draft.contigs[whole.contig].name, whole.start, whole.end, "bases"),
            severity_if(surest in sure),
            what,
            against=surest.reads_for,
            agreeing=surest.reads_against,
            sure_bases=len(sure.intersection(own)),
        )


def _is_likely(one: Change, margin: float) -> bool:
    is_majority = one.reads_against <= MAX_MINORITY * (one.reads_for + one.reads_against)
    return one.log_odds >= margin and is_majority


def _sure(draft: Draft, changes: Sequence[Change], margin: float) -> set[Change]:
    """None, if the contigs' own bases are those of another strain of the sample, or if the reads
    are of the old, very noisy kinds, most of which can be wrong alike."""
    if (rate := draft.settings.error_rate) > MAX_SURE_ERROR_RATE:
        return set()
    likely = [one for one in changes if _is_likely(one, margin)]
    dissenting = sum(_has_dissent(one, 0) for one in likely if not one.gained)
    # Strains differ mostly by substitutions, and an assembler's errors are mostly indels.
    is_mixed = dissenting > max(MIN_LINKED_SITES, MAX_DISSENTING_SITES * len(likely))
    return set() if is_mixed else {one for one in changes if _is_sure(one, margin, rate)}


def _has_dissent(one: Change, error_rate: float) -> bool:
    """An unpolished contig has the errors of one read, and others err at the same places."""
    return one.reads_against > max(1, (MAX_DISSENT + 2 * error_rate) * one.reads_for)


def _is_sure(one: Change, margin: float, error_rate: float) -> bool:
    """Reads often miscount a homopolymer, and most can miscount a long one alike."""
    if one.log_odds < margin or one.reads_for < MIN_SURE_READS:
        return False
    if one.homopolymer < 2:
        return not _has_dissent(one, error_rate)
    is_short = one.homopolymer + max(0, one.gained) <= MAX_SURE_HOMOPOLYMER
    return is_short and one.reads_for >= MIN_SURE_SHARE * (one.reads_for + one.reads_against)


def _in_words(draft: Draft, one: Change) -> str:
    if one.homopolymer > 1:
        return (
            f"the reads have {one.homopolymer + one.gained} bases in a homopolymer of "
            f"{one.homopolymer}"
        )
    ours, theirs = (
        text.decode() if 0 < len(text) <= 12 else counted(len(text), "base")
        for text in (draft.bases(one.contig, one.start, one.end), one.bases)
    )
    if one.start == one.end:
        return f"the reads have {theirs} more"
    return f"the reads have {theirs} for {ours}" if one.bases else f"the reads lack {ours}"


def corrected(
    draft: Draft, contigs: list[Contig], bridges: Sequence[Ints]
) -> tuple[list[Contig], list[Ints]]:
    """With the sure changes, and with all in the bridges, which are one read's bases at first."""
    spans = list(bridges)
    margin = ruled_out_among(sum(len(contig.sequence) for contig in contigs))
    for turn in range(BRIDGE_ROUNDS):
        texts, shapes = [c.sequence for c in contigs], [c.circular for c in contigs]
        mapping = map_reads(
            list(map(as_read, texts)), shapes, draft.reads, draft.settings, draft.threads
        )
        proposed = propose_changes(mapping, draft.threads, is_own=turn > 0).changes
        in_bridges = {
            one for one in proposed if _is_in(spans[one.contig], one, len(texts[one.contig]))
        }
        sure = set() if turn else _sure(draft, proposed, margin)
        called = {
            one for one in sure if b"N" not in as_read(texts[one.contig][one.start : one.end])
        }
        kept = sorted(in_bridges | called)
        for number, own in enumerate(by_contig(kept, len(contigs))):
            spans[number] = lifted(spans[number], own, len(texts[number]))
            contigs[number] = replace(contigs[number], sequence=changed(texts[number], own))
        if not in_bridges:
            break
    return contigs, spans


def _is_in(spans: Ints, one: Change, length: int) -> bool:
    return bool(
        (
            (one.end - spans[:, 0] + 1) % length
            <= spans[:, 1] - spans[:, 0] + 2 + one.end - one.start
        ).any()
    )


def as_read(text: bytes) -> bytes:
    """In upper case, with N for each ambiguity code."""
    return text.upper().translate(_CODES_AS_N)
