"""Polishing an assembly that came from elsewhere, and so has no reads mapped to it yet."""

import logging
from dataclasses import replace

import numpy as np

from spantig.base.errors import InputError
from spantig.check.coverage import coverage_of
from spantig.check.mapping import Mapping, map_reads
from spantig.check.patches import find_patches
from spantig.formats.records import Genome, Reads, Sequences
from spantig.polish.changes import Change, by_contig, changed, compatible, composed, tidied
from spantig.polish.pair_mapping import map_pairs
from spantig.polish.rounds import ForeignPairsError, Polished, polish
from spantig.polish.thresholds import MAX_UNCOVERED_SHARE
from spantig.tiles.profile import profile_reads
from spantig.tiles.settings import Settings

logger = logging.getLogger(__name__)


def polish_genome(
    genome: Genome, reads: Reads | None, mates: Reads | None, threads: int
) -> Polished:
    texts, long = list(genome), None
    patches: list[list[Change]] = [[] for _ in texts]
    if reads:
        settings = Settings.for_reads(reads, profile_reads(reads, threads).error_rate)
        logger.info("Mapping the long reads")
        long = map_reads(texts, genome.circular.tolist(), reads, settings, threads)
        _check_mapped(long, reads, genome)
        if any(patches := by_contig(_patches(long), len(texts))):
            texts = [changed(*own) for own in zip(texts, patches, strict=True)]
            long = map_reads(texts, genome.circular.tolist(), reads, settings, threads)
    contigs = long.contigs if long else Sequences.of(texts)
    pairs = map_pairs(contigs, genome.circular, mates, threads).mapping if mates else None
    try:
        found = polish(long, pairs, threads, is_own=False)
    except ForeignPairsError as error:
        raise InputError(", ".join(mates.paths if mates else ()), str(error)) from None
    changes = [
        tidied(composed(first, second, middle), given)
        for first, second, middle, given in zip(patches, found.changes, texts, genome, strict=True)
    ]
    return replace(found, changes=changes)


def _check_mapped(mapping: Mapping, reads: Reads, genome: Genome) -> None:
    enough = (1 - MAX_UNCOVERED_SHARE) * min(len(genome.bases), reads.total_length)
    if mapping.mapped.sum() < enough:
        raise InputError(
            ", ".join(reads.paths),
            f"hardly any of the reads map to {genome.path}. Give long reads of this isolate, or "
            "short ones after --pairs",
        )


def _patches(mapping: Mapping) -> list[Change]:
    """Stretches so wrong that the reads' alignments break there, each as one read has it."""
    coverages = coverage_of(mapping, np.zeros((len(mapping.reads), 2), bool))
    return compatible(
        [
            Change(number, start, max(start, end), bases + mapping.contigs[number][end:start])
            for number, start, end, bases in find_patches(mapping, coverages)
            if 0 < min(start, end) <= max(start, end) < mapping.contigs.lengths[number]
        ]
    )
