"""Measuring one assembly and comparing several, for both `evaluate` and the workflow."""

import logging
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from spantig.align.placement import Placing
from spantig.base.errors import InputError
from spantig.base.wording import LOSS_KINDS
from spantig.evaluate import nucmer, quast
from spantig.evaluate.gaps import count_ambiguous, find_gaps
from spantig.evaluate.losses import MISJOINS
from spantig.evaluate.pdr import score_pdr
from spantig.formats.fasta import write_fasta
from spantig.formats.paf import read_paf
from spantig.formats.records import Genome, Reads
from spantig.formats.results import read_failure, read_versions
from spantig.formats.tables import read_table, write_table
from spantig.stages.pdr import ALIGNMENT, DIFFERENCES, align_assembly, score_assembly, warn_of_reads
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
BY_READS = (
    *("misjoin_errors", "misjoins_supported", "misjoins_undecided"),
    *("lost_bases", "wrong_bases", "audit_faults"),
)
COLUMNS = (
    *("assembly", "contigs", "total_length", "longest_contig", "n50", "ng50", "identical"),
    *("pdr", "main_loss", *LOSS_KINDS, "pdr_min", "pdr_d"),
    *(column for tool in TOOLS.values() for column in tool.columns),
    *("log_likelihood", "pdr_ceiling", "ambiguous_bases", "gaps", "wrong_gaps", "misjoins"),
    *BY_READS,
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
        "ambiguous_bases": count_ambiguous(contigs),
        "gaps": len(find_gaps(contigs)),
    }
    if records is None:
        return row | {
            "nx": ngx(lengths, len(contigs.bases)),
            "warnings": warn_of_reads(contigs, None, threads),
        }
    from spantig.report.dotplot import draw_dotplot

    row |= asdict(score_assembly(records, contigs, placing, folder, threads))
    (folder / "dotplot.svg").write_bytes(draw_dotplot(read_paf(folder / ALIGNMENT)))
    kinds = Counter(one["kind"] for one in read_table(folder / DIFFERENCES))
    row |= {"wrong_gaps": kinds["gap"], "misjoins": sum(kinds[kind] for kind in MISJOINS)}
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
    records, segments, _ = align_assembly(records, best, placing, threads, None)
    return score_pdr(records, best, segments, threads).pdr


def write_for_tools(path: Path, contigs: Genome, records: Genome | None, row: Row) -> None:
    """One copy of the reference serves all assemblies, so the contigs say which records they close.

    `closes=N` in a header tells the tools' scripts that the Nth record is a circle.
    """
    notes = dict.fromkeys(contigs.names, "")
    for number, name in enumerate(records.names if records else (), 1):
        if contig := row["inferred_circles"].get(name):
            notes[contig] += f" closes={number}"
    shapes = zip(contigs.names, contigs.circular.tolist(), strict=True)
    headers = (name + " circular=true" * circular + notes[name] for name, circular in shapes)
    write_fasta(path, zip(headers, contigs, strict=True))


def add_verdicts(row: Row, judged: Mapping[str, Any]) -> Row:
    warnings = [*row["warnings"], *judged["warnings"]]
    return row | {column: judged.get(column) for column in BY_READS} | {"warnings": warnings}


def without_false_ceiling(rows: list[Row], reference: str) -> list[Row]:
    """For assemblies of one set of reads. The ceiling takes the reference for the reads' genome."""
    if not any(row.get("misjoins_supported") and row["pdr_ceiling"] is not None for row in rows):
        return rows
    warning = (
        f"The reads bear out joins that {reference} lacks, so it is not the sample's own genome. "
        "PDR and misassemblies count those against an assembly, and there is no ceiling."
    )
    logger.warning("%s", warning)
    return [row | {"pdr_ceiling": None, "warnings": [*row["warnings"], warning]} for row in rows]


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
