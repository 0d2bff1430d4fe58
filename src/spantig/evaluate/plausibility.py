"""Telling reads that were given in place of an assembly."""

import numpy as np

from spantig import _core
from spantig.formats.sequences import Genome

_MAX_DEPTH = 4
_FEWEST_READS = 20
_PROBE = 24


def why_reads(assembly: Genome, reference: Genome | None, threads: int) -> str | None:
    """Why the file looks like reads, if it does."""
    if assembly.has_qualities:
        return "it has base qualities"
    if len(assembly) < _FEWEST_READS or len(assembly.bases) < _PROBE:
        return None
    if reference is not None:
        depth = len(assembly.bases) / len(reference.bases)
        return f"it is {depth:.0f} times as long as the reference" if depth > _MAX_DEPTH else None
    starts = np.linspace(0, len(assembly.bases) - _PROBE, 500, dtype=np.int64)
    starts = starts[assembly.bases[starts] != ord("N")]
    copies = _core.count_windows(assembly.bases, starts, _PROBE, threads)
    return (
        "most of it occurs many times over"
        if 2 * np.sum(copies > _MAX_DEPTH) > len(copies)
        else None
    )
