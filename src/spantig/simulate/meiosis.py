"""Progeny of two inbred parents. A haplotype is true at each SNP that has the second's base."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.formats.records import Genome
from spantig.formats.snps import Snps
from spantig.options.checks import Design

_MEAN_TRACT = 2000
_SELFINGS = 7


@dataclass(frozen=True)
class Meiosis:
    """`conversions_per_mb` counts those of one meiosis that come with no crossover."""

    genome: Genome
    places: Ints
    cm_per_mb: float
    conversions_per_mb: float
    random: np.random.Generator

    def progeny(self, design: Design) -> Iterator[Flags]:
        """Without end, each progeny's one or two haplotypes."""
        hybrid = np.repeat([[False], [True]], len(self.places), axis=1)
        while True:
            if design in ("haploid", "tetrads"):
                yield from self.tetrad(hybrid)[: 4 if design == "tetrads" else 1, None]
            elif design == "backcross":
                yield np.stack([self.tetrad(hybrid)[0], hybrid[0]])
            else:
                plant = hybrid
                for _ in range(_SELFINGS if design == "inbred" else 1):
                    plant = np.stack([self.tetrad(plant)[0], self.tetrad(plant)[0]])
                yield plant

    def tetrad(self, parent: Flags) -> Flags:
        """Four spores. Crossovers do not interfere, and a circle is inherited whole."""
        spores = parent[[0, 0, 1, 1]]
        bounds = np.searchsorted(self.places, self.genome.offsets)
        for record in np.flatnonzero(np.diff(bounds)):
            snps = slice(bounds[record], bounds[record + 1])
            length = 0 if self.genome.circular[record] else int(self.genome.lengths[record])
            positions = self.places[snps] - self.genome.offsets[record]
            spores[:, snps] = self.random.permutation(
                self._recombined(spores[:, snps], positions, length)
            )
        return spores

    def _recombined(self, before: Flags, positions: Ints, length: int) -> Flags:
        random, after = self.random, before.copy()
        # A crossover takes in two of the four chromatids.
        crossovers = random.poisson(2 * self.cm_per_mb * length / 1e8)
        count = crossovers + random.poisson(self.conversions_per_mb * length / 1e6)
        starts = random.uniform(0, length, count)
        ends = starts + random.exponential(_MEAN_TRACT * bool(self.conversions_per_mb), count)
        following = np.arange(4)  # the chromatid that each of `after` has at this point
        for event in np.argsort(starts):
            first, last = np.searchsorted(positions, [starts[event], ends[event]])
            one, other = random.permutation([random.integers(2), 2 + random.integers(2)])
            rows = np.argsort(following)[[one, other]]
            if event < crossovers:
                following[rows] = other, one
                after[rows, first:] = before[[other, one], first:]
                after[rows[1], first:last] = before[other, first:last]
            else:
                after[rows[0], first:last] = before[other, first:last]
        return after


def random_snps(genome: Genome, rate: float, random: np.random.Generator) -> Snps:
    count = random.binomial(len(genome.bases), rate)
    places = np.unique(random.integers(len(genome.bases), size=count))
    places = places[genome.bases[places] != ord("N")]
    letters = np.frombuffer(b"ACGT", np.uint8)
    codes = np.searchsorted(letters, genome.bases[places])
    return Snps(places, letters[(codes + random.integers(1, 4, len(places))) % 4])
