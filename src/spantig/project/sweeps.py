"""The read sets of a simulation: one for each combination of its lists."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from spantig.project.model import ReadSet

_SWEPT = ("read_length", "coverage", "error_rate", "replicate")
# The most errors that the other assemblers' presets expect, as Flye's manual gives them.
_PLATFORM_UP_TO = {"exact": 0, "pacbio-hifi": 0.01, "nanopore-hq": 0.05, "nanopore": 1}


def length_arguments(mean: int, section: dict[str, Any]) -> dict[str, int]:
    """For a simulation or a plan."""
    ratio = section["n50_over_mean"] or 1
    return {"read_length": mean} | ({"n50": round(mean * ratio)} if ratio > 1 else {})


def sweep(name: str, simulation: dict[str, Any], seed: int) -> Iterator[tuple[str, ReadSet]]:
    """Each read set, with its folder."""
    shares = simulation["error_mix"]
    total = sum(shares.values()) or 1
    for length, depth, error, replicate in product(*(simulation[key] or [] for key in _SWEPT)):
        arguments = {
            **length_arguments(length, simulation),
            "coverage": depth,
            **{f"{kind}_rate": error * share / total for kind, share in shares.items()},
            "seed": seed + replicate - 1,
        }
        title = f"{length:,}-base reads at {depth:g}x"
        title += f" with {100 * error:g}% errors" if error else ""
        title += f", replicate {replicate}" if simulation["replicate"] != [1] else ""
        suited = next(platform for platform, most in _PLATFORM_UP_TO.items() if error <= most)
        read_set = ReadSet(title, simulation["platform"] or suited, simulation=arguments)
        yield f"{name}-L{length}-C{depth}-E{error}-R{replicate}", read_set
