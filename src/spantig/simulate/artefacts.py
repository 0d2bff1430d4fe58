"""From fragments to the pieces of reads: adapters, chimeras, fold-backs, junk and duplex reads."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spantig.base.arrays import Flags, Floats, Ints
from spantig.simulate.fragments import FragmentPool
from spantig.simulate.run_model import RunModel

KINDS = (
    *("chimera", "foldback", "junk", "random", "template", "complement", "duplex"),
    *("plain", "whole", "hairpin", "contaminant"),
)
_CHIMERA, _FOLDBACK, _JUNK, _RANDOM, _TEMPLATE, _COMPLEMENT, _DUPLEX = range(7)
_PLAIN, _WHOLE, _HAIRPIN, _CONTAMINANT = range(7, 11)

# `form` is -1 for junk, and `form2` where there is no second stretch. Adapters are in bases.
TRUTH = np.dtype(
    [
        ("kind", "U11"),
        *((name, np.int64) for name in ("fragment", "form", "start", "end")),
        ("reverse", np.bool_),
        *((name, np.int64) for name in ("form2", "start2", "end2")),
        ("reverse2", np.bool_),
        *((f"{place}_adapter", np.int64) for place in ("start", "middle", "end")),
        *((name, np.int64) for name in ("substitutions", "insertions", "deletions")),
    ]
)

_MAX_JUNK_UNIT = 5
_END_ADAPTERS = 0.5  # for each adapter at a start
_MIN_FOLDBACK = 0.2  # of the fragment, read again
# Error rates over that of a read's first stretch.
_DUPLEX_ERRORS, _ADAPTER_ERRORS, _JUNK_ERRORS, _FOLDBACK_ERRORS = 0.22, 5.0, 5.0, 2.0
_DUPLEX_SPREAD = 2.8  # most duplex reads are nearly exact, and a few no better than simplex


@dataclass(frozen=True)
class ReadLayout:
    """`pieces` has a ReadPiece for each place in each read. Most are of length 0."""

    truth: NDArray[np.void]
    pieces: Ints
    error_factors: Floats


def count_layouts(pool: FragmentPool, model: RunModel) -> int:
    """Junk uses no fragment, and a chimera two."""
    fragments_each = 1 + model.chimera_share - model.junk_share - model.random_share
    return max(1, round(pool.expected_count / fragments_each))


def draw_layout(
    pool: FragmentPool, foreign: Flags, model: RunModel, count: int, random: np.random.Generator
) -> ReadLayout:
    """`foreign` marks the contaminant's forms. The adapter is the record after the last form."""
    one, other = pool.draw(random, count), pool.draw(random, count)
    shares = (model.chimera_share, model.foldback_share, model.junk_share, model.random_share)
    kind = np.searchsorted(np.cumsum([*shares, model.duplex_share]), random.random(count), "right")
    ordinary = np.select(
        [one.turn > 0, foreign[one.form], one.whole], [_HAIRPIN, _CONTAMINANT, _WHOLE], _PLAIN
    )
    # A hairpin leaves no second end to join, and no second strand to follow.
    kind = np.where((kind > _TEMPLATE) | ((one.turn > 0) & ~_is_junk(kind)), ordinary, kind)

    # A template is followed by its complement, and then by the duplex read of both.
    fragment = np.repeat(np.arange(count), np.where(kind == _TEMPLATE, 3, 1))
    count = len(fragment)
    kind = kind[fragment] + np.arange(count) - np.searchsorted(fragment, fragment)
    first, second = (
        np.column_stack([drawn.form, drawn.start, drawn.length, drawn.reverse])[fragment]
        for drawn in (one, other)
    )
    first[:, 3] ^= kind == _COMPLEMENT
    junk, chimera = _is_junk(kind), kind == _CHIMERA
    unit = np.where(kind == _JUNK, random.integers(1, _MAX_JUNK_UNIT + 1, count), first[:, 2])
    first[junk, 0], first[junk, 1], first[junk, 3] = -1, unit[junk], 0

    folded = np.ceil(first[:, 2] * random.uniform(_MIN_FOLDBACK, 1, count)).astype(np.int64)
    back = np.where(kind == _FOLDBACK, folded, one.turn[fragment] * (kind == _HAIRPIN))
    second = np.where(chimera[:, None], second, _fold_back(first, back, pool.sizes))

    joined = chimera & (random.random(count) < model.chimera_adapter_share)
    chance = model.adapter_share * (kind != _DUPLEX)  # a duplex read has only what both share
    starts, ends = (random.random(count) < chance * factor for factor in (1, _END_ADAPTERS))
    adapters = [
        _adapters(len(foreign), len(model.adapter), present, at_end, random)
        for present, at_end in ((starts, False), (joined, True), (joined, False), (ends, True))
    ]
    pieces = np.stack([adapters[0], first, adapters[1], adapters[2], second, adapters[3]], axis=1)

    spread = model.error_spread * np.where(kind == _DUPLEX, _DUPLEX_SPREAD, 1)
    read_factor = model.error_factor * random.lognormal(-(spread**2) / 2, spread, count)
    read_factor *= np.select([kind == _DUPLEX, junk], [_DUPLEX_ERRORS, _JUNK_ERRORS], 1)
    factors = np.outer(
        read_factor, [_ADAPTER_ERRORS, 1] + [_ADAPTER_ERRORS] * 2 + [1, _ADAPTER_ERRORS]
    )
    factors[kind == _FOLDBACK, 4] *= _FOLDBACK_ERRORS
    return ReadLayout(_truth(kind, fragment, pieces), pieces, factors)


def _is_junk(kind: Ints) -> Flags:
    junk: Flags = (kind == _JUNK) | (kind == _RANDOM)
    return junk


def _fold_back(first: Ints, length: Ints, sizes: Ints) -> Ints:
    """The last `length` bases of each piece, on the other strand."""
    form, start, size, reverse = first.T
    start = np.where(reverse, start, start + size - length) % sizes[form]
    return np.column_stack([form, start, length, 1 - reverse])


def _adapters(
    record: int, size: int, present: Flags, at_end: bool, random: np.random.Generator
) -> Ints:
    """An adapter loses bases from its outer end, and more of them at the end of a read."""
    count = len(present)
    kept = np.ceil(size * random.beta(*((2, 2) if at_end else (5, 1)), count)).astype(np.int64)
    columns = np.full(count, record), size - kept, kept * present, np.full(count, at_end)
    return np.column_stack(columns)


def _truth(kind: Ints, fragment: Ints, pieces: Ints) -> NDArray[np.void]:
    truth = np.zeros(len(kind), TRUTH)
    truth["kind"], truth["fragment"] = np.array(KINDS)[kind], fragment
    for suffix, place in (("", 1), ("2", 4)):
        form, start, length, reverse = pieces[:, place].T
        real = (form >= 0) & (length > 0)
        truth[f"form{suffix}"], truth[f"reverse{suffix}"] = np.where(real, form, -1), reverse * real
        truth[f"start{suffix}"], truth[f"end{suffix}"] = start * real, (start + length) * real
    lengths = pieces[..., 2]
    truth["start_adapter"], truth["end_adapter"] = lengths[:, 0], lengths[:, 5]
    truth["middle_adapter"] = lengths[:, 2] + lengths[:, 3]
    return truth
