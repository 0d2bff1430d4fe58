"""The `pdr` stage: alignment, then the score. The workflow runs the two as separate jobs."""

import logging
from dataclasses import asdict, dataclass
from pathlib import Path

from spantig.align.placement import BLOCK_SIZE, place_reference
from spantig.align.segments import from_paf, to_paf
from spantig.arrays import Ints
from spantig.evaluate.pdr import is_identical, score_pdr
from spantig.formats.paf import read_paf, write_paf
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import Genome, read_genome
from spantig.options import StrPath, Topology, thread_count

logger = logging.getLogger(__name__)

ALIGNMENT = "alignment.paf"


@dataclass(frozen=True)
class PdrResult:
    """`reference_length` leaves out N, and `aligned_length` is the part of it that has a place."""

    pdr: float
    identical: bool
    reference_length: int
    aligned_length: int


def measure_pdr(
    reference: StrPath,
    assembly: StrPath,
    output: StrPath | None = None,
    *,
    topology: Topology | None = None,
    threads: int | None = None,
) -> PdrResult:
    """Measure how well an assembly keeps the distances between positions of the reference.

    `topology` describes the reference. Files are written only if `output` names a folder.
    """
    threads = thread_count(threads)
    if output is not None:
        check_folder(output, [ALIGNMENT], [reference, assembly])
    records, contigs = read_genome(reference, topology), read_genome(assembly)
    segments = place_reference(records, contigs, threads)
    result = _score(records, contigs, segments, threads)
    if output is not None:
        with staged(output) as folder:
            write_paf(folder / ALIGNMENT, to_paf(segments, records, contigs))
            _summarise(folder, records, contigs, topology, result)
    return result


def write_alignment(
    reference: StrPath, assembly: StrPath, output: StrPath, topology: Topology | None, threads: int
) -> None:
    """The first half of `measure_pdr`: write alignment.paf."""
    records, contigs = read_genome(reference, topology), read_genome(assembly)
    segments = place_reference(records, contigs, threads)
    with staged(output) as folder:
        write_paf(folder / ALIGNMENT, to_paf(segments, records, contigs))


def score_alignment(
    reference: StrPath, assembly: StrPath, output: StrPath, topology: Topology | None, threads: int
) -> PdrResult:
    """The second half: score the alignment.paf that is in `output`."""
    records, contigs = read_genome(reference, topology), read_genome(assembly)
    path = Path(output, ALIGNMENT)
    result = _score(records, contigs, from_paf(read_paf(path), records, contigs, path), threads)
    with staged(output) as folder:
        _summarise(folder, records, contigs, topology, result)
    return result


def _score(records: Genome, contigs: Genome, segments: Ints, threads: int) -> PdrResult:
    if not len(segments):
        logger.warning("No part of %s aligns to %s, so PDR is 0.", records.path, contigs.path)
    logger.info("Scoring %d segments", len(segments))
    score = score_pdr(records, contigs, segments, threads)
    return PdrResult(score.pdr, is_identical(records, contigs), score.positions, score.placed)


def _summarise(
    folder: Path, records: Genome, contigs: Genome, topology: Topology | None, result: PdrResult
) -> None:
    inputs = {"reference": records.path, "assembly": contigs.path}
    write_summary(folder, {"topology": topology, "block_size": BLOCK_SIZE}, inputs, asdict(result))
