"""The report: one HTML page that needs no other file, and the same findings as text and tables."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.ext import Extension

from spantig.base.wording import CURVES, counted
from spantig.extend.stopping import REASONS
from spantig.formats.results import SUMMARY, staged, write_summary
from spantig.formats.tables import write_records, write_table
from spantig.report import multiqc
from spantig.report.depth import MAX_PANELS
from spantig.report.findings import SampleFindings, advice_by_size, gather
from spantig.report.molecules import left_out
from spantig.report.overview import Row, overview, plate_lines, rank_of, tally
from spantig.report.provenance import flat_settings, program_versions

_MAX_FIGURE_BYTES = 30_000_000


def write_report(
    results: Path,
    project: dict[str, Any],
    snakemake_version: str,
    stopped: Mapping[str, str] | None = None,
) -> None:
    """`stopped` has the cause for each sample whose jobs failed. There is then no summary, which
    marks a finished run."""
    samples = [
        SampleFindings(folder, sample, failure=stopped[folder])
        if stopped and folder in stopped
        else gather(results, folder, sample, project["settings"])
        for folder, sample in project["samples"].items()
    ]
    rows = overview(samples)
    isolates = [row for row, one in zip(rows, samples, strict=True) if one.sheet["is_isolate"]]
    others = [sample for sample in samples if not sample.sheet["is_isolate"]]
    by_size = advice_by_size(results, project["settings"]["plan"])
    lines = [*by_size, *_digest(others), *(plate_lines(isolates) if isolates else [])]
    script = files("spantig.report").joinpath("templates/sorting.js").read_text(encoding="ascii")
    programs = program_versions(samples, snakemake_version)
    outcomes = Counter(one.outcome for sample in samples for one in sample.assemblies)
    compared = (sample.comparison["warnings"] for sample in samples if sample.comparison)
    warnings = list(dict.fromkeys(chain(project["warnings"], *compared)))
    # An address is not for a page that is passed round.
    settings = project["settings"] | {"ncbi": project["settings"]["ncbi"] | {"email": None}}
    page = (
        page_environment(results)
        .get_template("page.html.jinja")
        .render(
            title=settings["title"] or "spantig report",
            samples=samples,
            rows=rows,
            advice_by_size=by_size,
            tally=tally(rows),
            outcomes=outcomes,
            # The table of samples shows an isolate's.
            hidden_failures=sum(
                one.outcome == "failed" for own in others for one in own.assemblies
            ),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            curves=CURVES,
            stop_reasons=REASONS,
            warnings=warnings,
            programs=programs,
            settings=list(flat_settings(settings)),
        )
    )
    with staged(results) as folder:
        (folder / "report.html").write_text(page, encoding="utf-8")
        (folder / "report.txt").write_text(
            "".join(f"{line}\n" for line in [*lines, *warnings]), encoding="utf-8"
        )
        _write_assemblies(folder / "assemblies.tsv", samples)
        write_records(folder / "samples.tsv", Row, rows)
        multiqc.write_multiqc(folder / multiqc.FILE, rows)
        if stopped:
            (results / SUMMARY).unlink(missing_ok=True)
            return
        checksums = {row["file"]: row["sha256"] for sample in samples for row in sample.checksums}
        totals = {
            "samples": len(samples),
            "assemblies": outcomes.total(),
            "failed": outcomes["failed"],
        }
        write_summary(
            folder,
            settings,
            checksums,
            totals | {"programs": programs, "warnings": warnings},
        )


class _Unindented(Extension):
    """The templates' indentation adds up, on a page of many samples."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return "\n".join(line.lstrip() for line in source.split("\n"))


def page_environment(results: Path) -> Environment:
    embedded = 0

    def figure(path: str) -> str | None:
        """The file as a data URI, until the page is as large as a browser handles well."""
        nonlocal embedded
        embedded += (results / path).stat().st_size
        if embedded > _MAX_FIGURE_BYTES:
            return None
        return (
            "data:image/svg+xml;base64," + base64.b64encode((results / path).read_bytes()).decode()
        )

    environment = Environment(
        loader=PackageLoader("spantig.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=[_Unindented],
    )
    environment.filters |= {
        "number": lambda value: f"{int(value):,}",
        "grouped": lambda digits: f"{int(digits):,}" if digits.isdigit() else digits,
        "counted": counted,
        "measure": _measure,
        "embedded": figure,
        "left_out": left_out,
        "rank": rank_of,
    }
    # Earlier releases, and other assemblers, draw fewer figures.
    environment.tests["drawn"] = lambda path: (results / path).is_file()
    environment.globals["max_depth_panels"] = MAX_PANELS
    return environment


def _digest(samples: Sequence[SampleFindings]) -> Iterator[str]:
    for sample in samples:
        yield sample.headline
        yield from (f"  {plan['advice']}" for plan in sample.plans)
        for one in sample.assemblies:
            yield f"  {one.headline}"
            lines = chain(*(table.lines() for table in one.tables), one.caveats)
            yield from (f"    {line}" for line in lines)
            if one.audit and (one.audit.findings or one.audit.guesses):
                yield f"    The audit found {one.audit.verdict}."
        for stage in sample.improvements:
            yield from (
                f"  {sentence}" for sentence in [stage.finding, *stage.summary.get("warnings", [])]
            )


def _write_assemblies(path: Path, samples: Sequence[SampleFindings]) -> None:
    found = [(sample.name, one) for sample in samples for one in sample.assemblies]
    # An isolate, or a sample that an earlier release measured, lacks some columns.
    fullest = sorted((one.metrics for _, one in found), key=len, reverse=True)
    metrics = [key for key in dict.fromkeys(chain(*fullest)) if key != "assembly"]
    rows = (
        (
            name,
            one.reads,
            one.assembler,
            one.outcome,
            one.key,
            *map(one.metrics.get, metrics),
        )
        for name, one in found
    )
    write_table(path, ("sample", "reads", "assembler", "outcome", "folder", *metrics), rows)


def _measure(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{round(value, 4):,}"
    return "\N{EN DASH}" if value is None else str(value)
