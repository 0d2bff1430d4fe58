"""The SAM flags that pybwa leaves out: first, last and properly paired.

BWA calls a pair proper if the mates' 5' ends are as far apart as its orientation allows. It learns
that from each chunk of reads, and tells it only in its log.
"""

import re
from collections.abc import Sequence

from pysam import AlignedSegment

Windows = dict[str, range]

_LEARNED = re.compile(r"for orientation (..)\.\.\..*?for proper pairs: \((\d+), (\d+)\)", re.DOTALL)


def windows_in(log: str) -> Windows:
    """The distances that each orientation allows."""
    return {
        facing: range(int(low), int(high) + 1)
        for facing, low, high in _LEARNED.findall(log)
        if f"skip orientation {facing}" not in log
    }


def flag_pair(
    first: Sequence[AlignedSegment], last: Sequence[AlignedSegment], windows: Windows
) -> None:
    """Each mate's alignments start with its primary one."""
    proper = _is_proper(first[0], last[0], windows)
    for alignments, mate, which in ((first, last[0], 0x40), (last, first[0], 0x80)):
        for alignment in alignments:
            alignment.flag |= which | 0x2 * proper
            if mate.is_unmapped:  # BWA places such a mate where the alignment is
                alignment.mate_is_reverse = alignment.is_reverse


def _is_proper(one: AlignedSegment, other: AlignedSegment, windows: Windows) -> bool:
    if one.is_unmapped or other.is_unmapped or one.reference_id != other.reference_id:
        return False
    ahead = (_five_prime(other) - _five_prime(one)) * (-1 if one.is_reverse else 1)
    if one.is_reverse == other.is_reverse:
        return abs(ahead) in windows.get("FF" if ahead > 0 else "RR", ())
    return abs(ahead) in windows.get("FR" if ahead > 0 else "RF", ())


def _five_prime(alignment: AlignedSegment) -> int:
    return (alignment.reference_end or 0) - 1 if alignment.is_reverse else alignment.reference_start
