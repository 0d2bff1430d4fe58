"""What is wrong at each broken site, told from how the reads join its ports."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise

import edlib
import networkx as nx

from spantig.audit.draft import Draft
from spantig.audit.findings import Finding, Join, Kind, Mend, Site, severity_if
from spantig.audit.rejoining import crossing_over, end_ports, find_joins
from spantig.audit.sites import Broken
from spantig.audit.thresholds import MAX_SINGLE_FINDING, MIN_INDEL, MIN_UNIT, SITE_MARGIN
from spantig.base.dna import reverse_complement
from spantig.base.wording import counted
from spantig.check.junctions import Side
from spantig.check.thresholds import MIN_JUNCTION_READS, MIN_REPEAT, NEAR


class Misassemblies:
    """`added` are the contigs that were assembled from the reads which mapped nowhere."""

    def __init__(self, draft: Draft, broken: list[Broken], added: Collection[int]) -> None:
        self._draft, self._added = draft, added
        self._broken = broken
        self._at = {port: one for one in self._broken for port in one.site.ports}
        ends = [port for port in end_ports(draft) if not self._is_cut_out(port)]
        self._ports = [*self._at, *ends]
        self._joins = find_joins(draft, self._ports) if self._at or added else {}

    def _is_cut_out(self, port: Side) -> bool:
        return any(
            site.contig == port.contig and site.start - NEAR <= port.position <= site.end + NEAR
            for site in (one.site for one in self._broken)
        )

    def findings(self) -> Iterator[Finding]:
        for ports in self._groups():
            own = list(
                {self._at[port].site: self._at[port] for port in ports if port in self._at}.values()
            )
            mend = self._mend(own, ports) if own else None
            given = (one for one in own if one.site.contig not in self._added)
            found = [replace(self._describe(one), mend=mend) for one in given]
            yield from self._as_one(found)

    def placed(self) -> set[int]:
        """The added contigs that belong at a site."""
        groups = filter(self._has_given_site, self._groups())
        return {port.contig for ports in groups for port in ports if port.contig in self._added}

    def extensions(self) -> list[Join]:
        """The joins of the added contigs that go on from the ends of others."""
        groups = (ports for ports in self._groups() if not any(port in self._at for port in ports))
        joins = (self._joins[port] for ports in groups for port in ports if port in self._joins)
        return [
            join
            for join in joins
            if join.one < join.other and {join.one.contig, join.other.contig} & set(self._added)
        ]

    def _has_given_site(self, ports: list[Side]) -> bool:
        return any(port in self._at and port.contig not in self._added for port in ports)

    def _groups(self) -> list[list[Side]]:
        """Ports that are mended together."""
        graph: nx.Graph[Side] = nx.Graph([one.site.ports for one in self._broken])
        graph.add_edges_from(join[:2] for join in self._joins.values())
        of_added = sorted(port for port in self._ports if port.contig in self._added)
        graph.add_edges_from(
            pair for pair in pairwise(of_added) if pair[0].contig == pair[1].contig
        )
        return sorted(map(sorted, nx.connected_components(graph)))

    def _mend(self, broken: list[Broken], ports: list[Side]) -> Mend | None:
        """A site is cut with nothing in its place only if the reads go on elsewhere in the
        assembly. Otherwise it may just lack a stretch, and the cut would lose more."""
        draft, joins = self._draft, [self._joins[port] for port in ports if port in self._joins]
        joins = [join for join in joins if join.one < join.other]
        sites = tuple(one.site for one in broken)
        if any(one.severity == "doubt" for one in broken) or any(
            site.end - site.start >= draft.coverages[site.contig].length for site in sites
        ):
            return None
        free = [port for port in ports if port not in self._joins]
        if len(free) == 2 and all(n in self._at and self._at[n].repeat >= MIN_REPEAT for n in free):
            one, other = ((self._at[port].site, port) for port in free)
            if one[0] != other[0] and (join := crossing_over(draft, one, other)):
                return Mend(sites, (*joins, join))
        goes_elsewhere = any(not {j.one.contig, j.other.contig} & set(self._added) for j in joins)
        return Mend(sites, tuple(joins)) if not free or goes_elsewhere else None

    def _describe(self, broken: Broken) -> Finding:
        draft, site = self._draft, broken.site
        start, end = site.start + SITE_MARGIN, site.end - SITE_MARGIN
        start, end = min(start, end), max(start + 1, end)
        before, after = (self._joins.get(port) for port in site.ports)
        is_local = before is not None and before.other == site.ports[1]
        kind, what = (
            self._local(broken, before.bases)
            if before and is_local
            else self._distant(site, before, after)
        )
        is_told = before or after or len(broken.reads) >= MIN_JUNCTION_READS
        severity = broken.severity if is_told else "doubt"
        if b"N" in draft.bases(*site[:3]) and kind not in ("false_join", "inversion", "fused"):
            kind, severity, what = "gap", "doubt", f"the contig has N here: {what}"
        elif kind in ("insertion", "deletion", "expansion", "collapse") and _is_homopolymer(
            draft.bases(*site[:3])
        ):
            severity, what = "doubt", f"{what}, at a homopolymer, which reads miscount"
        if broken.severity == "doubt" and broken.agreeing > 1:
            kind, what = "minor_form", f"few cells have this form: for the rest, {what}"
        evidence = f"{what} ({_votes(broken.reads, broken.agreeing)})"
        name = draft.contigs[site.contig].name
        return Finding(name, start, end, kind, severity, evidence, broken.reads, broken.agreeing)

    def _local(self, broken: Broken, bases: bytes) -> tuple[Kind, str]:
        site = broken.site
        given = self._draft.bases(*site[:3])
        lacked = len(bases) - len(given)
        if _is_inverted(given[SITE_MARGIN:-SITE_MARGIN], bases):
            return "inversion", f"about {len(given) - 2 * SITE_MARGIN:,} bases are inverted"
        if abs(lacked) < MIN_INDEL:
            return "bases", "the reads have another sequence"
        size = f"about {abs(lacked):,} bases"
        if self._is_at_seam(site):
            if lacked > 0:
                return "short_seam", f"the circle lacks {size} where its ends meet"
            return "overlap", f"the circle has {size} too many where its ends meet"
        if _is_tandem(*sorted([given, bases], key=len)):
            if lacked > 0:
                return "collapse", f"a tandem repeat is {size} too short"
            return "expansion", f"a tandem repeat is {size} too long"
        if lacked > 0:
            return "deletion", f"the contig lacks {size}"
        return "insertion", f"the contig has {size} that the reads lack"

    def _is_at_seam(self, site: Site) -> bool:
        own = self._draft.coverages[site.contig]
        return own.circular and site.start < own.length < site.end

    def _distant(self, site: Site, before: Join | None, after: Join | None) -> tuple[Kind, str]:
        joins = [join for join in (before, after) if join]
        if not joins and any(point.is_tandem for point in self._at[site.ports[0]].points):
            return "collapse", "the reads have this stretch many times in a row"
        if not joins:
            return "false_join", "the reads go on into other sequence"
        names = [self._draft.contigs[join.other.contig].name for join in joins]
        if all(join.other.contig in self._added for join in joins):
            what = (
                f"the reads go on into {' and '.join(sorted(set(names)))}, which the assembly lacks"
            )
            if len(joins) < 2:
                return "false_join", what
            return "short_seam" if self._is_at_seam(site) else "deletion", what
        contig, facing, position = joins[0].other
        position += facing * SITE_MARGIN
        at = f"{names[0]}:{position % self._draft.coverages[contig].length:,}"
        partners = {self._at[join.other].site if join.other in self._at else None for join in joins}
        if len(partners) == 1 and (partner := partners.pop()) and partner.contig == site.contig:
            if all(join.one.facing == join.other.facing for join in joins):
                return "inversion", f"the stretch from here to {at} is inverted"
            if len(joins) == 2 or self._at[partner.ports[0]].repeat >= MIN_REPEAT:
                return "fused", f"the stretch from here to {at} is a circle of its own"
        return "false_join", f"the reads go on at {at}"

    def _as_one(self, found: list[Finding]) -> list[Finding]:
        """The two ends of a short inversion or of a small plasmid."""
        if len(found) != 2 or {one.kind for one in found} not in ({"inversion"}, {"fused"}):
            return found
        first, last = sorted(found, key=lambda one: one.start)
        if (size := last.end - first.start) > MAX_SINGLE_FINDING:
            return found
        reads, agreeing = first.reads | last.reads, max(first.agreeing, last.agreeing)
        what = "inverted" if first.kind == "inversion" else "a circle of their own"
        evidence = f"about {size:,} bases are {what} ({_votes(reads, agreeing)})"
        severity = severity_if("fault" in (first.severity, last.severity))
        return [
            replace(
                first,
                end=last.end,
                severity=severity,
                evidence=evidence,
                reads=reads,
                agreeing=agreeing,
            )
        ]


def _votes(against: frozenset[int], agreeing: int) -> str:
    return f"{counted(len(against), 'read')} against the contig, {agreeing or 'none'} for it"


def _is_inverted(stretch: bytes, text: bytes) -> bool:
    if len(stretch) < MIN_INDEL or not text:
        return False
    forward, turned = (
        edlib.align(own, text, "HW")["editDistance"]
        for own in (stretch, reverse_complement(stretch))
    )
    return bool(2 * turned < forward)


def _is_tandem(shorter: bytes, longer: bytes) -> bool:
    """Whether some bases of the one are in the other twice, as far apart as the two differ."""
    gained = len(longer) - len(shorter)
    reach = min(gained // 3, NEAR)
    for start in range(0, len(shorter) - MIN_UNIT + 1, max(MIN_UNIT // 4, len(shorter) // 200)):
        windows = (
            longer[max(0, at - reach) : at + MIN_UNIT + reach] for at in (start, start + gained)
        )
        probe = shorter[start : start + MIN_UNIT]
        if all(
            edlib.align(probe, own, "HW", k=MIN_UNIT // 10)["editDistance"] >= 0 for own in windows
        ):
            return True
    return False


def _is_homopolymer(text: bytes) -> bool:
    return any(base * 2 * MIN_INDEL in text for base in (b"A", b"C", b"G", b"T"))
