"""A table or figure of a paper, with the data that each part of it rests on."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from spantig.formats.results import read_summary
from spantig.paper.jobs.plan import LEFT_OUT, NOT_RUN, Entry

Row = dict[str, Any]
FAILED = "failed"


class Column(NamedTuple):
    """`form` is a format specification. A column without one holds text."""

    label: str
    form: str = ""

    def show(self, value: object) -> str:
        if value is None or value == "":
            return ""
        return format(value, self.form) if isinstance(value, int | float) else str(value)

    def plain(self, value: object) -> str:
        return self.show(value).replace(",", "") if self.form else self.show(value)

    def for_spreadsheet(self, value: object) -> str | Decimal:
        """A negative number must not pass for text, which would be guarded as a formula."""
        text = self.plain(value)
        return Decimal(text) if self.form and text else text


def whole(label: str) -> Column:
    return Column(label, ",.0f")


def decimal(label: str, places: int = 1) -> Column:
    return Column(label, f",.{places}f")


@dataclass(frozen=True)
class Table:
    """Each row also has `data` and `note`. `keys` match it with a published one."""

    name: str
    title: str
    keys: Mapping[str, Column]
    values: Mapping[str, Column]
    rows: Sequence[Row]

    @property
    def columns(self) -> dict[str, Column]:
        return {**self.keys, **self.values}

    def notes(self) -> list[str]:
        return list(dict.fromkeys(row["note"] for row in self.rows if row["note"]))


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    data: str
    note: str
    draw: Callable[[], bytes] | None = None


Exhibit = Table | Figure


def of_study(entries: Iterable[Entry], study: str, **key: object) -> list[Entry]:
    return [entry for entry in entries if entry.study == study and key.items() <= entry.key.items()]


def were_run(entries: Iterable[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.data != NOT_RUN]


def rows_of(entries: Iterable[Entry], measure: Callable[[Entry], Row]) -> list[Row]:
    """If `measure` gives a `failure`, that becomes the row's note."""
    rows = []
    for entry in entries:
        row = entry.key | {"data": entry.data, "note": entry.note}
        found = {} if entry.data == NOT_RUN else measure(entry)
        failure = found.get("failure")
        rows.append(row | ({"data": FAILED, "note": failure} if failure else found))
    return rows


def figure_of(
    name: str, title: str, entries: Sequence[Entry], draw: Callable[[list[Entry]], bytes]
) -> Figure:
    """Of those entries that were run."""
    if ran := were_run(entries):
        return Figure(name, title, ran[0].data, ran[0].note, lambda: draw(ran))
    return Figure(name, title, NOT_RUN, entries[0].note if entries else LEFT_OUT.note)


def summary_of(entry: Entry, role: str, *within: str) -> Row:
    return read_summary(Path(entry.paths[role], *within))


def cpu_seconds(log: str | Path) -> float | None:
    """From the last line of a job's log, unless that was deleted."""
    text = Path(log).read_text(errors="replace") if Path(log).is_file() else ""
    return next((float(seconds) for seconds in re.findall(r"CPU time: ([\d.]+) s\n\Z", text)), None)
