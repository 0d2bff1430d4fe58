"""Which reads of a pile may be of the sequence's own copy, and whether they outweigh the others."""

from dataclasses import dataclass, replace

import numpy as np

from spantig.base.arrays import Flags, Ints
from spantig.untangle.pile import Pile, by_error
from spantig.untangle.thresholds import (
    ERROR_SHARES,
    MIN_AGREEING_READS,
    MIN_COPY_SHARE,
    MIN_LEAVING_READS,
    MIN_SPANNING_RATIO,
)


@dataclass(frozen=True)
class Sorted:
    """The reads of a pile, by what they have behind one place."""

    pile: Pile
    alike: Flags  # nothing there tells them from the sequence
    told_at: Ints  # for another copy's read, the nearest mark that shows it to be; or else -1
    is_placed: Flags  # whether a read starts before the short tandem repeats that it may lie in
    is_tied: Flags  # whether it fits about as well at an earlier copy

    def all_alike(self) -> "Sorted":
        return replace(self, alike=~self.pile.enters, told_at=np.full_like(self.told_at, -1))

    def reaching(self, mark: int) -> Flags:
        """The reads that are alike as far back as a mark."""
        found: Flags = self.alike & self.is_placed & ~self.is_tied & (self.pile.calls[:, mark] == 1)
        return found

    def telling_marks(self, among: Flags) -> list[int]:
        """Those at which several of these reads first show another copy, the furthest first."""
        marks, counts = np.unique(self.told_at[among & (self.told_at >= 0)], return_counts=True)
        found: list[int] = marks[counts >= MIN_LEAVING_READS].tolist()
        return found

    def count_alike(self, depth: float) -> int:
        """With those whose difference too few share for a copy: errors may have set them apart."""
        told = np.bincount(self.told_at[self.told_at >= 0], minlength=len(self.pile.marks))
        is_weak = self.pile.is_site & ((self.pile.calls == -1).sum(axis=0) < MIN_COPY_SHARE * depth)
        return int(self.alike.sum() + told[is_weak].sum()) + self.pile.tied_elsewhere

    def is_bridged(self, agreeing: Flags, differing: Flags) -> bool:
        """Whether the reads that take another path at a fork are of another copy.

        Some of them must show where that copy parts from this one behind. The repeat between is
        then bridged if the reads that are alike back to there agree with the sequence at the fork.
        """
        for mark in self.telling_marks(differing):
            ours, theirs = ((self.reaching(mark) & own).sum() for own in (agreeing, differing))
            if ours >= max(MIN_AGREEING_READS, MIN_SPANNING_RATIO * theirs):
                return True
        return False


def sort_reads(pile: Pile, place: int, array_start: int, error_rate: float) -> Sorted:
    """`array_start` is where a tandem array that reaches the place begins, or else the place."""
    calls = pile.calls[:, : np.searchsorted(pile.marks, place)]
    is_site = pile.is_site[: calls.shape[1]]
    alike, told_at = np.ones(len(calls), bool), np.full(len(calls), -1)
    for share in ERROR_SHARES:
        agreeing, differing = ((calls[alike] == call).sum(axis=0) for call in (1, -1))
        enough = np.where(is_site, by_error(agreeing, error_rate), MIN_LEAVING_READS)
        # Where hardly any read agrees, the sequence itself is wrong.
        tells = (agreeing >= MIN_AGREEING_READS) & (differing >= enough)
        differs = (calls == -1) & tells
        allowed = share * ((calls != 0) & tells & is_site).sum(axis=1)
        other = alike & ((differs.sum(axis=1) > allowed) | (differs & ~is_site).any(axis=1))
        told_at[other] = (differs[other] * np.arange(calls.shape[1])).max(axis=1, initial=-1)
        alike &= ~other
    is_tied = np.array([chain.tied for chain in pile.chains], bool)
    return Sorted(pile, alike & ~pile.enters, told_at, pile.start < array_start, is_tied)
