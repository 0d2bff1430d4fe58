"""The folder results/paper: every table and figure, and the page that compares them."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from spantig.formats.results import staged, write_summary
from spantig.formats.tables import write_table
from spantig.paper.jobs.plan import Entry
from spantig.paper.tables import bresler2013, bresler2014, lam2014, xie2019_cast, xie2019_pdr
from spantig.paper.tables.exhibits import Exhibit, Figure, Table
from spantig.paper.tables.latex import as_latex, document_of
from spantig.paper.tables.published import beside_published
from spantig.report.figures import as_pdf
from spantig.report.page import page_environment

logger = logging.getLogger(__name__)

_PAPERS = {
    "bresler2013": ("Bresler, Bresler and Tse (2013)", [bresler2013]),
    "lam2014": ("Lam, Khalak and Tse (2014)", [lam2014]),
    "bresler2014": ("Bresler (2014)", [bresler2014]),
    "xie2019": ("Xie (2019)", [xie2019_pdr, xie2019_cast]),
}


def write_paper(output: Path, entries: Sequence[Entry], parameters: Mapping[str, Any]) -> None:
    """`parameters` is the config's `paper`, and its seed."""
    papers: dict[str, list[Exhibit]] = {
        title: [
            replace(exhibit, name=f"{paper}_{exhibit.name}")
            for module in modules
            for exhibit in module.exhibits(entries)
        ]
        for paper, (title, modules) in _PAPERS.items()
        if paper in parameters["papers"]
    }
    tables = [
        exhibit for all_of in papers.values() for exhibit in all_of if isinstance(exhibit, Table)
    ]
    figures = [
        exhibit for all_of in papers.values() for exhibit in all_of if isinstance(exhibit, Figure)
    ]
    with staged(output) as folder:
        for table in tables:
            _write_table(folder, table)
        (folder / "tables.tex").write_text(document_of(f"{table.name}.tex" for table in tables))
        for figure in figures:
            _write_figure(folder, figure)
        rows = ((figure.name, figure.title, figure.data, figure.note) for figure in figures)
        write_table(folder / "figures.tsv", ("figure", "title", "data", "note"), rows)
        template = page_environment(folder).get_template("paper.html.jinja")
        page = template.render(papers=papers, parameters=parameters, beside=beside_published)
        (folder / "index.html").write_text(page, encoding="utf-8")
        drawn = sum(figure.draw is not None for figure in figures)
        write_summary(folder, parameters, {}, {"tables": len(tables), "figures": drawn})


def _write_table(folder: Path, table: Table) -> None:
    rows = (
        [
            *(column.for_spreadsheet(row.get(key)) for key, column in table.columns.items()),
            row["data"],
            row["note"],
        ]
        for row in table.rows
    )
    write_table(folder / f"{table.name}.tsv", [*table.columns, "data", "note"], rows)
    (folder / f"{table.name}.tex").write_text(as_latex(table), encoding="ascii")


def _write_figure(folder: Path, figure: Figure) -> None:
    if figure.draw:
        logger.info("Drawing %s", figure.name)
        (folder / f"{figure.name}.svg").write_bytes(figure.draw())
        with as_pdf():
            (folder / f"{figure.name}.pdf").write_bytes(figure.draw())
