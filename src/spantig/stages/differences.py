"""An assembly's differences from the reference, set against its audit."""

import logging
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from spantig.audit.auditing import audit
from spantig.audit.differences import Judgement, judge_differences
from spantig.audit.findings import Finding, Kind, Severity
from spantig.audit.joins import Grounds, RepeatJoin
from spantig.base.errors import InputError
from spantig.evaluate.losses import MISJOINS, Difference, is_difference
from spantig.formats.records import Genome, Reads
from spantig.formats.results import read_failure, read_summary, staged, write_summary
from spantig.formats.sequences import read_genome, read_reads
from spantig.formats.tables import read_table, write_table
from spantig.formats.topology import read_assembly
from spantig.stages.pdr import DIFFERENCES, LOSSES

logger = logging.getLogger(__name__)

JUDGED = (*Difference._fields, *Judgement._fields)


def audit_differences(
    folder: Path, records: Genome, contigs: Genome, reads: Reads, threads: int
) -> dict[str, Any]:
    """Add the verdicts to the folder's table. Reads that cannot judge give only `warnings`."""
    logger.info("Auditing %s", contigs.path)
    shapes = {name: True for name, own in zip(contigs.names, contigs.circular, strict=True) if own}
    differences = _read_differences(folder)
    try:
        found = audit(contigs, shapes, reads, threads)
    except InputError as error:
        return _unjudged(differences, str(error))
    verdicts = judge_differences(
        differences, records, contigs, reads, found.findings, found.joins, threads
    )
    return _write(folder, differences, verdicts) | {
        "audit_faults": sum(one.severity == "fault" for one in found.findings),
        "wrong_bases": sum(one.sure_bases for one in found.findings),
    }


def differences_job(
    assembly: Path,
    reference: str,
    reads: Sequence[str],
    *,
    measured: Path,
    audited: Path,
    output: Path,
    threads: int,
) -> None:
    """The workflow's job, which takes the audit that it already has."""
    with staged(output) as folder:
        if read_summary(measured)["failure"]:
            results: dict[str, Any] = {"warnings": []}
        elif failure := read_failure(audited):
            results = _unjudged(_read_differences(measured), failure[0])
        else:
            verdicts = []
            if differences := _read_differences(measured):
                given = read_genome(reference), read_assembly(assembly)[0], read_reads(reads)
                verdicts = judge_differences(differences, *given, *_read_audit(audited), threads)
            summary = read_summary(audited)
            results = _write(folder, differences, verdicts)
            results |= {"audit_faults": summary["faults"], "wrong_bases": summary["wrong_bases"]}
        inputs = {"assembly": str(assembly), "reference": reference, "reads": list(reads)}
        write_summary(folder, {}, inputs, results)


def _unjudged(differences: list[Difference], cause: str) -> dict[str, Any]:
    if not differences:
        return {"warnings": []}
    warning = f"The reads cannot say which differences from the reference are errors. {cause}"
    logger.warning("%s", warning)
    return {"warnings": [warning]}


def _write(
    folder: Path, differences: list[Difference], verdicts: list[Judgement]
) -> dict[str, Any]:
    rows = list(zip(differences, verdicts, strict=True))
    write_table(folder / DIFFERENCES, JUDGED, ((*one, *own) for one, own in rows))
    counts = Counter(own.verdict for one, own in rows if one.kind in MISJOINS)
    lost = (one for one, own in rows if (one.kind, own.verdict) == ("missing", "error"))
    return {
        "misjoin_errors": counts["error"],
        "misjoins_supported": counts["supported"],
        "misjoins_undecided": counts["undecided"],
        "lost_bases": sum(one.next_position - one.position for one in lost),
        "warnings": [],
    }


def _read_differences(folder: Path) -> list[Difference]:
    """A folder from an earlier release has only the costliest, among its losses."""

    def typed(column: str, cell: str) -> Any:  # noqa: ANN401
        kind = int if column.endswith("position") else float if column == "cost" else str
        return kind(cell) if cell else None

    rows = read_table(folder / (DIFFERENCES if (folder / DIFFERENCES).exists() else LOSSES))
    found = (Difference(*(typed(key, row[key]) for key in Difference._fields)) for row in rows)
    return list(filter(is_difference, found))


def _read_audit(folder: Path) -> tuple[list[Finding], list[RepeatJoin]]:
    def place(row: dict[str, str]) -> tuple[str, int, int]:
        return row["contig"], int(row["start"]), int(row["end"])

    findings = [
        Finding(
            *place(row), cast(Kind, row["kind"]), cast(Severity, row["severity"]), row["evidence"]
        )
        for row in read_table(folder / "findings.tsv")
    ]
    joins = [
        RepeatJoin(
            *place(row),
            *(int(row["copies"]), cast(Grounds, row["evidence"]), int(row["bridging_reads"])),
            *(row["reason"], row["alternative"], int(row["read_length_needed"] or 0) or None),
        )
        for row in read_table(folder / "joins.tsv")
    ]
    return findings, joins
