"""Gathering a project's faults, so that one message can give them all."""

import sys
from typing import NamedTuple

from spantig.base.errors import ERROR_PREFIX
from spantig.base.wording import counted


class Place(NamedTuple):
    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}, line {self.line}"


class Faults:
    def __init__(self) -> None:
        self._found: dict[tuple[Place, str], None] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, place: Place, problem: str) -> None:
        """`problem` gives the cause, then the remedy."""
        self._found[place, problem if problem.endswith((".", "?")) else f"{problem}."] = None

    def extend(self, others: "Faults") -> None:
        self._found |= others._found

    def lines(self) -> list[str]:
        files = list(dict.fromkeys(place.file for place, _ in self._found))
        ordered = sorted(self._found, key=lambda f: (files.index(f[0].file), f[0].line or 0))
        return [f"{place}: {problem}" for place, problem in ordered]

    def exit_if_any(self) -> None:
        """Snakemake would add a traceback to an exception, but lets an exit through."""
        if self._found:
            opening = f"{ERROR_PREFIX}{counted(len(self), 'fault')}, so no job was started:"
            print(opening, *self.lines(), sep="\n  ", file=sys.stderr)
            sys.exit(2)
