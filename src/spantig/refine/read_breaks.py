"""Places at which the reads themselves say that the draft is wrong."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spantig import _core
from spantig.base.arrays import Bytes, Ints
from spantig.formats.records import Genome
from spantig.refine.thresholds import (
    CLIP_WINDOW,
    MAX_DIP_SHARE,
    MAX_UNSPANNED_SHARE,
    MIN_CLIPPED_READS,
    MIN_CLIPPED_SHARE,
    MIN_GAP_LENGTH,
    MIN_SPANNING_FRAGMENTS,
)

GAP, CLIPPING, BROKEN_PAIRS, MARKERS = "gap", "clipping", "broken pairs", "markers"

_STRIDE = _core.TRACK_STRIDE


class Cut(NamedTuple):
    """Where to cut the draft's bases, and the stretch in which the fault must lie."""

    place: int
    start: int
    end: int
    evidence: str


@dataclass(frozen=True)
class ReadSupport:
    """Of all progeny: the fragments that span each stride, and the reads clipped at each base."""

    spanning: NDArray[np.int32]
    clips: Bytes

    @staticmethod
    def empty(length: int) -> "ReadSupport":
        return ReadSupport(np.zeros(length // _STRIDE + 1, np.int32), np.zeros(length, np.uint8))

    def add_spanning(self, places: Ints, fragments: NDArray[np.int32]) -> None:
        self.spanning[places // _STRIDE] += fragments

    def add_clips(self, clips: Ints) -> None:
        places, counts = np.unique(clips, return_counts=True)
        self.clips[places] = np.minimum(self.clips[places] + counts, 255)


class ReadBreaks:
    """With no alignments, or too few, only the draft's gaps of N are known."""

    def __init__(self, draft: Genome, support: ReadSupport | None, markers: Ints) -> None:
        self._usual = float(np.median(support.spanning[markers // _STRIDE])) if support else 0.0
        self.has_reads = self._usual >= MIN_SPANNING_FRAGMENTS
        self._support = support or ReadSupport.empty(0)
        gaps = _intervals(draft.bases == ord("N")) if draft.has_n else np.zeros((0, 2), np.int64)
        self._gaps = gaps[gaps[:, 1] - gaps[:, 0] >= MIN_GAP_LENGTH]

    def clear_breaks(self) -> list[Cut]:
        """Gaps of N, and stretches that no fragment spans, in order."""
        unspanned = self._support.spanning <= MAX_UNSPANNED_SHARE * self._usual
        stretches = _intervals(unspanned & self.has_reads) * _STRIDE
        found = {self.locate(start - _STRIDE, end + _STRIDE) for start, end in stretches}
        return sorted(found | {Cut(start, start, end, GAP) for start, end in self._gaps.tolist()})

    def locate(self, start: int, end: int) -> Cut:
        """The likeliest place of a misjoin that lies between two bases."""
        start, end = max(0, int(start)), int(end)
        first, last = (
            np.searchsorted(self._gaps[:, 1], start),
            np.searchsorted(self._gaps[:, 0], end),
        )
        if first < last:
            left, right = max(self._gaps[first:last].tolist(), key=lambda gap: gap[1] - gap[0])
            return Cut(left, left, right, GAP)
        spanning = self._support.spanning[start // _STRIDE + 1 : end // _STRIDE]
        if not self.has_reads or not len(spanning) or spanning.min() > MAX_DIP_SHARE * self._usual:
            return Cut((start + end + 1) // 2, start + 1, end, MARKERS)
        lowest = np.flatnonzero(spanning == spanning.min())
        middle = lowest[len(lowest) // 2]
        dips = _intervals(spanning <= MAX_DIP_SHARE * self._usual)
        dip = dips[np.searchsorted(dips[:, 1], middle, side="right")]
        left, right = ((start // _STRIDE + dip + [0, 1]) * _STRIDE).tolist()
        clips = self._support.clips[left:right].astype(np.int64)
        near = np.convolve(clips, np.ones(CLIP_WINDOW, np.int64))[CLIP_WINDOW - 1 :]
        if near.max() >= max(MIN_CLIPPED_READS, MIN_CLIPPED_SHARE * self._usual):
            at = int(near.argmax())
            pile = clips[at : at + CLIP_WINDOW]
            low, high = (left + at + np.flatnonzero(pile)[[0, -1]]).tolist()
            return Cut(left + at + int(pile.argmax()), low, high, CLIPPING)
        return Cut(int(start // _STRIDE + 1 + middle) * _STRIDE, left, right, BROKEN_PAIRS)


def _intervals(flags: NDArray[np.bool_]) -> Ints:
    """The start and end of each stretch of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
