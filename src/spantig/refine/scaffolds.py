"""Segments in order, and the genotypes on either side of each gap between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spantig.base.arrays import Bytes, Flags, Ints
from spantig.refine.linkage import is_called, swapped

# In place of a call at a joint whose segment has one at its other end. Unlike 0, this is an
# uncertain crossover and not a lack of reads, so no call is carried past it.
UNCERTAIN_CALL = 4


@dataclass(frozen=True, eq=False)
class Scaffold:
    """`joints` has the axes segment, end and progeny, in this scaffold's direction and phase."""

    segments: Ints
    reverse: Flags
    lengths: Ints
    joints: Bytes

    @staticmethod
    def of(segment: int, length: int, joints: Bytes) -> "Scaffold":
        marked = np.where((joints == 0) & joints.any(axis=0), UNCERTAIN_CALL, joints).astype(
            np.uint8
        )
        return Scaffold(np.array([segment]), np.array([False]), np.array([length]), marked[None])

    def __len__(self) -> int:
        return len(self.segments)

    def __getitem__(self, part: slice) -> "Scaffold":
        return Scaffold(
            self.segments[part], self.reverse[part], self.lengths[part], self.joints[part]
        )

    def __add__(self, other: "Scaffold") -> "Scaffold":
        return Scaffold(
            np.append(self.segments, other.segments),
            np.append(self.reverse, other.reverse),
            np.append(self.lengths, other.lengths),
            np.concatenate([self.joints, other.joints]),
        )

    def flipped(self, apply: bool = True) -> "Scaffold":
        backwards = self[::-1]
        return (
            Scaffold(
                backwards.segments, ~backwards.reverse, backwards.lengths, backwards.joints[:, ::-1]
            )
            if apply
            else self
        )

    def swapped(self, apply: bool = True) -> "Scaffold":
        joints = swapped(self.joints) if apply else self.joints
        return Scaffold(self.segments, self.reverse, self.lengths, joints)

    @cached_property
    def length(self) -> int:
        return int(self.lengths.sum())

    @property
    def nodes(self) -> list[int]:
        """As points.py numbers them."""
        return list((2 * self.segments + self.reverse).tolist())

    @cached_property
    def before(self) -> Bytes:
        """Each progeny's last call before each gap. The two ends count as gaps."""
        return _carried(self.joints)

    @cached_property
    def after(self) -> Bytes:
        return _carried(self.joints[::-1, ::-1])[::-1]

    @property
    def ends(self) -> Bytes:
        return np.stack([self.after[0], self.before[-1]])

    @cached_property
    def crossovers(self) -> int:
        """Those that this order needs in its gaps."""
        return int(differing(self.before[:-1], self.joints[:, 0]).sum())


def differing(one: Bytes, other: Bytes) -> Ints:
    """Over the last axis, the progeny that have two calls, and unlike ones."""
    return np.asarray(((one != other) & is_called(one) & is_called(other)).sum(axis=-1))


def longest_first(scaffolds: list[Scaffold]) -> list[Scaffold]:
    return sorted(scaffolds, key=lambda scaffold: (-scaffold.length, scaffold.segments.min()))


def _carried(joints: Bytes) -> Bytes:
    last = np.vstack([np.zeros_like(joints[:1, 1], shape=(1, joints.shape[2])), joints[:, 1]])
    rows = np.maximum.accumulate(np.where(last > 0, np.arange(len(last))[:, None], 0))
    return np.take_along_axis(last, rows, axis=0)
