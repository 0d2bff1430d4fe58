"""What a job asks of the cluster. It grows with the job's input, and doubles with each retry."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple, Protocol

from spantig.base.cost import assembly_cost
from spantig.formats.read_files import is_fasta
from spantig.formats.streams import is_compressed

# An assembler that was stopped this many times gets one more job, which only records that.
MAX_TRIES = 3
_UNPACKED_SIZE = 4

# What Snakemake's own process takes in a job, and the room left for other genomes and machines.
_JOB_MEGABYTES, _JOB_MINUTES, _MEMORY_MARGIN, _TIME_MARGIN = 500, 10, 1.5, 4
# Megabytes and seconds of polishing, for each megabyte of pairs.
_PAIRS_MEMORY, _PAIRS_SECONDS = 6, 0.5

Need = Callable[..., int]


class Inputs(Protocol):
    reads: list[str]
    pairs: list[str]


def needs(*, mem_mb: tuple[float, float], minutes: tuple[float, float]) -> dict[str, Need]:
    """A rule's resources. Each pair is a base, and an amount for each megabyte of input."""

    def growing(base: float, rate: float) -> Need:
        return lambda wildcards, input, attempt: math.ceil(
            (base + rate * megabytes(input)) * 2 ** (attempt - 1)
        )

    return {"mem_mb": growing(*mem_mb), "runtime": growing(*minutes)}


class ReadSizes(NamedTuple):
    """In megabytes, unpacked, but for the bases of the long reads."""

    bases: float
    pairs: float
    total: float


def read_sizes(reads: Iterable[str], pairs: Iterable[str]) -> ReadSizes:
    sizes, paired = {path: megabytes([path]) for path in reads}, megabytes(pairs)
    # Half of FASTQ is qualities, and BAM is packed about as well.
    bases = sum(1e6 * size / (1 if is_fasta(path) else 2) for path, size in sizes.items())
    return ReadSizes(bases, paired, sum(sizes.values()) + paired)


def _of_inputs(wildcards: object, input: Inputs) -> ReadSizes:
    return read_sizes(input.reads, input.pairs)


def own_assembler_needs(sizes_of: Callable[..., ReadSizes] = _of_inputs) -> dict[str, Need]:
    """From the estimate with which `assemble` itself refuses a run. Pairs are held in memory."""

    def memory(wildcards: object, input: Inputs, attempt: int) -> int:
        sizes = sizes_of(wildcards, input)
        needed = _MEMORY_MARGIN * assembly_cost(sizes.bases).megabytes + _PAIRS_MEMORY * sizes.pairs
        return math.ceil((_JOB_MEGABYTES + needed) * (1 << attempt - 1))

    def minutes(wildcards: object, input: Inputs, threads: int, attempt: int) -> int:
        sizes = sizes_of(wildcards, input)
        seconds = assembly_cost(sizes.bases).cpu_seconds + _PAIRS_SECONDS * sizes.pairs
        # A tenth of the work is for one thread alone.
        needed = _TIME_MARGIN * seconds * (0.1 + 0.9 / threads) / 60
        return math.ceil((_JOB_MINUTES + needed) * (1 << attempt - 1))

    return {"mem_mb": memory, "runtime": minutes}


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
