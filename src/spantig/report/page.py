"""The report: one HTML page that needs no other file."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from spantig.formats.paf import read_paf
from spantig.formats.results import read_summary, staged
from spantig.formats.tables import read_table
from spantig.report.dotplot import draw_dotplot
from spantig.version import __version__
from spantig.wording import counted

_MOST_REPEATS_SHOWN = 10


@dataclass(frozen=True)
class Run:
    """The result folders of one set of reads: their simulation, assembly and score."""

    reads: Path
    assembly: Path
    pdr: Path


def write_report(page: Path, digest: Path, name: str, repeats: Path, runs: Sequence[Run]) -> None:
    """Write the page, and beside it its opening sentences as plain text."""
    genome = read_summary(repeats)
    results = sorted(map(_load, runs), key=lambda run: run["reads"]["parameters"]["read_length"])
    headline = f"{name} needs reads longer than {genome['critical_length']:,} bases."
    environment = Environment(
        loader=PackageLoader("spantig.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = lambda value: f"{int(value):,}"
    environment.filters["svg"] = _data_uri
    html = environment.get_template("page.html.jinja").render(
        name=name,
        headline=headline,
        genome=genome,
        spectrum=(repeats / "spectrum.svg").read_bytes(),
        runs=results,
        most_repeats=_MOST_REPEATS_SHOWN,
        version=__version__,
    )
    lines = [
        headline,
        *(f"  {run['title']}: {run['assembly']['verdict']}. {run['finding']}" for run in results),
        "",
    ]
    for path, text in ((digest, "\n".join(lines)), (page, html)):
        with staged(path.parent) as folder:
            (folder / path.name).write_text(text, encoding="utf-8")


def _load(run: Run) -> dict[str, Any]:
    reads, assembly, score = map(read_summary, (run.reads, run.assembly, run.pdr))
    settings = reads["parameters"]
    return {
        "title": f"{settings['read_length']:,}-base reads at {settings['coverage']:g}x",
        "finding": _finding(assembly, score),
        "reads": reads,
        "assembly": assembly,
        "score": score,
        "unresolved": read_table(run.assembly / "unresolved.tsv"),
        "dotplot": draw_dotplot(read_paf(run.pdr / "alignment.paf")),
    }


def _finding(assembly: dict[str, Any], score: dict[str, Any]) -> str:
    parts = [counted(assembly["contigs"], "contig")]
    if assembly["unresolved_repeats"]:
        parts.append(f"{counted(assembly['unresolved_repeats'], 'repeat')} to blame")
    if score["identical"]:
        parts.append("the genome base for base")
    return f"{', '.join(parts)}; PDR {score['pdr']:.4f}."


def _data_uri(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
