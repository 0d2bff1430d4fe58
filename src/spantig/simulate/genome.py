"""The genome model of Lam, Khalak and Tse (2014): random bases, with repeats planted in them."""

import math
import re
from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Bases, Ints
from spantig.base.dna import reverse_complement
from spantig.base.errors import UsageError

_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_MIN_SPACER = 2


@dataclass(frozen=True)
class Planted:
    """Copies differ at `sites` places, between which they share `exact` bases at most."""

    kind: str
    length: int
    exact: int
    sites: int

    @classmethod
    def parse(cls, kind: str, text: int | str) -> "Planted":
        if not (match := re.fullmatch(r"([1-9]\d*)(?::([1-9]\d*)(?::(\d+))?)?", str(text), re.A)):
            raise UsageError(
                f"--{kind} cannot be {text!r}. Give LENGTH[:EXACT[:SITES]], as 500:200."
            )
        length, exact = int(match[1]), int(match[2] or match[1])
        min_sites, max_sites = math.ceil((length - exact) / (exact + 1)), (length - exact) // 2
        if min_sites > max_sites or exact > length:
            raise UsageError(
                f"--{kind} cannot be {text}. Give an exact length of {length - 2} or less."
            )
        sites = int(match[3] or min_sites)
        if not min_sites <= sites <= max_sites:
            raise UsageError(f"--{kind} cannot be {text}. Give {min_sites} to {max_sites} sites.")
        return cls(kind, length, exact, sites)


@dataclass(frozen=True)
class PlantedCopy:
    number: int
    repeat: Planted
    start: int
    reverse: bool
    sites: list[int]  # in the genome


def draw_genome(length: int, repeats: list[Planted], seed: int) -> tuple[Bases, list[PlantedCopy]]:
    """Repeats cross only where that is asked. The exact stretches of one repeat cross too."""
    random = np.random.default_rng(seed)
    repeats, patterns = _patterns(repeats)
    order = [number for i in random.permutation(len(patterns)) for number in patterns[i]]
    spare = length - sum(repeats[number].length for number in order)
    if order and spare < 2 * _MIN_SPACER * (len(order) + 1):
        raise UsageError(
            f"The repeats take {length - spare:,} bases, and flanks more. Raise --length."
        )
    genome = _LETTERS[random.integers(4, size=length, dtype=np.uint8)]
    spacers = _uneven(random, spare, len(order) + 1, spare)
    sites = [_sites(random, repeat) for repeat in repeats]
    codes = [random.integers(4, size=repeat.length + 2) for repeat in repeats]

    copies, position = [], 0
    for i, number in enumerate(order):
        repeat, seen = repeats[number], order[:i].count(number)
        position += int(spacers[i])
        # Each copy has its own base at each site, and just outside each end.
        copy_codes = codes[number].copy()
        copy_codes[[0, *sites[number] + 1, -1]] += seen
        bases, places = _LETTERS[copy_codes % 4].tobytes(), sites[number]
        if reverse := repeat.kind == "inverted" and seen == 1:
            bases, places = reverse_complement(bases), repeat.length - 1 - places[::-1]
        genome[position - 1 : position + repeat.length + 1] = np.frombuffer(bases, np.uint8)
        copies.append(
            PlantedCopy(number + 1, repeat, position, reverse, (position + places).tolist())
        )
        position += repeat.length
    return genome, copies


def _patterns(repeats: list[Planted]) -> tuple[list[Planted], list[list[int]]]:
    """An interleaved repeat crosses a plain one, or if none is left, a second like itself."""
    repeats = repeats.copy()
    plain = [number for number, repeat in enumerate(repeats) if repeat.kind == "repeat"]
    patterns = []
    for number, repeat in enumerate(repeats.copy()):
        if repeat.kind == "interleaved":
            if not plain:
                plain.append(len(repeats))
                repeats.append(repeat)
            patterns.append([plain.pop(0), number] * 2)
        elif repeat.kind != "repeat":
            patterns.append([number] * (3 if repeat.kind == "triple" else 2))
    return repeats, patterns + [[number] * 2 for number in plain]


def _sites(random: np.random.Generator, repeat: Planted) -> Ints:
    others = _uneven(
        random, repeat.length - repeat.sites - repeat.exact, repeat.sites, repeat.exact
    )
    stretches = random.permutation(np.append(others, repeat.exact))
    sites: Ints = np.cumsum(stretches[:-1] + 1) - 1
    return sites


def _uneven(random: np.random.Generator, total: int, parts: int, max_size: int) -> Ints:
    """Parts of a total, none above `max_size` and none below half of an equal share."""
    sizes = np.diff(np.arange(parts + 1) * total // max(1, parts))
    givers, takers = random.permutation(parts)[: parts // 2 * 2].reshape(2, -1)
    moved = random.integers(np.minimum(sizes[givers] // 2, max_size - sizes[takers]) + 1)
    sizes[givers] -= moved
    sizes[takers] += moved
    return sizes
