"""What an audit found, in words."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from spantig.base.wording import counted
from spantig.formats.tables import read_table

_MAX_ON_SCREEN = 12


def verdict_of(summary: Mapping[str, Any]) -> str:
    counts = (
        counted(summary["faults"], "fault"),
        counted(summary["doubts"], "doubt"),
        counted(summary["guesses"], "guess", "guesses"),
    )
    return (
        "{}, {}, and {} among {}".format(*counts, counted(summary["joins"], "join"))
        + " through repeats."
    )


def worst_first(folder: Path) -> list[dict[str, str]]:
    """Faults before doubts, and wrong bases last among each."""
    rows = read_table(folder / "findings.tsv")
    return sorted(rows, key=lambda row: (row["severity"] != "fault", row["kind"] == "bases"))


def place_of(row: Mapping[str, str]) -> str:
    return f"{row['contig']}:{int(row['start']):,}-{int(row['end']):,}"


def on_screen(summary: Mapping[str, Any], folder: Path) -> list[str]:
    rows = worst_first(folder)
    guesses = [row for row in read_table(folder / "joins.tsv") if row["evidence"] == "guess"]
    lines = [
        f"Assembly: {counted(summary['contigs'], 'contig')} ({summary['circular']:,} circular), with "
        f"{summary['total_length']:,} bases",
        f"Reads: {summary['error_rate']:.2%} errors, {summary['depth']:,.0f}x deep; "
        f"{summary['unexplained']:.1%} of their bases map nowhere",
        f"Found: {verdict_of(summary)}",
        *(
            f"  {r['severity']}  {place_of(r)}  {r['kind']}: {r['evidence']}"
            for r in rows[:_MAX_ON_SCREEN]
        ),
    ]
    if len(rows) > _MAX_ON_SCREEN:
        lines.append(f"  ... and {len(rows) - _MAX_ON_SCREEN:,} more in findings.tsv")
    if guesses:
        needed = max(int(row["read_length_needed"]) for row in guesses)
        lines.append(
            f"Reads of over {needed:,} bases would settle every guess; joins.tsv names the other arrangements."
        )
    if summary["variants"]:
        lines.append(
            f"Some cells have another form, in {counted(summary['variants'], 'place')}: see variants.tsv."
        )
    if summary["changes"] is not None:
        lines.append(
            f"Mended: {summary['changes']:,} of {counted(summary['faults'], 'fault')}, in assembly.fasta; changes.tsv lists each."
        )
    return [*lines, f"Results are in {folder}."]
