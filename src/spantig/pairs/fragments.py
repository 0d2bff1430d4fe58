"""Learning the libraries from an assembly, in the form that the core's read mapper takes."""

import logging
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spantig import _core
from spantig.base.errors import InputError
from spantig.pairs.indexing import IndexedPairs
from spantig.pairs.inserts import Inserts, learn_inserts
from spantig.pairs.library import PairLibrary
from spantig.pairs.thresholds import MIN_COVERED
from spantig.stats.medians import weighted_median

logger = logging.getLogger(__name__)


def covered_share(pairs: IndexedPairs, texts: Sequence[bytes]) -> float:
    """The share of the texts' K-mers that recur in the reads."""
    found = sum(np.count_nonzero(pairs.index.depths(text)) for text in texts)
    return float(found / max(1, sum(max(0, len(text) - pairs.k + 1) for text in texts)))


def check_origin(pairs: IndexedPairs, texts: Sequence[bytes], path: str) -> None:
    if (share := covered_share(pairs, texts)) < MIN_COVERED:
        problem = f"the reads do not belong to it: they cover {share:.0%} of its sequence"
        raise InputError(path, f"{problem}. Give the reads from which it was assembled")


def with_unit_of(pairs: IndexedPairs, single: Sequence[bytes]) -> IndexedPairs:
    """Take one copy's depth from these texts. The commonest depth may be a duplication's."""
    depths = [pairs.index.depths(text)[pairs.k - 1 :] for text in single]
    depths = [own[own > 0] for own in depths if own.any()]
    if not depths:
        return pairs
    medians, sizes = [np.median(own) for own in depths], [len(own) for own in depths]
    unit = weighted_median(np.array(medians, float), np.array(sizes, float))
    return replace(pairs, unit_depth=unit, genome_size=pairs.genome_size * pairs.unit_depth / unit)


def inserts_on(
    pairs: IndexedPairs, libraries: Sequence[PairLibrary], texts: Sequence[bytes]
) -> tuple[list[Inserts | None], list[str]]:
    """The inserts, and a warning for each library that has to be left out."""
    logger.info("Measuring inserts")
    inserts = learn_inserts(pairs, libraries, texts)
    problem = (
        "too few of its pairs lie on one contig to show their inserts. Check that its reads are "
        "mates from this genome, or give --insert-size and --orientation after it"
    )
    if not any(inserts):
        raise InputError(libraries[0].first, problem)
    lost = (library for library, own in zip(libraries, inserts, strict=True) if own is None)
    return inserts, [f"{library.first} is left out, as {problem}." for library in lost]


def fragments_of(pairs: IndexedPairs, inserts: Sequence[Inserts | None]) -> list[_core.Fragments]:
    return [
        _core.Fragments(False, count.read_length, 0, 0, [])
        if own is None
        else _core.Fragments(
            own.orientation == "outward",
            count.read_length,
            own.rate,
            own.shortest,
            own.density.tolist(),
        )
        for own, count in zip(inserts, pairs.counts, strict=True)
    ]
