"""The papers' own values. Only the page reads them, so none can reach a table of ours."""

from typing import NamedTuple

from spantig.formats.bundle import ROOT
from spantig.formats.tables import read_table
from spantig.paper.tables.exhibits import Row, Table

FOLDER = ROOT / "resources/published"


class Beside(NamedTuple):
    """Either may be empty."""

    ours: Row
    published: dict[str, str]


def beside_published(table: Table) -> list[Beside]:
    path = FOLDER / f"{table.name}.tsv"
    theirs = {
        tuple(row[key] for key in table.keys): row
        for row in (read_table(path) if path.exists() else [])
    }
    keys = [
        tuple(column.plain(row.get(key)) for key, column in table.keys.items())
        for row in table.rows
    ]
    pairs = [Beside(row, theirs.get(key, {})) for row, key in zip(table.rows, keys, strict=True)]
    return pairs + [Beside({}, row) for key, row in theirs.items() if key not in keys]
