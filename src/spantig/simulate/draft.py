"""A draft with known faults: a genome cut up, shuffled, and in places joined wrongly."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.base.errors import UsageError
from spantig.formats.records import Genome


class DraftPiece(NamedTuple):
    record: int
    start: int
    end: int
    reverse: bool

    def spell(self, genome: Genome) -> bytes:
        offset = genome.offsets[self.record]
        bases = genome.bases[offset + self.start : offset + self.end].tobytes()
        return reverse_complement(bases) if self.reverse else bases


def draw_draft(
    genome: Genome, contig_length: int, misjoins: int, random: np.random.Generator
) -> list[list[DraftPiece]]:
    """Each contig's one or two pieces. A misjoin is between records wherever it can be."""
    pieces = [
        DraftPiece(record, start, end, bool(random.integers(2)))
        for record, length in enumerate(genome.lengths.tolist())
        for start, end in pairwise(_cuts(length, contig_length, random))
    ]
    if 2 * misjoins > len(pieces):
        problem = f"{len(pieces):,} contigs cannot make {misjoins:,} misjoins"
        raise UsageError(f"{problem}. Lower --misjoins or --contig-length.")
    left = [pieces[number] for number in random.permutation(len(pieces))]
    contigs = []
    for _ in range(misjoins):
        one = left.pop()
        other = max(left, key=lambda piece: _remoteness(one, piece))
        left.remove(other)
        contigs.append([one, other._replace(reverse=other.reverse != _follows(one, other))])
    contigs += [[piece] for piece in left]
    return [contigs[number] for number in random.permutation(len(contigs))]


def _cuts(length: int, mean: int, random: np.random.Generator) -> list[int]:
    shares = np.cumsum(random.gamma(3, size=max(1, round(length / mean))))
    return sorted({0, *np.rint(length * shares / shares[-1]).astype(int).tolist()})


def _follows(one: DraftPiece, other: DraftPiece) -> bool:
    """Whether joining them would be no fault at all."""
    first, second = (other, one) if one.reverse else (one, other)
    return (one.record, one.reverse, first.end) == (other.record, other.reverse, second.start)


def _remoteness(one: DraftPiece, other: DraftPiece) -> tuple[bool, int]:
    return (True, 0) if one.record != other.record else (False, abs(one.start - other.start))
