"""Measuring one assembly and comparing several, for both `evaluate` and the workflow."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from spantig.align.placement import Placing, place_reference
from spantig.base.errors import InputError
from spantig.base.wording import LOSS_KINDS
from spantig.evaluate import nucmer, quast
from spantig.evaluate.pdr import score_pdr
from spantig.formats.paf import read_paf
from spantig.formats.records import Genome, Reads
from spantig.formats.results import read_failure, read_versions
from spantig.formats.tables import write_table
from spantig.stages.pdr import ALIGNMENT, score_assembly, warn_of_reads
from spantig.stats.contiguity import n50, ngx

logger = logging.getLogger(__name__)

Row = dict[str, Any]


class Tool(NamedTuple):
    title: str
    columns: tuple[str, ...]
    read: Callable[[Path], Mapping[str, object]]


# Each is run by the script of its name in workflow/shell.
TOOLS = {
    "quast": Tool("QUAST", quast.COLUMNS, quast.read_quast),
    "nucmer": Tool("NUCmer", nucmer.COLUMNS, nucmer.read_nucmer),
}
COLUMNS = (
    *("assembly", "contigs", "total_length", "longest_contig", "n50", "ng50", "identical"),
    *("pdr", "main_loss", *LOSS_KINDS, "pdr_min", "pdr_d"),
    *(column for tool in TOOLS.values() for column in tool.columns),
    *("log_likelihood", "pdr_ceiling"),
)


def measure(
    contigs: Genome, records: Genome | None, placing: Placing, folder: Path, threads: int
) -> Row:
    """With a reference, this also writes the alignment, the losses and the dot plot."""
    lengths = contigs.lengths
    row: Row = {
        "contigs": len(contigs),
        "total_length": len(contigs.bases),
        "longest_contig": int(lengths.max()),
        "n50": n50(lengths),
    }
    if records is None:
        return row | {
            "nx": ngx(lengths, len(contigs.bases)),
            "warnings": warn_of_reads(contigs, None, threads),
        }
    from spantig.report.dotplot import draw_dotplot

    row |= asdict(score_assembly(records, contigs, placing, folder, threads))
    (folder / "dotplot.svg").write_bytes(draw_dotplot(read_paf(folder / ALIGNMENT)))
    curve, largest = ngx(lengths, len(records.bases)), max(LOSS_KINDS, key=row.__getitem__)
    main_loss = LOSS_KINDS[largest] if row[largest] > 1e-12 else None
    return row | {"ngx": curve, "ng50": curve[49] or None, "main_loss": main_loss}


def pdr_ceiling(records: Genome, reads: Reads, placing: Placing, threads: int) -> float:
    from spantig.audit.ceiling import best_assembly

    logger.info("Finding the best assembly that the reads determine")
    if not len(best := best_assembly(records, reads, threads)):
        raise InputError(
            reads.paths[0], f"no read maps to {records.path}. Give reads of that genome"
        )
    return score_pdr(
        records, best, place_reference(records, best, placing, threads, None), threads
    ).pdr


def add_tools(row: Row, folders: Mapping[str, Path]) -> Row:
    """The row with the columns of each tool that ran, or else a warning of why they are empty."""
    row = row | {"warnings": list(row["warnings"]), "programs": {}}
    for name, folder in folders.items():
        if failure := read_failure(folder):
            row["warnings"].append(f"{TOOLS[name].title}'s columns are empty. {failure[0]}")
        else:
            row |= TOOLS[name].read(folder)
            row["programs"] |= read_versions(folder)
    return row


def programs_of(rows: list[Row]) -> dict[str, str]:
    return {name: own for row in rows for name, own in row.get("programs", {}).items()}


def warnings_of(rows: list[Row]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(warning for row in rows for warning in row["warnings"]))


def write_comparison(folder: Path, rows: list[Row]) -> list[Row]:
    """Write metrics.tsv and the figures, and return the table's rows."""
    from spantig.report.comparison import draw_comparison

    table = [{column: row.get(column) for column in COLUMNS} for row in rows]
    write_table(folder / "metrics.tsv", COLUMNS, (row.values() for row in table))
    for name, figure in draw_comparison([row for row in rows if row.get("contigs")]):
        (folder / name).write_bytes(figure)
    return table
