"""Pairs of reads from the ends of fragments, with qualities that match their errors."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from spantig import _core
from spantig.base.arrays import Bases, Ints
from spantig.base.errors import UsageError
from spantig.formats.records import Genome
from spantig.formats.sequences import MAX_READ_BASES
from spantig.options.checks import Orientation, check_choice, check_depth, check_range
from spantig.simulate.reads import place_reads

logger = logging.getLogger(__name__)

_BASES_IN_BATCH = 1 << 24
_STRETCHES, _CHOICES = 64, 256
_QUALITY_SD = 6
_WORST, _USUAL_BEST, _FLAWLESS = 2, 41, 93


@dataclass(frozen=True)
class PairModel:
    """An insert includes both reads. Errors are `error_rise` times likelier at a read's end."""

    read_length: int
    coverage: float
    insert_size: float
    insert_sd: float
    orientation: Orientation = "inward"
    error_rate: float = 0.005
    error_rise: float = 10.0
    length_sd: float = 0.0

    def __post_init__(self) -> None:
        check_range("--read-length", self.read_length, 1, 100_000)
        check_depth(self.coverage)
        check_range("--insert-size", self.insert_size, self.read_length, 10_000_000)
        check_range("--insert-sd", self.insert_sd, 0, self.insert_size)
        check_choice("--orientation", self.orientation, Orientation)
        check_range("--error-rate", self.error_rate, 0, 0.1)
        check_range("--error-rise", self.error_rise, 1, 100)
        check_range("--length-sd", self.length_sd, 0, self.read_length)

    def count_for(self, bases: int) -> int:
        if self.coverage * bases > MAX_READ_BASES:
            raise UsageError(f"That is over {MAX_READ_BASES:,} bases of reads. Lower --coverage.")
        return max(1, round(self.coverage * bases / (2 * self.read_length)))


@dataclass(frozen=True)
class PairBatch:
    fastq: list[bytes]  # of each mate file, or of one that is interleaved
    truth: Ints  # each fragment's record, start and end, and whether the first mate is at its end
    bases: int
    substitutions: int


def draw_pairs(
    genome: Genome,
    model: PairModel,
    count: int,
    random: np.random.Generator,
    threads: int,
    *,
    interleaved: bool = False,
) -> Iterator[PairBatch]:
    profile = quality_profile(model.error_rate, model.error_rise)
    batch = max(1, _BASES_IN_BATCH // (2 * max(model.read_length, 32)))
    for done in range(0, count, batch):
        logger.info("Drawing pair %d of %d", done + 1, count)
        truth, origins = _place_mates(genome, model, min(batch, count - done), random)
        bases, tallies = _core.copy_reads(genome.bases, genome.offsets, origins, 0, 0, 0, threads)
        offsets, seed = np.cumsum(np.append(0, tallies[:, 0])), int(random.integers(1 << 62))
        fastq, errors = _core.call_mates(
            bases, offsets, profile, done + 1, seed, interleaved, threads
        )
        yield PairBatch(fastq, truth, len(bases), errors)


def quality_profile(error_rate: float, rise: float) -> Bases:
    """Equally likely qualities for each stretch of a read, spread about the mean that fits it."""
    if not error_rate:
        return np.full((1, _CHOICES), _FLAWLESS, np.uint8)
    shape = np.geomspace(1, rise, _STRETCHES)
    wanted = error_rate * shape / shape.mean()
    best = np.clip(np.ceil(3 - 10 * np.log10(wanted[0])), _USUAL_BEST, _FLAWLESS)
    spread = np.array([NormalDist().inv_cdf((i + 0.5) / _CHOICES) for i in range(_CHOICES)])
    low, high = np.full(_STRETCHES, -20.0), np.full(_STRETCHES, 100.0)
    for _ in range(30):
        middle = (low + high) / 2
        qualities = np.clip(np.rint(middle[:, None] + _QUALITY_SD * spread), _WORST, best)
        too_poor = (10 ** (-qualities / 10)).mean(axis=1) > wanted
        low, high = np.where(too_poor, middle, low), np.where(too_poor, high, middle)
    return np.array(qualities, np.uint8)


def _place_mates(
    genome: Genome, model: PairModel, count: int, random: np.random.Generator
) -> tuple[Ints, Ints]:
    """The fragments, and the origin of each mate in turn."""
    lengths = np.rint(random.normal(model.read_length, model.length_sd, (count, 2)))
    lengths = np.maximum(lengths, max(1, model.read_length // 10)).astype(np.int64)
    inserts = np.rint(random.normal(model.insert_size, model.insert_sd, count)).astype(np.int64)
    record, start, insert = place_reads(genome, np.maximum(inserts, lengths.max(axis=1)), random)
    lengths = np.minimum(lengths, insert[:, None])
    flipped = random.integers(2, size=count)
    at_end = flipped[:, None] ^ np.arange(2)
    origins = np.zeros((count, 2, 5), np.int64)
    origins[..., 0] = record[:, None]
    origins[..., 1] = start[:, None] + at_end * (insert[:, None] - lengths)
    origins[..., 1] %= genome.lengths[record, None]
    origins[..., 2] = lengths
    origins[..., 3] = at_end ^ (model.orientation == "outward")
    return np.column_stack([record, start, start + insert, flipped]), origins.reshape(-1, 5)
