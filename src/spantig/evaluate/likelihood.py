"""How well each assembly explains the same pairs, as CGAL measures it (Rahman and Pachter 2013)."""

import logging
from collections.abc import Sequence

import numpy as np

from spantig import _core
from spantig.base.errors import InputError
from spantig.formats.graph_parts import MAX_GRAPH_BASES
from spantig.formats.records import Genome
from spantig.pairs.fragments import (
    check_origin,
    covered_share,
    fragments_of,
    inserts_on,
)
from spantig.pairs.indexing import index_pairs
from spantig.pairs.library import PairLibrary
from spantig.pairs.thresholds import MIN_COVERED
from spantig.stats.contiguity import n50

logger = logging.getLogger(__name__)


def log_likelihoods(
    assemblies: Sequence[Genome], libraries: Sequence[PairLibrary], threads: int
) -> tuple[list[float], list[str]]:
    """One for each assembly, and warnings. All are judged by the inserts on the most contiguous."""
    for assembly in assemblies:
        if len(assembly.bases) > MAX_GRAPH_BASES:
            problem = f"it has over {MAX_GRAPH_BASES:,} bases, too many for a likelihood"
            raise InputError(assembly.path, f"{problem}. Leave out the pairs")
    pairs = index_pairs(libraries, threads)
    foreign = [covered_share(pairs, list(assembly)) < MIN_COVERED for assembly in assemblies]
    model = assemblies[
        max(range(len(foreign)), key=lambda n: (not foreign[n], n50(assemblies[n].lengths)))
    ]
    check_origin(pairs, list(model), model.path)
    inserts, warnings = inserts_on(pairs, libraries, list(model))
    fragments, values = fragments_of(pairs, inserts), []
    for assembly, is_foreign in zip(assemblies, foreign, strict=True):
        logger.info("Mapping reads to %s", assembly.path)
        if is_foreign:
            warnings.append(f"The reads do not belong to {assembly.path}.")
        loops = [(n, n, 0) for n in np.flatnonzero(np.repeat(assembly.circular, 2))]
        contigs = _core.OrientedGraph(
            assembly.bases, assembly.offsets, np.array(loops, np.int64).reshape(-1, 3)
        )
        values.append(round(_core.read_likelihood(contigs, pairs.index, fragments, threads), 1))
    for warning in warnings:
        logger.warning("%s", warning)
    return values, warnings
