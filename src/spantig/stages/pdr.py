"""The `pdr` stage: alignment, then the score."""

import logging
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from spantig.align.placement import Placing, place_reference
from spantig.align.segments import END, RECORD, START, footprint, to_paf
from spantig.base.arrays import Ints
from spantig.evaluate import origins
from spantig.evaluate.gaps import count_ambiguous
from spantig.evaluate.losses import Difference, Loss, list_losses
from spantig.evaluate.pdr import Pdr, is_identical, score_pdr
from spantig.evaluate.plausibility import why_reads
from spantig.formats.paf import write_paf
from spantig.formats.records import Genome
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_table
from spantig.formats.topology import read_reference
from spantig.options.checks import BLOCK_SIZE, StrPath, Topology, thread_count
from spantig.options.pdr import PdrOptions

logger = logging.getLogger(__name__)

ALIGNMENT, LOSSES, DIFFERENCES = "alignment.paf", "losses.tsv", "differences.tsv"


@dataclass(frozen=True)
class PdrResult(Pdr):
    """`records` gives each record's length without N, and how much of that has a place.

    `inferred_circles` has each record that was taken for a circle, and a contig across its ends.
    """

    identical: bool
    records: dict[str, tuple[int, int]]
    warnings: tuple[str, ...]
    ambiguous_bases: int = 0
    inferred_circles: dict[str, str] = field(default_factory=dict)


def measure_pdr(
    reference: StrPath,
    assembly: StrPath,
    output: StrPath | None = None,
    *,
    topology: Topology | None = None,
    block_size: int = BLOCK_SIZE,
    aligner: StrPath = "builtin",
    whole_blocks: bool = False,
    merge_offset: int = 0,
    temp_dir: StrPath | None = None,
    threads: int | None = None,
) -> PdrResult:
    """Measure how well an assembly keeps the distances between positions of the reference.

    Args:
        reference: A file of the true genome.
        assembly: A file of contigs.
        output: The folder for the result files. With None, nothing is written.
        topology: The shape of every replicon of the reference. By default, its headers say,
            or else a record is a circle if a contig runs across its ends.
        block_size: The reference is aligned in blocks of this many bases.
        aligner: "builtin", "bwa", "minimap2", or the path of either program.
        whole_blocks: Drop a block that aligns only in part, as PDRi does.
        merge_offset: The largest offset, in bases, at which two aligned segments still merge.
        temp_dir: The folder for the aligner's temporary files. By default, the system's.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        PDR from 0 to 1, its variants, and the kinds of loss that make up 1 - PDR.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    PdrOptions.check(locals())
    threads = thread_count(threads)
    placing = Placing(
        block_size=block_size,
        aligner=str(aligner),
        whole_blocks=whole_blocks,
        merge_offset=merge_offset,
    )
    if output is not None:
        check_folder(output, [ALIGNMENT, LOSSES, DIFFERENCES], [reference, assembly])
    records, contigs = read_reference(reference, topology), read_genome(assembly)
    if output is None:
        return score_assembly(records, contigs, placing, None, threads, temp_dir)
    with staged(output) as folder:
        result = score_assembly(records, contigs, placing, folder, threads, temp_dir)
        inputs = {"reference": records.path, "assembly": contigs.path}
        write_summary(folder, {"topology": topology, **asdict(placing)}, inputs, asdict(result))
    return result


def score_assembly(
    records: Genome,
    contigs: Genome,
    placing: Placing,
    folder: Path | None,
    threads: int,
    temp_dir: StrPath | None = None,
) -> PdrResult:
    """Align and score. If there is a folder, write the alignment and the losses there."""
    warnings = warn_of_reads(contigs, records, threads)
    records, segments, crossings = align_assembly(records, contigs, placing, threads, temp_dir)
    for warning in origins.in_words(records, crossings):
        warnings.append(warning)
        logger.warning("%s: %s", contigs.path, warning)
    if not len(segments):
        warnings.append(f"No part of {records.path} aligns to {contigs.path}, so PDR is 0.")
        logger.warning("%s", warnings[-1])
    logger.info("Scoring %d segments", len(segments))
    score = score_pdr(records, contigs, segments, threads)
    if folder is not None:
        write_paf(folder / ALIGNMENT, to_paf(segments, records, contigs))
        losses, differences = list_losses(records, contigs, segments, score, threads)
        write_table(folder / LOSSES, Loss._fields, losses)
        write_table(folder / DIFFERENCES, Difference._fields, differences)
    return PdrResult(
        **asdict(score),
        identical=is_identical(records, contigs),
        records=_by_record(records, segments),
        warnings=tuple(warnings),
        ambiguous_bases=count_ambiguous(contigs),
        inferred_circles={
            records.names[own.record]: contigs.names[own.contig] for own in crossings if own.closes
        },
    )


def align_assembly(
    records: Genome, contigs: Genome, placing: Placing, threads: int, temp_dir: StrPath | None
) -> tuple[Genome, Ints, list[origins.Crossing]]:
    """The records with the shapes that the contigs show, the segments, and what showed them."""
    records = origins.closed(records, rotated := origins.rotations(records, contigs))
    segments = place_reference(records, contigs, placing, threads, temp_dir)
    crossings = origins.crossings(records, contigs, segments)
    if any(own.closes for own in crossings):  # a circle's blocks are placed a little differently
        records = origins.closed(records, crossings)
        segments = place_reference(records, contigs, placing, threads, temp_dir)
    return records, segments, sorted(rotated + crossings)


def warn_of_reads(contigs: Genome, records: Genome | None, threads: int) -> list[str]:
    if not (reason := why_reads(contigs, records, threads)):
        return []
    warning = f"{contigs.path} looks like reads, not an assembly: {reason}."
    logger.warning("%s", warning)
    return [warning]


def _by_record(records: Genome, segments: Ints) -> dict[str, tuple[int, int]]:
    covered = footprint(segments)
    placed = np.bincount(covered[:, RECORD], covered[:, END] - covered[:, START], len(records))
    called = (
        np.count_nonzero(own != ord("N")) for own in np.split(records.bases, records.offsets[1:-1])
    )
    return {
        name: (int(length), int(own))
        for name, length, own in zip(records.names, called, placed, strict=True)
    }
