"""An assembly's differences from the reference, and what its reads say of them, in words."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from spantig.base.wording import counted
from spantig.formats.tables import read_table

CAVEAT = (
    "A misassembly is a difference from the reference. If that is of another strain, it need be "
    "no error."
)
_FIRST_TO_LAST = "error", "undecided", "supported"


def is_judged(row: Mapping[str, Any]) -> bool:
    """A row of metrics.tsv from an earlier release lacks these columns."""
    return row.get("misjoin_errors") is not None


def needs_caveat(row: Mapping[str, Any]) -> bool:
    return bool(row.get("misjoins") or row.get("misassemblies")) and not is_judged(row)


def verdicts_of(row: Mapping[str, Any]) -> Iterator[str]:
    if not is_judged(row):
        return
    errors, supported, undecided = (
        row[key] for key in ("misjoin_errors", "misjoins_supported", "misjoins_undecided")
    )
    if joins := errors + supported + undecided:
        yield (
            f"Of {counted(joins, 'join')} that the reference lacks, the reads refute {errors:,}, "
            f"bear out {supported:,} and leave {undecided:,} undecided."
        )
    if row["lost_bases"]:
        yield f"The reads have {row['lost_bases']:,} bases of the reference that the contigs lack."
    if row["wrong_bases"] or row["mismatches_per_100kb"] or row["indels_per_100kb"]:
        yield f"Of single bases, the reads refute {row['wrong_bases']:,}."


def read_judged(folder: Path, row: Mapping[str, Any]) -> list[dict[str, str]]:
    """The errors first, and the costliest first among equals."""
    rows = read_table(folder / "differences.tsv") if is_judged(row) else []
    return sorted(rows, key=lambda one: _FIRST_TO_LAST.index(one["verdict"]))
