"""What a job asks of the cluster. It grows with the job's input, and doubles with each retry."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path

from spantig.formats.streams import is_compressed

# An assembler that was stopped this many times gets one more job, which only records that.
MAX_TRIES = 3
_UNPACKED_SIZE = 4

Need = Callable[..., int]


def needs(*, mem_mb: tuple[float, float], minutes: tuple[float, float]) -> dict[str, Need]:
    """A rule's resources. Each pair is a base, and an amount for each megabyte of input."""

    def growing(base: float, rate: float) -> Need:
        return lambda wildcards, input, attempt: math.ceil(
            (base + rate * megabytes(input)) * 2 ** (attempt - 1)
        )

    return {"mem_mb": growing(*mem_mb), "runtime": growing(*minutes)}


def assembler_needs(
    *, mem_mb: tuple[float, float], minutes: tuple[float, float]
) -> dict[str, Need]:
    working, recording = needs(mem_mb=mem_mb, minutes=minutes), {"mem_mb": 1000, "runtime": 5}

    def need(key: str) -> Need:
        return lambda wildcards, input, attempt: (
            working[key](wildcards, input, attempt) if attempt <= MAX_TRIES else recording[key]
        )

    return {key: need(key) for key in working} | {
        "tries_left": lambda wildcards, attempt: MAX_TRIES + 1 - attempt
    }


def threads_by_size(*, max_threads: int, megabytes_each: float) -> Need:
    """A small job takes one thread, so that many run side by side."""
    return lambda wildcards, input: min(max_threads, 1 + int(megabytes(input) / megabytes_each))


def megabytes(paths: Iterable[str]) -> float:
    """Unpacked. A file that is yet to be made is weighed again when the job starts."""
    inputs = [Path(path) for path in paths]
    files = [
        file
        for path in inputs
        for file in (path.iterdir() if path.is_dir() else [path])
        if file.is_file()
    ]
    return (
        sum(file.stat().st_size * (_UNPACKED_SIZE if is_compressed(file) else 1) for file in files)
        / 1e6
    )
