"""An assembly with its sure faults mended."""

import logging
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from spantig.assemble.contigs import Contig
from spantig.audit.auditing import Audit
from spantig.audit.bases import as_read, corrected
from spantig.audit.breakpoints import find_breakpoints, find_forks
from spantig.audit.copies import find_repeats
from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, Join, Kind, Mend, Site
from spantig.audit.masking import masked_again
from spantig.audit.misassemblies import Misassemblies
from spantig.audit.rebuilding import rebuild
from spantig.audit.sites import find_sites
from spantig.audit.thresholds import MAX_SEAM, MIN_COPY, PROBE
from spantig.base.arrays import Ints
from spantig.formats.records import Genome

logger = logging.getLogger(__name__)

# The contigs of the audit's draft have had these already.
_DONE: dict[Kind, str] = {
    "doubled": "cut to one turn",
    "overlap": "trimmed",
    "open_circle": "marked as a circle",
    "spare": "dropped",
    "missing": "added",
    "bases": "corrected",
}


@dataclass(frozen=True)
class Change:
    """A row of changes.tsv, in the places of the given assembly."""

    contig: str
    start: int
    end: int
    kind: Kind
    change: str


def fix(audit: Audit, given: Genome) -> tuple[list[Contig], list[Change]]:
    logger.info("Mending the faults")
    faults = [one for one in audit.findings if one.severity == "fault"]
    mends = _compatible([one.mend for one in faults if one.mend], audit.draft)
    joins = [join for mend in mends for join in mend.joins]
    draft, wanted = audit.draft, {one.contig for one in faults if one.kind == "missing"}
    wanted |= {draft.contigs[port.contig].name for join in joins for port in join[:2]}
    unwanted = {draft.numbers[name] for name in audit.added - wanted}
    sites = [site for mend in mends for site in mend.sites]
    joins += [join for join in audit.extensions if _is_free(join, unwanted, sites, draft)]

    as_given = _as_given(draft, given)
    rebuilt = [one for one in rebuild(as_given, sites, joins) if one.source not in unwanted]
    rebuilt.sort(key=lambda one: (one.source, -len(one.sequence)))
    contigs = [
        Contig(one.sequence, one.circular, 0, name)
        for one, name in zip(
            rebuilt, _names([draft.contigs[one.source].name for one in rebuilt], given), strict=True
        )
    ]
    bridges = [one.bridges for one in rebuilt]
    if joins or any(one.kind == "bases" for one in faults):
        contigs, bridges = corrected(draft, contigs, bridges)
        contigs = masked_again(contigs, bridges, as_given, sites)
    if any(len(mend.sites) > 1 for mend in mends):
        contigs = _mended_again(draft, contigs, bridges)
    sources = (draft.contigs[one.source].sequence for one in rebuilt)
    return list(map(_started_as, contigs, sources)), list(_changes(faults, mends))


def _mended_again(first: Draft, contigs: list[Contig], bridges: list[Ints]) -> list[Contig]:
    """A join inside a tandem array may have left it with other units than the reads have."""
    plain = [replace(contig, sequence=as_read(contig.sequence)) for contig in contigs]
    draft = Draft.of(plain, first.reads, first.folded, first.settings, first.threads)
    forks = find_forks(draft, find_repeats(plain, MIN_COPY).arrays)
    joined = [Site(n, *span) for n, own in enumerate(bridges) for span in own.tolist()]
    sites = [
        one
        for one in find_sites(draft, find_breakpoints(draft, forks))
        if any(_overlap(one.site, own, draft) for own in joined)
    ]
    found = (one.mend for one in Misassemblies(draft, sites, ()).findings())
    if not (mends := [mend for mend in found if mend and mend.is_local]):
        return contigs
    cuts, joins = [mend.sites[0] for mend in mends], [mend.joins[0] for mend in mends]
    as_given = replace(draft, contigs=contigs)
    rebuilt = sorted(rebuild(as_given, cuts, joins), key=lambda one: one.source)
    contigs = [replace(contigs[one.source], sequence=one.sequence) for one in rebuilt]
    return masked_again(
        *corrected(draft, contigs, [one.bridges for one in rebuilt]), as_given, cuts
    )


def _started_as(contig: Contig, given: bytes) -> Contig:
    """A circle starts where its source did, as found by bases nearby that it has once."""
    text = contig.sequence
    if not contig.circular or as_read(text[:PROBE]) == given[:PROBE]:
        return contig
    twice = as_read(text + text[: PROBE - 1])
    for start in range(0, MAX_SEAM, PROBE):
        if twice.count(probe := given[start : start + PROBE]) == 1:
            at = (twice.find(probe) - start) % len(text)
            return replace(contig, sequence=text[at:] + text[:at])
    return contig


def _compatible(mends: list[Mend], draft: Draft) -> list[Mend]:
    """Of two that would cut the same bases, the first."""
    kept: list[Mend] = []
    for mend in dict.fromkeys(mends):
        taken = [site for other in kept for site in other.sites]
        if not any(_overlap(site, other, draft) for site in mend.sites for other in taken):
            kept.append(mend)
    return kept


def _overlap(one: Site, other: Site, draft: Draft) -> bool:
    size = len(draft.contigs[one.contig].sequence) * draft.contigs[one.contig].circular
    return one.contig == other.contig and any(
        one.start + shift <= other.end and other.start <= one.end + shift
        for shift in (-size, 0, size)
    )


def _is_free(join: Join, unwanted: set[int], sites: list[Site], draft: Draft) -> bool:
    ports = [Site(port.contig, port.position, port.position) for port in join[:2]]
    return not any(
        p.contig in unwanted or any(_overlap(p, own, draft) for own in sites) for p in ports
    )


def _as_given(draft: Draft, given: Genome) -> Draft:
    """With its soft-masking, and the ambiguity codes that were read as N."""
    starts = dict(zip(given.names, given.offsets.tolist(), strict=False))
    contigs = [
        replace(c, sequence=given.as_given[starts[c.name] :][: len(c.sequence)].tobytes())
        if c.name in starts
        else c
        for c in draft.contigs
    ]
    return replace(draft, contigs=contigs)


def _names(sources: list[str], given: Genome) -> Iterator[str]:
    """The longest piece of a contig keeps its name."""
    uses: Counter[str] = Counter()
    for source in sources:
        uses[source] += 1
        while uses[source] > 1 and f"{source}.{uses[source]}" in given.names:
            uses[source] += 1
        yield source if uses[source] == 1 else f"{source}.{uses[source]}"


def _changes(faults: list[Finding], mends: list[Mend]) -> Iterator[Change]:
    for one in faults:
        if one.mend in mends and one.mend:
            joined = {port for join in one.mend.joins for port in join[:2]}
            is_whole = all(port in joined for site in one.mend.sites for port in site.ports)
            change = "rebuilt as the reads have it" if is_whole else "cut"
            change += ", and joined as the reads have it where they tell" * (
                bool(joined) and not is_whole
            )
        elif (
            one.mend is None
            and one.kind in _DONE
            and (one.kind == "bases" or not one.reads or one.kind in ("missing", "open_circle"))
        ):
            change = _DONE[one.kind]
        else:
            continue
        yield Change(one.contig, one.start, one.end, one.kind, change)
