"""What an audit found, in words."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spantig.base.wording import counted
from spantig.formats.results import read_summary
from spantig.formats.tables import read_table

_MAX_ON_SCREEN = 12


@dataclass(frozen=True)
class Audited:
    summary: Mapping[str, Any]
    findings: list[dict[str, str]]  # faults before doubts, and wrong bases last among each
    guesses: list[dict[str, str]]

    @property
    def structural_faults(self) -> int:
        return int(self.summary["faults"] - self.summary["kinds"].get("bases", 0))

    @property
    def merit(self) -> tuple[int, ...]:
        """Less is better. A guess is worth no more than a break, or guessing would pay."""
        found = self.summary
        unfinished = found["contigs"] - found["circular"] + found["guesses"]
        return self.structural_faults, unfinished, found["wrong_bases"]

    @property
    def verdict(self) -> str:
        faults, doubts, joins = (
            counted(self.summary[f"{n}s"], n) for n in ("fault", "doubt", "join")
        )
        guesses = counted(self.summary["guesses"], "guess", "guesses")
        return f"{faults}, {doubts}, and {guesses} among {joins} through repeats"


def read_audit(folder: Path) -> Audited:
    rows = read_table(folder / "findings.tsv")
    rows.sort(key=lambda row: (row["severity"] != "fault", row["kind"] == "bases"))
    guesses = [row for row in read_table(folder / "joins.tsv") if row["evidence"] == "guess"]
    return Audited(read_summary(folder), rows, guesses)


def _place_of(row: Mapping[str, str]) -> str:
    return f"{row['contig']}:{int(row['start']):,}-{int(row['end']):,}"


def on_screen(folder: Path) -> list[str]:
    audit = read_audit(folder)
    summary, rows, guesses = audit.summary, audit.findings, audit.guesses
    lines = [
        f"Assembly: {counted(summary['contigs'], 'contig')} ({summary['circular']:,} "
        "circular), with "
        f"{summary['total_length']:,} bases",
        f"Reads: {summary['error_rate']:.2%} errors, {summary['depth']:,.0f}x deep; "
        f"{summary['unexplained']:.1%} of their bases map nowhere",
        f"Found: {audit.verdict}",
        *(
            f"  {r['severity']}  {_place_of(r)}  {r['kind']}: {r['evidence']}"
            for r in rows[:_MAX_ON_SCREEN]
        ),
    ]
    if len(rows) > _MAX_ON_SCREEN:
        lines.append(f"  ... and {len(rows) - _MAX_ON_SCREEN:,} more in findings.tsv")
    if needed := max((int(row["read_length_needed"] or 0) for row in guesses), default=0):
        lines.append(
            f"Reads of over {needed:,} bases would settle every guess; joins.tsv names "
            "the other arrangements."
        )
    if summary["variants"]:
        lines.append(
            f"Some cells have another form, in {counted(summary['variants'], 'place')}: "
            "see variants.tsv."
        )
    if summary["changes"] is not None:
        lines.append(
            f"Mended: {summary['changes']:,} of {counted(summary['faults'], 'fault')}, in "
            "assembly.fasta; changes.tsv lists each."
        )
    return [*lines, f"Results are in {folder}."]
