"""A genome's tile graph, from noisy reads (Lam et al. 2014, Algorithm 2, steps 1 to 7)."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spantig import _core
from spantig.base.errors import InputError
from spantig.consensus.agreement import reconcile
from spantig.consensus.polishing import ErrorRates, refine, vote
from spantig.consensus.tandem import level_unspanned_arrays
from spantig.consensus.thresholds import MAX_REGROWTHS, PIECE_READ_LENGTHS
from spantig.formats.sequences import Reads, Sequences
from spantig.tiles.pruning import clip_tips, prune
from spantig.tiles.settings import Settings, Tolerance
from spantig.tiles.unitigs import UnitigGraph

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Drafted:
    """`graph` and `draft` number their unitigs alike, but the graph counts both directions."""

    reads: Reads
    settings: Settings
    tiling: _core.Tiling
    graph: UnitigGraph
    draft: _core.Draft
    rates: ErrorRates
    open_arrays: Sequence[bytes] = ()


def draft_genome(reads: Reads, settings: Settings, threads: int) -> Drafted:
    """Two noisy tilings of one place may miss each other. Built again from consensus, they meet."""
    earlier = None
    for _ in range(2 if settings.is_very_noisy else 1):
        earlier = _round(reads, settings, earlier, threads, adds_raw=True).draft
    drafted = _round(reads, settings, earlier, threads, adds_raw=False)
    return replace(
        drafted, open_arrays=level_unspanned_arrays(drafted.draft, drafted.graph, settings)
    )


def _round(
    reads: Reads, settings: Settings, earlier: _core.Draft | None, threads: int, *, adds_raw: bool
) -> Drafted:
    logger.info("Tiling the genome again" if earlier else "Tiling the genome")
    tiling = settings.new_tiling()
    if earlier:
        _grow_from_consensus(tiling, earlier, settings, threads)
    if adds_raw:
        _grow(tiling, reads, settings.for_raw, threads)
    return draft_from(tiling, reads, settings, threads)


def draft_from(tiling: _core.Tiling, reads: Reads, settings: Settings, threads: int) -> Drafted:
    """Thread the reads on the tiles, keep what they support, and take their consensus."""
    graph = _settle(tiling, reads, settings, threads)
    draft = _core.Draft(tiling, reads.bases, reads.offsets)
    rates = vote(draft, reads, threads)
    if settings.is_very_noisy:
        rates = refine(draft, reads, rates, threads, rounds=2)
    reconcile(draft, graph, settings.overlap)
    return Drafted(reads, settings, tiling, graph, draft, rates)


def _grow_from_consensus(
    tiling: _core.Tiling, draft: _core.Draft, settings: Settings, threads: int
) -> None:
    """The long unitigs come first, in pieces that overlap. Corrected reads then bring the joins."""
    size = PIECE_READ_LENGTHS * settings.read_length
    pieces = Sequences.of(
        [
            unitig[start : start + size + 3 * settings.overlap]
            for unitig in sorted(draft.sequences(), key=len, reverse=True)
            for start in range(0, len(unitig) - 2 * settings.overlap, size)
        ]
    )
    tiling.grow(
        pieces.bases, pieces.offsets, np.arange(len(pieces)), settings.for_corrected, threads
    )
    reads = Sequences(*_core.PhasedReads(draft).spell(settings.overlap, 2))
    _grow(tiling, reads, settings.for_corrected, threads)


def _grow(tiling: _core.Tiling, reads: Sequences, tolerance: Tolerance, threads: int) -> None:
    longest_first = np.argsort(-reads.lengths, kind="stable")
    tiling.grow(reads.bases, reads.offsets, longest_first, tolerance, threads)


def _settle(tiling: _core.Tiling, reads: Reads, settings: Settings, threads: int) -> UnitigGraph:
    clip_tips(tiling, settings)
    threading = reads.bases, reads.offsets, settings.for_raw, threads
    tiling.thread(*threading)
    # Reads that scatter over parallel branches can leave each of them too weak to stay.
    for regrowths in range(MAX_REGROWTHS, -1, -1):
        for _ in range(2):
            prune(tiling, settings)
            tiling.rethread(*threading)
        if not regrowths or not tiling.grow_free_ends(*threading):
            break
    graph = UnitigGraph.of(tiling, settings.read_length)
    if not len(graph.length):
        raise too_few_overlaps(reads)
    return graph


def too_few_overlaps(reads: Reads) -> InputError:
    return InputError(
        ", ".join(reads.paths),
        "too few of the reads overlap to build a contig. They may be too few for the genome, or "
        "have more than about 15% errors. Give more reads, or better ones",
    )
