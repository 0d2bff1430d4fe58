"""The tandem arrays of short units that a node runs through, though no read shows their length."""

import math
import re
from collections.abc import Iterator

import numpy as np

from spantig.assemble.sampling import Corrected
from spantig.assemble.survey import Survey
from spantig.assemble.thresholds import MIN_OPEN_ARRAY_SHARE
from spantig.base.dna import reverse_complement
from spantig.consensus.tandem import find_arrays

# Its start and end in the node's text, and its length as far as that is known.
Array = tuple[int, int, int]


def open_arrays(survey: Survey, node: int, corrected: Corrected) -> list[tuple[int, int]]:
    """The K-mer in the middle of each, and its length. A cut there leaves two true pieces."""
    text, size = survey.graph.spell(node), int(survey.layout.length[node])
    if is_circle := survey.layout.is_circle[node]:
        text = text[:size] * 2
    arrays = [
        *_known_from_draft(text, corrected, survey.sampling.mean_length),
        *_unspanned(survey, node, text, corrected),
    ]
    found: list[tuple[int, int]] = []
    for start, end, length in arrays:
        is_new = all((middle - start) % size > end - start for middle, _ in found)
        if is_new and (end - start < size or not is_circle):
            found.append((max(start, (start + end - survey.sampling.k) // 2) % size, length))
    return found


def _known_from_draft(text: bytes, corrected: Corrected, read_length: float) -> Iterator[Array]:
    """The graph may have lost or gained units since, so an array is known by its unit."""
    turned = {own for one in corrected.open_arrays for own in (one, reverse_complement(one))}
    for array in sorted(turned, key=lambda own: (-len(own), own)):
        unit = array[: array.index(array[: len(array) // 2], 1)]
        units = math.ceil(MIN_OPEN_ARRAY_SHARE * min(len(array), read_length) / len(unit))
        for match in re.finditer(unit * units + b"(?:%b)*" % unit, text):
            start, end = match.span()
            if not (unit.endswith(text[:start]) or unit.startswith(text[end : end + len(unit)])):
                yield start, end, len(array)


def _unspanned(survey: Survey, node: int, text: bytes, corrected: Corrected) -> Iterator[Array]:
    """The draft shows no array where its units were unitigs of their own."""
    layout, k, flank = survey.layout, survey.sampling.k, corrected.settings.flank
    size, is_circle = int(layout.length[node]), bool(layout.is_circle[node])

    def is_spanned(own: int, start: int, end: int) -> bool:
        placed = survey.placed_in(own)
        before = start - flank - survey.start[placed]
        before = before % size if is_circle else before
        bases = survey.end[placed] - survey.start[placed] + k - 1
        return bool(((before >= 0) & (bases >= before + end - start + 2 * flank)).any())

    for start, end, period in find_arrays(np.frombuffer(text, np.uint8), corrected.settings):
        if min(start, len(text) - end) < max(period, flank) or is_spanned(node, start, end):
            continue
        # A read that starts before the node is placed only in its mirror image.
        if is_circle or not is_spanned(layout.mirror[node], len(text) - end, len(text) - start):
            yield start, end, end - start
