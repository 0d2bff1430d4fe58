"""What the workflow's rules measured of one entry's assembly."""

from pathlib import Path

from spantig.evaluate.quast import read_quast_details
from spantig.formats.paf import PafRecord, read_paf
from spantig.paper.jobs.plan import Entry
from spantig.paper.tables.exhibits import Row
from spantig.stages.comparison import measured_rows
from spantig.stages.pdr import ALIGNMENT


def measured_row(entry: Entry) -> Row:
    """A tool that could not run leaves its columns empty, and says why in the note."""
    [row] = measured_rows([""], {stage: [path] for stage, path in entry.paths.items()})
    if "quast" in entry.paths:
        row |= read_quast_details(Path(entry.paths["quast"]))
    empty = (warning for warning in row["warnings"] if "columns are empty" in warning)
    return row | entry.key | {"note": " ".join(filter(None, [entry.note, *empty]))}


def alignment_of(entry: Entry) -> list[PafRecord]:
    path = Path(entry.paths["evaluate"], ALIGNMENT)
    return list(read_paf(path)) if path.exists() else []
