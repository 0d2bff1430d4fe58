"""The papers' read model: starts that are uniform and independent."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Ints
from spantig.base.errors import UsageError
from spantig.formats.records import Genome, Reads, Sequences
from spantig.formats.sequences import MAX_READ_BASES
from spantig.options.checks import check_depth, check_range
from spantig.stats.lengths import ReadLengths

logger = logging.getLogger(__name__)

_BASES_IN_BATCH = 1 << 24
_REDRAWS = 8


@dataclass(frozen=True)
class ReadModel:
    """Lengths count the bases of the genome that a read covers. Each rate is a chance for each."""

    lengths: ReadLengths
    coverage: float
    both_strands: bool
    substitution_rate: float = 0.0
    insertion_rate: float = 0.0
    deletion_rate: float = 0.0

    def __post_init__(self) -> None:
        check_depth(self.coverage)
        check_range("--substitution-rate", self.substitution_rate, 0, 0.5)
        check_range("--insertion-rate", self.insertion_rate, 0, 0.5)
        check_range("--deletion-rate", self.deletion_rate, 0, 0.5)


@dataclass(frozen=True)
class ReadBatch:
    reads: Sequences
    truth: Ints  # record, start, end, reverse, substitutions, insertions, deletions


def count_reads(genome: Genome, model: ReadModel) -> int:
    bases = model.coverage * len(genome.bases)
    if bases > MAX_READ_BASES:
        raise UsageError(f"That is over {MAX_READ_BASES:,} bases of reads. Lower --coverage.")
    return max(1, round(bases / model.lengths.mean))


def draw_reads(
    genome: Genome, model: ReadModel, count: int, seed: int, threads: int
) -> Iterator[ReadBatch]:
    rates = model.substitution_rate, model.insertion_rate, model.deletion_rate
    random = np.random.default_rng(seed)
    batch = max(1, _BASES_IN_BATCH // max(round(model.lengths.mean), 64))
    for done in range(0, count, batch):
        logger.info("Drawing read %d of %d", done + 1, count)
        size = min(batch, count - done)
        record, start, length = place_reads(genome, model.lengths.draw(random, size), random)
        reverse = random.integers(2, size=size) * model.both_strands
        seeds = random.integers(1 << 63, size=size)
        origins = np.column_stack([record, start, length, reverse, seeds])
        bases, tallies = _core.copy_reads(genome.bases, genome.offsets, origins, *rates, threads)
        yield ReadBatch(
            Sequences(bases, np.cumsum(np.append(0, tallies[:, 0]))),
            np.column_stack([record, start, start + length, reverse, tallies[:, 1:]]),
        )


def draw_read_set(genome: Genome, model: ReadModel, seed: int) -> tuple[Reads, Ints]:
    """The reads that `simulate reads` would write, and their truth."""
    batches = list(draw_reads(genome, model, count_reads(genome, model), seed, threads=1))
    bases = np.concatenate([batch.reads.bases for batch in batches])
    offsets = np.cumsum(np.concatenate([[0], *(batch.reads.lengths for batch in batches)]))
    truth = np.concatenate([batch.truth for batch in batches])
    return Reads(Sequences(bases, offsets), ("the simulated reads",)), truth


def place_reads(
    genome: Genome, lengths: Ints, random: np.random.Generator
) -> tuple[Ints, Ints, Ints]:
    """A read is cut to its record's length. One that overruns a linear molecule is placed again."""
    place, overruns = np.zeros(len(lengths), np.int64), np.ones(len(lengths), bool)
    for _ in range(_REDRAWS):
        place[overruns] = random.integers(len(genome.bases), size=overruns.sum())
        record = np.searchsorted(genome.offsets, place, side="right") - 1
        start, size, linear = (
            place - genome.offsets[record],
            genome.lengths[record],
            ~genome.circular[record],
        )
        overruns = linear & (start + lengths > size) & (lengths < size)
    lengths = np.minimum(lengths, size)
    left = linear & (start + lengths > size)
    start[left] = random.integers((size - lengths + 1)[left])
    return record, start, lengths
