"""Where each part of a reference lies in an assembly.

Most blocks match exactly or closely, and the core places those. minimap2 aligns the rest. A block
may have several places, if they are equally good, and a block that aligns in part keeps that part.
"""

import logging
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from spantig.align.blocks import cut_blocks
from spantig.align.exact import place_exactly
from spantig.align.inexact import BLOCK, align_closely, align_with, not_aligned_again, pieces_of
from spantig.align.programs import find_aligner
from spantig.align.segments import as_table, merge, straighten, trim_at_indels
from spantig.align.thresholds import BLOCK_FLANK
from spantig.base.arrays import Ints
from spantig.base.errors import UsageError
from spantig.formats.records import Genome
from spantig.formats.results import folder_problem
from spantig.options.checks import BLOCK_SIZE, StrPath, check_range

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Placing:
    """With `whole_blocks`, a block has no gap and no clip, as in the original program, PDRi."""

    block_size: int = BLOCK_SIZE
    aligner: str = "builtin"
    whole_blocks: bool = False
    merge_offset: int = 0

    def __post_init__(self) -> None:
        check_range("--block-size", self.block_size, 20, 1_000_000)
        check_range("--merge-offset", self.merge_offset, 0, 1_000_000_000)
        find_aligner(self.aligner)


def place_reference(
    reference: Genome,
    assembly: Genome,
    placing: Placing,
    threads: int,
    temp_dir: StrPath | None = None,
) -> Ints:
    """A table of segments. Those that overlap in the reference are alternatives."""
    size = min(placing.block_size, int(reference.lengths.max()))
    blocks, pieces, whole = cut_blocks(reference, size), as_table([]), placing.whole_blocks
    builtin = placing.aligner == "builtin"
    if builtin:
        logger.info("Placing %d blocks", len(blocks.start))
        pieces, covered = place_exactly(
            reference, assembly, blocks, size, whole_blocks=whole, threads=threads
        )
        blocks = blocks.chosen(~covered)
    if builtin and len(blocks.start):
        parts = align_closely(reference, assembly, blocks, threads)
        aligned = pieces_of(parts, reference, assembly, blocks, whole_blocks=whole)
        pieces = np.concatenate([not_aligned_again(pieces, aligned, blocks), aligned])
        blocks = blocks.chosen(np.bincount(parts[:, BLOCK], minlength=len(blocks.start)) == 0)
    if len(blocks.start):
        logger.info("Aligning %d blocks", len(blocks.start))
        aligner, flank = find_aligner(placing.aligner), 0 if whole and not builtin else BLOCK_FLANK
        with _scratch(temp_dir) as folder:
            parts = align_with(
                aligner,
                reference,
                assembly,
                blocks,
                Path(folder),
                flank=flank,
                narrow=builtin,
                threads=threads,
            )
        aligned = pieces_of(parts, reference, assembly, blocks, whole_blocks=whole)
        pieces = np.concatenate([pieces, aligned])
    segments = trim_at_indels(merge(pieces))
    return merge(straighten(segments, placing.merge_offset)) if placing.merge_offset else segments


def _scratch(parent: StrPath | None) -> TemporaryDirectory[str]:
    if parent is not None:
        if problem := folder_problem(parent):
            raise UsageError(f"{problem}. Choose another --temp-dir.")
        Path(parent).mkdir(parents=True, exist_ok=True)
    return TemporaryDirectory(prefix="spantig-", dir=parent)
