"""The words for numbers, lists and measures."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

# The parts of 1 - PDR.
LOSS_KINDS = {
    "loss_missing": "missing sequence",
    "loss_fragmentation": "fragmentation",
    "loss_false_joins": "false joins",
    "loss_distances": "wrong distances",
}

CURVES = {
    "lander_waterman": "Lander-Waterman",
    "lower_bound": "Lower bound",
    "greedy": "Greedy",
    "debruijn": "DeBruijn",
    "simplebridging": "SimpleBridging",
    "multibridging": "MultiBridging",
    "xphased": "X-phased",
}


def odds(chance: float) -> str:
    """0.99 is "99 times in 100"."""
    times = next((10**n for n in range(2, 9) if round(chance, n) == chance), 10**9)
    return f"{round(chance * times):,} times in {times:,}"


def size_of(bases: float) -> str:
    """To three figures, in the unit that suits it: 381,200 is "381 kb"."""
    rounded = float(f"{bases:.3g}")
    for unit, size in (("Gb", 1e9), ("Mb", 1e6), ("kb", 1e3)):
        if rounded >= size:
            return f"{rounded / size:,.2f}".rstrip("0").rstrip(".") + f" {unit}"
    return counted(round(rounded), "base")


def duration(seconds: float) -> str:
    """As roughly as an estimate deserves."""
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 90 * 60 else f"{seconds / 3600:.1f} h"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], last: str = "or") -> str:
    *others, final = words
    return f"{', '.join(others)} {last} {final}" if others else final


def some_of(names: Sequence[str]) -> str:
    """The first three, and how many follow."""
    others = [counted(len(names) - 3, "other")] if len(names) > 3 else []
    return listed([*names[:3], *others], "and")


def suggestion(wrong: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else all of them."""
    known = list(choices)
    near = get_close_matches(wrong, known, 1, 0.7)
    return f"Did you mean {near[0]!r}?" if near else f"Use {listed(known)}."
