"""Learning the libraries with no reference: from short inserts first, and with them the long."""

import logging
from collections.abc import Sequence

from spantig.extend.model import Model, build_model
from spantig.extend.seeds import grow_seed
from spantig.extend.stopping import Limits
from spantig.pairs.indexing import IndexedPairs
from spantig.pairs.inserts import Inserts, learn_inserts
from spantig.pairs.library import PairLibrary

logger = logging.getLogger(__name__)

_SAMPLED_BASES, _PROBED_BASES, _LONGEST_PROBE, _MAX_PROBES = 1_000_000, 400_000, 150_000, 50


def calibrate(pairs: IndexedPairs, libraries: Sequence[PairLibrary]) -> list[Inserts | None]:
    """Unbranched runs of K-mers may be too short to hold an insert. Then some are extended."""
    logger.info("Measuring inserts")
    runs = pairs.index.solid_runs(_SAMPLED_BASES)
    inserts = learn_inserts(pairs, libraries, runs)
    settled = [own if own and own.settled else None for own in inserts]
    if all(settled) or not any(inserts):
        return inserts
    probes = _probes(build_model(pairs, settled if any(settled) else inserts), runs)
    again = learn_inserts(pairs, libraries, probes)
    return [a or b or c for a, b, c in zip(settled, again, inserts, strict=True)]


def _probes(model: Model, runs: list[bytes]) -> list[bytes]:
    probes: list[bytes] = []
    seen: set[int] = set()
    for run in sorted(runs, key=len, reverse=True):
        if len(probes) == _MAX_PROBES or sum(map(len, probes)) >= _PROBED_BASES:
            break
        kmers = model.pairs.index.kmers(run)[model.pairs.single_copy(run)]
        if 2 * len(kmers) > len(run) and kmers[len(kmers) // 2] not in seen:
            probes.append(grow_seed(model, run, "both", Limits(_LONGEST_PROBE)).sequence.upper())
            seen.update(model.pairs.index.kmers(probes[-1]).tolist())
    return probes
