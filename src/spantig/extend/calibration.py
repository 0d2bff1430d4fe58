"""Learning the libraries with no reference: from short inserts first, and with them the long."""

import logging
from collections.abc import Sequence

from spantig.extend.model import Model, build_model
from spantig.extend.seeds import grow_seed
from spantig.extend.stopping import Limits
from spantig.extend.thresholds import MAX_PROBE_LENGTH, MAX_PROBED_BASES, MAX_PROBES, SAMPLED_BASES
from spantig.pairs.indexing import IndexedPairs
from spantig.pairs.inserts import Inserts, learn_inserts
from spantig.pairs.library import PairLibrary

logger = logging.getLogger(__name__)


def calibrate(pairs: IndexedPairs, libraries: Sequence[PairLibrary]) -> list[Inserts | None]:
    """The de Bruijn graph's unitigs may be too short to hold an insert. Then some are extended."""
    logger.info("Measuring inserts")
    unitigs = pairs.index.solid_runs(SAMPLED_BASES)
    inserts = learn_inserts(pairs, libraries, unitigs)
    settled = [own if own and own.settled else None for own in inserts]
    if all(settled) or not any(inserts):
        return inserts
    probes = _probes(build_model(pairs, settled if any(settled) else inserts), unitigs)
    again = learn_inserts(pairs, libraries, probes)
    return [a or b or c for a, b, c in zip(settled, again, inserts, strict=True)]


def _probes(model: Model, unitigs: list[bytes]) -> list[bytes]:
    probes: list[bytes] = []
    seen: set[int] = set()
    for unitig in sorted(unitigs, key=len, reverse=True):
        if len(probes) == MAX_PROBES or sum(map(len, probes)) >= MAX_PROBED_BASES:
            break
        kmers = model.pairs.index.kmers(unitig)[model.pairs.single_copy(unitig)]
        if 2 * len(kmers) > len(unitig) and kmers[len(kmers) // 2] not in seen:
            grown = grow_seed(model, unitig, "both", Limits(MAX_PROBE_LENGTH))
            probes.append(grown.sequence.upper())
            seen.update(model.pairs.index.kmers(probes[-1]).tolist())
    return probes
