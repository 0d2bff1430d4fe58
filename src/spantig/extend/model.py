"""What the search knows of the reads."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.extend.thresholds import MAX_STEP, MIN_OVERLAP, MIN_STEP
from spantig.pairs.indexing import IndexedPairs
from spantig.pairs.inserts import Inserts


@dataclass(frozen=True)
class Model:
    pairs: IndexedPairs
    inserts: Sequence[Inserts | None]
    core: _core.PairModel
    step: int  # the bases that each extension adds
    reach: int  # the longest insert


def build_model(pairs: IndexedPairs, inserts: Sequence[Inserts | None]) -> Model:
    """A library without inserts adds to the K-mers' depths alone. At least one must have them."""
    libraries, gaps = [], []
    for own, count in zip(inserts, pairs.counts, strict=True):
        if own is None:
            libraries.append(_core.InsertModel(False, count.read_length, 0, 0, np.empty(0)))
            continue
        outward = own.orientation == "outward"
        libraries.append(
            _core.InsertModel(outward, count.read_length, own.rate, own.shortest, own.density)
        )
        gaps.append(own.mean - count.read_length)
    core = _core.PairModel(pairs.index, libraries, pairs.unit_depth, MIN_OVERLAP)
    # So that the reads on a step's last base still have their mates on the steps before.
    step = min(MAX_STEP, max(MIN_STEP, round(min(gaps) / 2)))
    return Model(pairs, inserts, core, step, max(own.longest for own in inserts if own))
