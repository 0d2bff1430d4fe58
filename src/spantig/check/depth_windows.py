"""The mean depth in equal windows along each contig."""

import numpy as np

from spantig.base.arrays import Floats
from spantig.check.coverage import Coverage

_WINDOWS = 200
_PLACES_IN_WINDOW = 16


def depth_in_windows(coverage: Coverage, start: int = 0, *, reverse: bool = False) -> Floats:
    """From `start` onwards or backwards, for a circle that was turned after the mapping."""
    count = _WINDOWS * _PLACES_IN_WINDOW
    steps = ((np.arange(count) + 0.5) * coverage.length / count).astype(np.int64)
    depths = coverage.depth_at(start - 1 - steps if reverse else start + steps)
    windows: Floats = depths.reshape(_WINDOWS, -1).mean(axis=1)
    return windows
