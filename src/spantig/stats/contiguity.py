"""Statistics of lengths."""

import numpy as np

from spantig.base.arrays import Ints


def n50(lengths: Ints, counts: Ints | int = 1) -> int:
    """The greatest length such that sequences at least that long hold half of the bases."""
    order = np.argsort(lengths)[::-1]
    held = np.cumsum((lengths * counts)[order])
    return int(lengths[order][np.searchsorted(2 * held, held[-1])])


def ngx(lengths: Ints, genome_length: int) -> list[int]:
    """For x from 1 to 100, the greatest length such that those as long hold x% of the genome."""
    descending = np.sort(lengths)[::-1]
    enough = np.searchsorted(100 * np.cumsum(descending), np.arange(1, 101) * genome_length)
    return [int(length) for length in np.append(descending, 0)[enough]]
