"""The types of options' values, and their checks."""

import math
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, get_args

from spantig.base.errors import UsageError
from spantig.base.wording import listed

StrPath = str | os.PathLike[str]
Strands = Literal["both", "forward"]
Topology = Literal["linear", "circular"]
Start = Literal["first", "gene"]
Orientation = Literal["inward", "outward"]
Design = Literal["haploid", "tetrads", "inbred", "f2", "backcross"]
Direction = Literal["right", "left", "both"]
ExactAlgorithm = Literal["greedy", "debruijn", "simplebridging", "multibridging"]
TriedAlgorithm = Literal[ExactAlgorithm, "xphased"]
Algorithm = Literal["auto", TriedAlgorithm]

BLOCK_SIZE = 1000


def check_choice(option: str, value: object, choices: object) -> None:
    """Refuse a value that the Literal type `choices` does not list."""
    if value not in get_args(choices):
        raise UsageError(f"{option} cannot be {value!r}. Use {listed(get_args(choices))}.")


def check_number(option: str, value: object) -> None:
    if isinstance(value, str | bytes | None):
        raise UsageError(f"{option} cannot be {value!r}. Give a number.")


def check_range(option: str, value: float, minimum: float, maximum: float) -> None:
    check_number(option, value)
    if not minimum <= value <= maximum:
        raise UsageError(
            f"{option} cannot be {value}. Give a number from {minimum:,} to {maximum:,}."
        )


def check_depth(coverage: float) -> None:
    if not 0 < coverage < math.inf:
        raise UsageError(f"--coverage cannot be {coverage}. Give a depth above 0.")


def check_success(success: float) -> None:
    if not 0.5 < success <= 1 - 1e-9:
        raise UsageError(
            f"--success cannot be {success}. No depth makes success certain. "
            "Give a chance above 0.5 and below 1, such as 0.99."
        )


def thread_count(threads: int | None) -> int:
    """The threads asked for, or else the CPUs that this process may use."""
    if threads is not None:
        check_range("--threads", threads, 1, 4096)
        return threads
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def program_path() -> str:
    """Where outside programs are looked for: on PATH, then beside this interpreter."""
    return os.pathsep.join([*os.get_exec_path(), str(Path(sys.executable).parent)])


def path_list(paths: StrPath | Iterable[StrPath]) -> list[str]:
    """For an argument that takes one file or several."""
    return [os.fspath(n) for n in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
