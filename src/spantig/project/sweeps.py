"""The read sets of a simulation: one for each combination of its lists."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from spantig.project.model import ReadSet
from spantig.project.names import folder_for
from spantig.simulate.run_model import PRESETS, RUN_OPTIONS

_ERRORS = ("substitution", "insertion", "deletion")
_PLATFORM_OF = {"r10": "nanopore-hq", "r9": "nanopore", "hifi": "pacbio-hifi"}
# The most errors that the other assemblers' presets expect, as Flye's manual gives them.
_PLATFORM_UP_TO = {"exact": 0, "pacbio-hifi": 0.01, "nanopore-hq": 0.05, "nanopore": 1}


def length_arguments(mean: int, section: dict[str, Any]) -> dict[str, int]:
    """For a simulation or a plan."""
    ratio = section["n50_over_mean"] or 1
    return {"read_length": mean} | ({"n50": round(mean * ratio)} if ratio > 1 else {})


def run_arguments(simulation: dict[str, Any]) -> dict[str, Any]:
    """The keys of a real run that were given. With none, reads follow the papers' model."""
    keys = ("preset", "contaminant", *RUN_OPTIONS)
    return {key: simulation[key] for key in keys if simulation[key] not in (None, [])}


def sweep(name: str, simulation: dict[str, Any], seed: int) -> Iterator[tuple[str, ReadSet]]:
    """Each read set, with its folder."""
    run = run_arguments(simulation)
    preset = PRESETS.get(simulation["preset"], {})
    if preset and not simulation["n50_over_mean"]:
        simulation = simulation | {"n50_over_mean": preset["n50"] / preset["read_length"]}
    preset_rates = {kind: preset.get(f"{kind}_rate", 0) for kind in _ERRORS}
    shares = {kind: share or 0 for kind, share in simulation["error_mix"].items()}
    if not any(shares.values()):
        shares = preset_rates if preset else shares | {"substitution": 1}
    total = sum(shares.values())
    for length, depth, error, replicate in product(
        simulation["read_length"] or ([preset["read_length"]] if preset else []),
        simulation["coverage"] or [],
        simulation["error_rate"] or [None if preset else 0],
        simulation["replicate"],
    ):
        rate = sum(preset_rates.values()) if error is None else error
        rates = {f"{kind}_rate": rate * share / total for kind, share in shares.items()}
        # Without an N50 of its own, a length would get the preset's.
        lengths = ({"n50": length} if preset else {}) | length_arguments(length, simulation)
        arguments = {
            **lengths,
            "coverage": depth,
            **({} if error is None and shares is preset_rates else rates),
            "seed": seed + replicate - 1,
            **run,
        }
        label = f"{simulation['preset']} " if preset else ""
        title = f"{length:,}-base {label}reads at {depth:g}x"
        title += f" with {100 * error:g}% errors" if error else ""
        title += f", replicate {replicate}" if simulation["replicate"] != [1] else ""
        platform = simulation["platform"] or _PLATFORM_OF.get(simulation["preset"])
        # A run's artefacts leave its reads inexact, whatever its error rate.
        suited = (
            own for own, most in _PLATFORM_UP_TO.items() if rate <= most and (most or not run)
        )
        read_set = ReadSet(title, platform or next(suited), simulation=arguments)
        kind = f"-{simulation['preset'] or 'run'}" if run else ""
        errors = "" if error is None else f"-E{error}"
        yield f"{name}{kind}-L{length}-C{depth}{errors}-R{replicate}", read_set


def run_folders(simulations: dict[str, Any]) -> str:
    """A pattern for the read sets of real runs, which have a rule of their own for their FASTQ."""
    runs = (sweep(name, own, 0) for name, own in simulations.items() if run_arguments(own))
    folders = [re.escape(folder_for(folder)) for run in runs for folder, _ in run]
    return "|".join(folders) or "-"  # which no folder is called
