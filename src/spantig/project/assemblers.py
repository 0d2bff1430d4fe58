"""The assemblers that a project can name: spantig's own, and each rule that runs another."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, get_args

from spantig.options.checks import Algorithm
from spantig.project.faults import Faults, Place
from spantig.project.platforms import LONG
from spantig.project.schemas import load_schema

# The algorithm behind each name of spantig's own.
OWN = {"spantig" if name == "auto" else name: name for name in get_args(Algorithm)}


@dataclass(frozen=True)
class Assembler:
    """An outside assembler has `programs`, each with the arguments that print its version."""

    platforms: list[str]
    programs: list[str]
    environment: str | None = None


def find_assemblers(rules: Iterable[Any], faults: Faults) -> dict[str, Assembler]:
    """A rule with the output `assembled` is an assembler, under the name of that folder."""
    long_reads = load_schema("reads")["properties"]["platform"]["enum"]
    found = {name: Assembler([*long_reads, LONG], []) for name in OWN}
    for rule in rules:
        if not (folder := rule.output.get("assembled")):
            continue
        name, place = PurePath(folder).name, Place(str(rule.snakefile))
        platforms, programs = (
            getattr(rule.params.get("mode"), "platforms", []),
            rule.params.get("programs"),
        )
        if not platforms or not programs:
            faults.add(
                place, f"the rule {rule.name} lacks params.mode or params.programs. Give both"
            )
        if name in found or name != name.casefold():
            faults.add(place, f"{name!r} cannot name an assembler. Give a new name, in lower case")
        environment = rule.conda_env and str(PurePath(str(rule.basedir), str(rule.conda_env)))
        found[name.casefold()] = Assembler(platforms, programs or [], environment)
    return found
