"""The papers' read model: a fixed length, and starts that are uniform and independent."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.arrays import Ints
from spantig.errors import UsageError
from spantig.formats.sequences import MOST_GENOME_BASES, MOST_READ_BASES, Genome, Sequences
from spantig.options import check_range

logger = logging.getLogger(__name__)

_BASES_IN_BATCH = 1 << 24


@dataclass(frozen=True)
class ReadModel:
    """A read covers `length` bases of the genome. Each rate is a chance for each of those."""

    length: int
    coverage: float
    both_strands: bool
    substitution_rate: float = 0.0
    insertion_rate: float = 0.0
    deletion_rate: float = 0.0

    def __post_init__(self) -> None:
        check_range("--read-length", self.length, 1, MOST_GENOME_BASES)
        if not 0 < self.coverage < np.inf:
            raise UsageError(f"--coverage cannot be {self.coverage}. Give a depth above 0.")
        check_range("--substitution-rate", self.substitution_rate, 0, 0.5)
        check_range("--insertion-rate", self.insertion_rate, 0, 0.5)
        check_range("--deletion-rate", self.deletion_rate, 0, 0.5)


@dataclass(frozen=True)
class ReadBatch:
    reads: Sequences
    truth: Ints  # record, start, reverse, substitutions, insertions, deletions


def count_reads(genome: Genome, model: ReadModel) -> int:
    """How many reads give the depth, over the records that are long enough to hold one."""
    if model.length > int(genome.lengths.max()):
        raise UsageError(
            f"Reads of {model.length:,} bases do not fit in {genome.path}, whose longest record "
            f"has {genome.lengths.max():,}. Lower --read-length."
        )
    usable = genome.lengths >= model.length
    if not usable.all():
        skipped = [name for name, used in zip(genome.names, usable, strict=True) if not used]
        named = ", ".join(skipped[:3]) + (", ..." if len(skipped) > 3 else "")
        logger.warning("No reads come from records that are shorter than a read: %s.", named)
    bases = model.coverage * int(genome.lengths[usable].sum())
    if bases > MOST_READ_BASES:
        raise UsageError(f"That is over {MOST_READ_BASES:,} bases of reads. Lower --coverage.")
    return max(1, round(bases / model.length))


def draw_reads(
    genome: Genome, model: ReadModel, count: int, seed: int, threads: int
) -> Iterator[ReadBatch]:
    lengths = genome.lengths
    starts_in = np.where(genome.circular, lengths, lengths - model.length + 1)
    starts_in[lengths < model.length] = 0
    starts_before = np.cumsum(starts_in) - starts_in
    rates = model.substitution_rate, model.insertion_rate, model.deletion_rate
    random = np.random.default_rng(seed)
    batch = max(1, _BASES_IN_BATCH // max(model.length, 64))
    for done in range(0, count, batch):
        logger.info("Drawing read %d of %d", done + 1, count)
        size = min(batch, count - done)
        place = random.integers(starts_in.sum(), size=size)
        record = np.searchsorted(starts_before, place, side="right") - 1
        start = place - starts_before[record]
        reverse = random.integers(2, size=size) * model.both_strands
        seeds = random.integers(1 << 63, size=size)
        origins = np.column_stack([record, start, np.full(size, model.length), reverse, seeds])
        bases, tallies = _core.copy_reads(genome.bases, genome.offsets, origins, *rates, threads)
        yield ReadBatch(
            Sequences(bases, np.cumsum(np.append(0, tallies[:, 0]))),
            np.column_stack([record, start, reverse, tallies[:, 1:]]),
        )
