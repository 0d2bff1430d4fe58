"""The read sets of a simulation: one for each combination of its lists."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from spantig.options.declaration import declared
from spantig.options.simulate_reads import RunOptions
from spantig.project.model import ReadSet
from spantig.project.names import folder_for
from spantig.project.platforms import PLATFORM_UP_TO
from spantig.simulate.run_model import PRESETS

OF_FILE = "file"  # in place of a length, for those of `lengths_from`
_PLATFORM_OF = {"r10": "nanopore-hq", "r9": "nanopore", "hifi": "pacbio-hifi"}


def planned_lengths(plan: dict[str, Any]) -> list[int | str]:
    """What follows the L in each plan's folder."""
    return [*sorted(plan["read_length"]), *[OF_FILE] * bool(plan["lengths_from"])]


def length_arguments(mean: int | str, section: dict[str, Any]) -> dict[str, Any]:
    """For a simulation or a plan."""
    if mean == OF_FILE:
        return {"lengths_from": section["lengths_from"]}
    mean = int(mean)
    ratio = section["n50_over_mean"] or 1
    return {"read_length": mean} | ({"n50": round(mean * ratio)} if ratio > 1 else {})


def run_arguments(simulation: dict[str, Any]) -> dict[str, Any]:
    """The keys of a real run that were given. With none, reads follow the papers' model."""
    keys = ("preset", "contaminant", *declared(RunOptions))
    return {key: simulation[key] for key in keys if simulation[key] not in (None, [])}


def sweep(name: str, simulation: dict[str, Any], seed: int) -> Iterator[tuple[str, ReadSet]]:
    """Each read set, with its folder. An error rate of None is the preset's."""
    run, preset = run_arguments(simulation), simulation["preset"]
    lengths = [*(simulation["read_length"] or []), *[OF_FILE] * bool(simulation["lengths_from"])]
    for length, depth, error, replicate in product(
        lengths or ([PRESETS[preset]["read_length"]] if preset else []),
        simulation["coverage"] or [],
        simulation["error_rate"] or [None if preset else 0],
        simulation["replicate"],
    ):
        arguments = {
            **length_arguments(length, simulation),
            "coverage": depth,
            **_error_arguments(error, simulation),
            "seed": seed + replicate - 1,
            **run,
        }
        if preset and simulation["n50_over_mean"] == 1 and length != OF_FILE:
            arguments["n50"] = length  # or it would get the preset's ratio
        size = "given-length" if length == OF_FILE else f"{length:,}-base"
        title = f"{size} {preset + ' ' if preset else ''}reads at {depth:g}x"
        title += f" with {100 * error:g}% errors" if error else ""
        title += f", replicate {replicate}" if simulation["replicate"] != [1] else ""
        platform = (
            simulation["platform"] or _PLATFORM_OF.get(preset) or _suited(error or 0, bool(run))
        )
        kind = f"-{preset or 'run'}" if run else ""
        errors = "" if error is None else f"-E{error}"
        folder = f"{name}{kind}-L{length}-C{depth}{errors}-R{replicate}"
        yield folder, ReadSet(title, platform, simulation=arguments)


def run_folders(simulations: dict[str, Any]) -> str:
    """A pattern for the read sets of real runs, which have a rule of their own for their FASTQ."""
    runs = (sweep(name, own, 0) for name, own in simulations.items() if run_arguments(own))
    folders = [re.escape(folder_for(folder)) for run in runs for folder, _ in run]
    return "|".join(folders) or "-"  # which no folder is called


def _error_arguments(error: float | None, simulation: dict[str, Any]) -> dict[str, float]:
    shares = {f"{kind}_rate": share or 0 for kind, share in simulation["error_mix"].items()}
    preset = PRESETS.get(simulation["preset"], {"substitution_rate": 1})
    usual = {key: preset.get(key, 0) for key in shares}
    if not any(shares.values()):
        if error is None:
            return {}
        shares = usual
    rate = sum(usual.values()) if error is None else error
    return {key: rate * share / sum(shares.values()) for key, share in shares.items()}


def _suited(error: float, is_run: bool) -> str:
    """A run's artefacts leave its reads inexact, whatever its error rate."""
    suited = (platform for platform, limit in PLATFORM_UP_TO.items() if error <= limit)
    return next(platform for platform in suited if not (is_run and platform == "exact"))
