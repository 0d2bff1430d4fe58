"""A genome's tile graph, from noisy reads (Lam et al. 2014, Algorithm 2, steps 1 to 7)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spantig import _core
from spantig.base.errors import TOO_FEW_OVERLAPS, InputError
from spantig.consensus.agreement import reconcile
from spantig.consensus.polishing import ErrorRates, refine, vote
from spantig.consensus.tandem import level_unspanned_arrays
from spantig.consensus.thresholds import MAX_REGROWTHS, PIECE_READ_LENGTHS
from spantig.formats.records import Reads, Records, Sequences, Spliced
from spantig.tiles.pruning import clip_tips, prune
from spantig.tiles.settings import Settings, Tolerance
from spantig.tiles.unitigs import UnitigGraph


@dataclass(frozen=True)
class Drafted:
    """`graph` and `draft` number their unitigs alike, but the graph counts both directions."""

    reads: Reads
    settings: Settings
    graph: UnitigGraph
    draft: _core.Draft
    rates: ErrorRates
    open_arrays: Sequence[bytes] = ()


@dataclass(frozen=True)
class Consensus:
    """What one round leaves for the next."""

    unitigs: list[bytes]
    joining: Spliced  # the corrected reads that go from one unitig to another


def raw_round(
    reads: Reads, settings: Settings, earlier: Consensus | None, threads: int
) -> Consensus:
    """The reads add what the graph lacks, errors and all, and are then put to a vote."""
    tiling = _tiling_of(earlier, settings, threads)
    _grow(tiling, reads, settings.for_raw, threads)
    draft = draft_from(tiling, reads, settings, threads).draft
    return Consensus(
        draft.sequences(), spell(_core.PhasedReads(draft), settings.overlap, min_tokens=2)
    )


def last_round(reads: Reads, settings: Settings, earlier: Consensus, threads: int) -> Drafted:
    """Two noisy tilings of one place may miss each other. Built again from consensus, they meet."""
    drafted = draft_from(_tiling_of(earlier, settings, threads), reads, settings, threads)
    arrays = level_unspanned_arrays(drafted.draft, drafted.graph, reads, settings)
    return replace(drafted, open_arrays=arrays)


def draft_from(tiling: _core.Tiling, reads: Reads, settings: Settings, threads: int) -> Drafted:
    """Thread the reads on the tiles, keep what they support, and take their consensus."""
    graph = _settle(tiling, reads, settings, threads)
    draft = _core.Draft(tiling, reads.core)
    rates = vote(draft, reads, settings, threads)
    if settings.is_very_noisy:
        rates = refine(draft, reads, rates, threads, rounds=2)
    reconcile(draft, graph, settings)
    return Drafted(reads, settings, graph, draft, rates)


def _tiling_of(consensus: Consensus | None, settings: Settings, threads: int) -> _core.Tiling:
    """The long unitigs come first, in pieces that overlap. Corrected reads then bring the joins."""
    tiling = settings.new_tiling()
    if not consensus:
        return tiling
    size = PIECE_READ_LENGTHS * settings.read_length
    pieces = Sequences.of(
        [
            unitig[start : start + size + 3 * settings.overlap]
            for unitig in sorted(consensus.unitigs, key=len, reverse=True)
            for start in range(0, len(unitig) - 2 * settings.overlap, size)
        ]
    )
    tiling.grow(pieces.core, np.arange(len(pieces)), settings.for_corrected, threads)
    _grow(tiling, consensus.joining, settings.for_corrected, threads)
    return tiling


def _grow(tiling: _core.Tiling, reads: Records, tolerance: Tolerance, threads: int) -> None:
    longest_first = np.argsort(-reads.lengths, kind="stable")
    tiling.grow(reads.core, longest_first, tolerance, threads)


def _settle(tiling: _core.Tiling, reads: Reads, settings: Settings, threads: int) -> UnitigGraph:
    clip_tips(tiling, settings)
    threading = reads.core, settings.for_raw, threads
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


def spell(reads: _core.PhasedReads, min_length: int, *, min_tokens: int) -> Spliced:
    bases, offsets, splices = reads.spell(min_length, min_tokens)
    return Spliced(Sequences(bases, offsets), splices)


def too_few_overlaps(reads: Reads) -> InputError:
    return InputError(
        ", ".join(reads.paths),
        f"{TOO_FEW_OVERLAPS}. They may be too few for the genome, or "
        "have more than about 15% errors. Give more reads, or better ones",
    )
