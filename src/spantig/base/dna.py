"""Operations on one sequence of A, C, G, T and N."""

import numpy as np

from spantig import _core

_COMPLEMENT = bytes.maketrans(b"ACGTRYKMBDHVacgtrykmbdhv", b"TGCAYRMKVHDBtgcayrmkvhdb")


def reverse_complement(sequence: bytes) -> bytes:
    return sequence.translate(_COMPLEMENT)[::-1]


def canonical(sequence: bytes, *, circular: bool, both_strands: bool = True) -> bytes:
    """The alphabetically first way to write a molecule: the same for any strand and any start."""
    strands = [sequence, reverse_complement(sequence)] if both_strands else [sequence]
    return min(map(_least_rotation, strands) if circular else strands)


def _least_rotation(circle: bytes) -> bytes:
    start = _core.least_rotation(np.frombuffer(circle, np.uint8))
    return circle[start:] + circle[:start]
