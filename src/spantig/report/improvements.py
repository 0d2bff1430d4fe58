"""What the stages that improve an assembly found, gathered from their result files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spantig.base.wording import counted
from spantig.formats.results import read_summary
from spantig.formats.tables import read_table

Summary = dict[str, Any]
Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Refinement:
    """The summary and tables of `refine`, with the weakest links first."""

    summary: Summary
    breaks: Rows
    links: Rows
    progeny: Rows
    has_figure: bool
    has_sweeps: bool

    @property
    def finding(self) -> str:
        found = self.summary
        return (
            f"{counted(found['progeny'], 'progeny', 'progeny')} made "
            f"{counted(found['breaks'], 'cut')} and {counted(found['joins'], 'join')} in the draft."
        )


@dataclass(frozen=True)
class Extension:
    """`metrics` has a row for each assembly of the same pairs, if there is a reference."""

    summary: Summary
    ends: Rows
    metrics: list[Summary]

    @property
    def finding(self) -> str:
        found = self.summary
        tied = f", of which {found['tied_bases']:,} are tied" if found["tied_bases"] else ""
        return (
            f"Pairs extended {found['extended_seeds']:,} of {counted(found['seeds'], 'sequence')} "
            f"by {counted(found['added_bases'], 'base')}{tied}."
        )


@dataclass(frozen=True)
class Resolution:
    """The tangles that are still open come first."""

    summary: Summary
    tangles: Rows

    @property
    def finding(self) -> str:
        found = self.summary
        if not found["tangles"]:
            return "The graph has no tangle."
        left = {state: found[f"{state}_tangles"] for state in ("tied", "unsolved")}
        rest = "".join(f"; {count:,} {state}" for state, count in left.items() if count)
        tangles = counted(found["tangles"], "tangle")
        return f"Pairs resolved {found['resolved_tangles']:,} of {tangles}{rest}."


def read_resolution(folder: Path) -> Resolution:
    tangles = read_table(folder / "tangles.tsv")
    return Resolution(
        read_summary(folder), sorted(tangles, key=lambda row: row["state"] == "resolved")
    )


def read_refinement(folder: Path, settings: dict[str, Any]) -> Refinement:
    links = read_table(folder / "links.tsv")
    return Refinement(
        read_summary(folder),
        breaks=read_table(folder / "breaks.tsv"),
        links=sorted(links, key=lambda row: -float(row["p_value"])),
        progeny=read_table(folder / "progeny.tsv"),
        has_figure=(folder / "linkage.svg").exists(),
        has_sweeps=settings["refine"]["sweeps"]["in_report"],
    )


def read_extension(folder: Path, measured: Path | None) -> Extension:
    metrics = read_summary(measured)["assemblies"] if measured else []
    return Extension(read_summary(folder), read_table(folder / "ends.tsv"), metrics)
