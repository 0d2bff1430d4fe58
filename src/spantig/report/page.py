"""The report: one HTML page that needs no other file, and the same findings as text and tables."""

import base64
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.ext import Extension

from spantig.base.wording import CURVES, counted
from spantig.extend.stopping import REASONS
from spantig.formats.results import staged, write_summary
from spantig.formats.tables import write_table
from spantig.report.findings import SampleFindings, gather
from spantig.report.provenance import flat_settings, program_versions

_MAX_FIGURE_BYTES = 30_000_000


def write_report(results: Path, project: dict[str, Any], snakemake_version: str) -> None:
    samples = [
        gather(results, folder, sample, project["settings"])
        for folder, sample in project["samples"].items()
    ]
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
            outcomes=outcomes,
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
            "".join(f"{line}\n" for line in [*_digest(samples), *warnings]), encoding="utf-8"
        )
        _write_assemblies(folder / "assemblies.tsv", samples)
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
    }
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
    # A sample that an earlier release measured lacks the newer columns.
    metrics = dict.fromkeys(key for _, one in found for key in one.metrics if key != "assembly")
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
