"""The exact repeats that bound the read length (Bresler, Bresler and Tse 2013, section 2.2)."""

import logging
from dataclasses import dataclass

import numpy as np

from spantig import _core
from spantig.base.arrays import Floats, Ints
from spantig.formats.records import Genome
from spantig.repeats.copy_pairs import NO_REPEAT, Pairs, Repeat
from spantig.repeats.thresholds import MAX_DIRECT_PAIRS, MAX_PAIRS

logger = logging.getLogger(__name__)

_BASES_IN_BATCH = 1 << 22


@dataclass(frozen=True)
class LongestRepeats:
    """The longest repeat of each kind. The first three lie on one strand of one record."""

    repeat: Repeat
    interleaved: list[Repeat]  # two, the longer first, or none
    triple: Repeat
    inverted: Repeat
    shared: Repeat

    @property
    def interleaved_length(self) -> int:
        return min((repeat.length for repeat in self.interleaved), default=0)

    @property
    def critical(self) -> tuple[str, Repeat]:
        """The longest repeat that leaves a choice when no read spans it, with its kind."""
        kinds = {
            "interleaved": self.interleaved[-1] if self.interleaved else NO_REPEAT,
            "triple": self.triple,
            "inverted": self.inverted,
            "shared": self.shared,
        }
        return max(kinds.items(), key=lambda kind: kind[1].length)

    @property
    def critical_length(self) -> int:
        return 1 + self.critical[1].length


@dataclass(frozen=True)
class RepeatStatistics:
    """Each list of pairs holds all those of its `_from` length or more, and some shorter ones."""

    longest: LongestRepeats
    pairs_of_length: Floats  # a_m
    triples_of_length: Floats  # c_m
    direct: Pairs  # on one strand of one record
    direct_from: int
    pairs: Pairs  # of every kind
    pairs_from: int

    def interleaved_counts(self) -> Ints:
        """Rows of m, n and b_mn, for m >= n >= `direct_from`."""
        counted = self.direct[self.direct.length >= self.direct_from]
        shorter, longer = (
            counted.length[rows] for rows in counted.interleaved_with_longer().nonzero()
        )
        radix = int(counted.length.max(initial=0)) + 1
        lengths, counts = np.unique(longer * radix + shorter, return_counts=True)
        return np.column_stack([lengths // radix, lengths % radix, counts])[::-1]


def repeat_statistics(
    genome: Genome, *, both_strands: bool, threads: int, suffixes_kept: int | None = None
) -> RepeatStatistics:
    """`suffixes_kept` is a first guess at how many lie in the repeats that must be listed."""
    logger.info("Sorting the suffixes of %s", genome.path)
    scan = _core.RepeatScan(
        genome.bases,
        genome.offsets,
        genome.circular,
        both_strands,
        MAX_DIRECT_PAIRS,
        MAX_PAIRS,
        suffixes_kept or max(1 << 18, len(genome.bases) // 128),
        threads,
    )
    (direct, direct_from), (pairs, pairs_from) = scan.direct(), scan.any()
    triple = NO_REPEAT
    if halves := Pairs(scan.triple()).repeats():
        triple = Repeat(halves[0].length, [*halves[0].copies, halves[1].copies[1]])
    longest = LongestRepeats(
        repeat=Pairs(direct).longest(),
        interleaved=Pairs(scan.interleaved()).repeats(),
        triple=triple,
        inverted=Pairs(scan.inverted()).longest(),
        shared=Pairs(scan.shared()).longest(),
    )
    counts = scan.pairs_of_length(), scan.triples_of_length()
    return RepeatStatistics(longest, *counts, Pairs(direct), direct_from, Pairs(pairs), pairs_from)


def expected_pairs(genome: Genome, lengths: Ints) -> Floats:
    """The mean of a_m if each base were drawn alone, from the genome's own composition."""
    letters = np.zeros(4)
    for start in range(0, len(genome.bases), _BASES_IN_BATCH):
        batch = genome.bases[start : start + _BASES_IN_BATCH]
        letters += [np.count_nonzero(batch == letter) for letter in b"ACGT"]
    called = letters.sum() / len(genome.bases)
    match = ((letters / letters.sum()) ** 2).sum()
    sizes = genome.lengths * called
    expected: Floats = (sizes * (sizes - 1) / 2).clip(0).sum() * (1 - match) ** 2 * match**lengths
    return expected
