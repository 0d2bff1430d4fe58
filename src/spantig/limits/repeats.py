"""The repeats that bound the read length (Bresler, Bresler and Tse 2013, section 2.2)."""

import logging
from dataclasses import dataclass
from typing import NamedTuple

from pydivsufsort import divsufsort

from spantig import _core
from spantig.arrays import Floats
from spantig.formats.sequences import Genome

logger = logging.getLogger(__name__)

LISTED = 100


class Copy(NamedTuple):
    record: int
    start: int
    reverse: bool


class Repeat(NamedTuple):
    """A kind of repeat that the genome lacks has length 0 and no copies."""

    length: int
    copies: list[Copy]


@dataclass(frozen=True)
class RepeatStatistics:
    """All but `shared` lie within one record, and the first three on one strand."""

    longest: list[Repeat]
    interleaved: list[Repeat]
    triple: Repeat
    inverted: Repeat
    shared: Repeat
    pairs_of_length: Floats

    @property
    def interleaved_length(self) -> int:
        return min((repeat.length for repeat in self.interleaved), default=0)

    @property
    def critical_length(self) -> int:
        return 1 + max(
            self.interleaved_length, self.triple.length, self.inverted.length, self.shared.length
        )


def repeat_statistics(
    genome: Genome, *, both_strands: bool, threads: int, padding: int = 1 << 16
) -> RepeatStatistics:
    """Find the exact maximal repeats. `padding` is a first guess at the longest on a circle."""
    scan = None
    while scan is None:
        logger.info("Sorting the suffixes of %s", genome.path)
        text = _core.SuffixText(
            genome.bases, genome.offsets, genome.circular, both_strands, padding
        )
        scan = text.scan(divsufsort(text.text()), LISTED, threads)
        padding *= 16

    def typed(length: int, copies: list[tuple[int, int, bool]]) -> Repeat:
        return Repeat(length, [Copy(*copy) for copy in copies])

    return RepeatStatistics(
        longest=[typed(*repeat) for repeat in scan.longest],
        interleaved=[typed(*repeat) for repeat in scan.interleaved],
        triple=typed(*scan.triple),
        inverted=typed(*scan.inverted),
        shared=typed(*scan.shared),
        pairs_of_length=scan.pairs_of_length(),
    )
