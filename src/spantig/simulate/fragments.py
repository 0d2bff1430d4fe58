"""Breaking a sample's molecules into the fragments that are read."""

from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Flags, Floats, Ints
from spantig.formats.records import Sequences
from spantig.simulate.forms import Form
from spantig.simulate.run_model import RunModel
from spantig.stats.lengths import ReadLengths

_BIN = 500  # bases that share one depth, and over which GC is counted
_GC_STEP = 0.1
_MAX_HALVINGS = 20


@dataclass(frozen=True)
class Fragments:
    """A fragment may run past a circle's length. `turn` counts the bases read after a hairpin."""

    form: Ints
    start: Ints
    length: Ints
    reverse: Flags
    turn: Ints
    whole: Flags


class FragmentPool:
    """Where fragments come from: the bins of each form, each end of it, or the whole of it.

    A sheared linear molecule is a window on an endless one, so its depth stays level up to its
    ends. The fragments whose middles lie outside the window are those that its ends give.
    """

    def __init__(
        self, forms: list[Form], sequences: Sequences, model: RunModel, lengths: ReadLengths
    ) -> None:
        self._lengths, self._both_strands = lengths, model.strands == "both"
        # A longer fragment is likelier to cover a given place.
        self._covering = ReadLengths(lengths.values, lengths.shares * lengths.values / lengths.mean)
        self.sizes = sizes = sequences.lengths[: len(forms)]
        self._hairpins = np.array([form.hairpins for form in forms])
        self._cut_site = np.array([form.cut_site or 0 for form in forms])
        self._closed = np.array([form.circular and form.cut_site is None for form in forms])
        self._sheared = ~self._closed & ((model.ends == "sheared") | self._hairpins.any(axis=1))

        counts = -(-sizes // _BIN)
        first = np.cumsum(counts) - counts
        form = np.repeat(np.arange(len(forms)), counts)
        rank = np.arange(len(form)) - first[form]
        start, end = (sizes[form] * (rank + side) // counts[form] for side in (0, 1))
        level = _gradient(forms, form, (start + end) / 2, sizes)
        if model.gc_bias:
            level *= _gc_dips(sequences, form, start, end, model.gc_bias)
        level /= (np.bincount(form, level * (end - start)) / sizes)[form]

        depth = model.coverage * np.array([molecule.copy_number for molecule in forms])
        whole = depth * model.whole_share * (sizes <= model.max_whole_length)
        level *= (depth - whole)[form]
        mean_length = lengths.mean - np.where(self._sheared, 0, lengths.overhang(sizes))
        ends = [level[at] * self._sheared / 2 for at in (first, first + counts - 1)]
        weights = np.concatenate([level * (end - start) / mean_length[form], *ends, whole])
        self._bins = form, start, end
        self._cumulative = np.cumsum(weights)
        self.expected_count = float(self._cumulative[-1])
        self.expected_bases = float((depth * sizes).sum())

    def draw(self, random: np.random.Generator, count: int) -> Fragments:
        bin_form, bin_start, bin_end = self._bins
        source = np.searchsorted(
            self._cumulative, random.random(count) * self.expected_count, side="right"
        )
        inside, own_bin = source < len(bin_form), np.minimum(source, len(bin_form) - 1)
        group, form = np.divmod(source - len(bin_form), len(self.sizes))
        form = np.where(inside, bin_form[own_bin], form)
        at_left, at_right, whole = (group == number for number in range(3))
        size, closed, sheared = self.sizes[form], self._closed[form], self._sheared[form]

        length = self._lengths.draw(random, count)
        length[at_left | at_right] = self._covering.draw(random, int((at_left | at_right).sum()))
        length = np.where(whole, size, np.where(sheared, length, np.minimum(length, size)))
        middle = random.integers(bin_start[own_bin], bin_end[own_bin])
        start = (middle - self._cut_site[form]) % size - length // 2
        reach = 1 + random.integers(np.maximum(1, length // 2))
        start = np.where(at_left, reach - length, np.where(at_right, size - reach, start))
        start = np.where(whole, random.integers(size) * closed, start)
        overruns = ~closed & ~sheared & ((start < 0) | (start + length > size))
        start[overruns] = random.integers((size - length + 1)[overruns])

        lost = np.maximum(0, [-start, start + length - size]) * sheared
        start, length = start + lost[0], length - lost.sum(axis=0)
        reverse = (random.random(count) < 0.5) & self._both_strands

        # A read can start only at a broken end. What the hairpin cut off is read in reverse.
        left, right = self._hairpins[form].T & [start == 0, start + length == size]
        reverse = np.where(left != right, left, reverse)
        turn = np.minimum(length, np.where(whole, size, np.where(reverse, *lost))) * (left | right)
        start = (start + self._cut_site[form]) % size
        return Fragments(form, start, length, reverse, turn, length == size)


def _gradient(forms: list[Form], form: Ints, middle: Floats, sizes: Ints) -> Floats:
    """Depth falls by one factor for each base from the origin, as in steady growth."""
    origin = np.array([molecule.origin for molecule in forms])[form]
    circular = np.array([molecule.circular for molecule in forms])[form]
    ratio = np.array([molecule.gradient for molecule in forms], float)[form]
    distance, size = np.abs(middle - origin), sizes[form]
    distance = np.where(circular, np.minimum(distance, size - distance), distance)
    farthest = np.where(circular, size / 2, np.maximum(origin, size - origin))
    level: Floats = ratio ** (-distance / farthest)
    return level


def _gc_dips(sequences: Sequences, form: Ints, start: Ints, end: Ints, bias: float) -> Floats:
    bases = sequences.bases[: sequences.offsets[form[-1] + 1]]
    places = sequences.offsets[form] + start
    strong = np.add.reduceat((bases == ord("G")) | (bases == ord("C")), places, dtype=np.uint16)
    mean = np.bincount(form, strong) / np.bincount(form, end - start)
    halvings = bias * ((strong / (end - start) - mean[form]) / _GC_STEP) ** 2
    level: Floats = 0.5 ** np.minimum(halvings, _MAX_HALVINGS)
    return level
