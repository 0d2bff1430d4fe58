"""What an audit finds, and how the sure faults would be mended."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from spantig.check.junctions import Side

Severity = Literal["fault", "doubt"]
# An insertion, a deletion, an expansion and a collapse are the assembly's, against its reads.
Kind = Literal[
    "false_join",
    "inversion",
    "insertion",
    "deletion",
    "expansion",
    "collapse",
    "doubled",
    "overlap",
    "short_seam",
    "open_circle",
    "fused",
    "spare",
    "missing",
    "bases",
    "gap",
    "unsupported",
    "minor_form",
]


def severity_if(is_sure: object) -> Severity:
    return "fault" if is_sure else "doubt"


class Site(NamedTuple):
    """A stretch to cut out. On a circle, `end` may run on past the origin."""

    contig: int
    start: int
    end: int
    kept_before: int = 0  # bases of it that the piece before keeps, if that is joined to nothing
    kept_after: int = 0

    @property
    def ports(self) -> tuple[Side, Side]:
        """The end of the piece before it, and the start of the piece after."""
        return Side(self.contig, 1, self.start), Side(self.contig, -1, self.end)


class Join(NamedTuple):
    one: Side
    other: Side
    bases: bytes = b""  # from the one to the other


class Mend(NamedTuple):
    sites: tuple[Site, ...]
    joins: tuple[Join, ...] = ()

    @property
    def is_local(self) -> bool:
        """Whether it only puts other bases in the place of one stretch."""
        return [set(join[:2]) for join in self.joins] == [
            set(site.ports) for site in self.sites
        ] and len(self.sites) == 1


@dataclass(frozen=True)
class Finding:
    contig: str
    start: int
    end: int
    kind: Kind
    severity: Severity
    evidence: str
    reads: frozenset[int] = frozenset()  # that contradict the contig
    agreeing: int = 0  # reads that bear it out
    mend: Mend | None = None
    against: int = 0  # the number of `reads`, where it is not known which they are
    sure_bases: int = 0  # small changes in it

    def is_near(self, start: int, end: int, length: int, slack: int = 0) -> bool:
        """Whether it touches a stretch of its contig, which may run on past the origin."""
        return any(
            self.start + shift - slack <= end and start <= self.end + shift + slack
            for shift in (-length, 0, length)
        )
