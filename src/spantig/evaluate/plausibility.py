"""Telling reads that were given in place of an assembly."""

import numpy as np

from spantig import _core
from spantig.base.errors import InputError
from spantig.evaluate.thresholds import (
    DEPTH_KMER,
    DEPTH_SAMPLES,
    MAX_ASSEMBLY_DEPTH,
    MIN_READ_COUNT,
)
from spantig.formats.records import Genome, Records


def why_reads(assembly: Genome, reference: Genome | None, threads: int) -> str | None:
    """Why the file looks like reads, if it does."""
    if assembly.has_qualities:
        return "it has base qualities"
    if len(assembly) < MIN_READ_COUNT or len(assembly.bases) < DEPTH_KMER:
        return None
    if reference is not None:
        depth = len(assembly.bases) / len(reference.bases)
        return (
            f"it is {depth:.0f} times as long as the reference"
            if depth > MAX_ASSEMBLY_DEPTH
            else None
        )
    starts = np.linspace(0, len(assembly.bases) - DEPTH_KMER, DEPTH_SAMPLES, dtype=np.int64)
    starts = starts[assembly.bases[starts] != ord("N")]
    copies = _core.count_windows(assembly.bases, starts, DEPTH_KMER, threads)
    return (
        "most of it occurs many times over"
        if 2 * np.sum(copies > MAX_ASSEMBLY_DEPTH) > len(copies)
        else None
    )


def refuse_swapped(assembly: Genome, reads: Records) -> None:
    if len(assembly) > len(reads) and len(assembly.bases) > 2 * reads.total_length:
        problem = "it has far more sequence than the reads. Give the assembly first, then its reads"
        raise InputError(assembly.path, problem)
