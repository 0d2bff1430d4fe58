"""The copies of one repeat, taken together."""

import numpy as np
from numpy.typing import ArrayLike

from spantig.base.arrays import Floats
from spantig.plan.thresholds import LAST_COPY_UNSETTLED


def chance_unresolved(copies: ArrayLike, unbridged: ArrayLike) -> Floats:
    """From the chance that one copy is unbridged. The last copy has only one path left to take.

    Of three or more, depth must also show that it is the last.
    """
    count, chance = np.asarray(copies), np.asarray(unbridged, float)
    one = count * chance * (1 - chance) ** (count - 1)
    more = 1 - (1 - chance) ** count - one
    many: Floats = np.maximum(0, more) + LAST_COPY_UNSETTLED * one
    return np.where(count > 2, many, chance**count)
