"""A chart of points and lines, described apart from how it is drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Scale:
    title: str
    low: float
    high: float
    log: bool = False
    name_of: Callable[[float], str] = "{:,.10g}".format


@dataclass(frozen=True)
class Marks:
    """`size` is a dot's diameter or a line's width, in points."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    colour: str
    size: float = 1
    joined: bool = True
    dotted: bool = False
    opacity: float = 1


@dataclass(frozen=True)
class Shade:
    """Of all to the right of `start`."""

    label: str
    start: float
    colour: str
    opacity: float


@dataclass(frozen=True)
class Chart:
    """Its size is in inches."""

    width: float
    height: float
    x: Scale
    y: Scale
    marks: Sequence[Marks]
    shade: Shade | None = None
