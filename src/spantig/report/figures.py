"""The look that all figures share."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

# From the Okabe-Ito palette, which readers with colour blindness can tell apart.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, GREY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#777777",
)

_AS_PDF = ContextVar("as_pdf", default=False)


@contextmanager
def as_pdf() -> Iterator[None]:
    """Within this block, every drawing gives PDF in place of SVG."""
    token = _AS_PDF.set(True)
    try:
        yield
    finally:
        _AS_PDF.reset(token)


@contextmanager
def svg_figure(svg: io.BytesIO, width: float, height: float) -> Iterator[Figure]:
    """Yield a figure, then save it. The same drawing always gives the same bytes."""
    with matplotlib.rc_context(matplotlib.rcParamsDefault):
        matplotlib.rcParams["svg.hashsalt"] = "spantig"
        matplotlib.rcParams["pdf.fonttype"] = 42  # journals refuse Type 3
        matplotlib.rcParams["text.parse_math"] = False  # a $ in a record's name stays a $
        matplotlib.rcParams["axes.spines.top"] = matplotlib.rcParams["axes.spines.right"] = False
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        # A name in another script gets boxes in the figure, and is whole in the tables.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            kind, date = ("pdf", "CreationDate") if _AS_PDF.get() else ("svg", "Date")
            figure.savefig(svg, format=kind, dpi=200, metadata={date: None, "Creator": None})


@contextmanager
def svg_axes(svg: io.BytesIO, width: float, height: float) -> Iterator[Axes]:
    with svg_figure(svg, width, height) as figure:
        yield figure.add_subplot()


def legend_beside(axes: Axes) -> None:
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)


def label_logs(*logarithmic: Axis) -> None:
    """Plain numbers, since mathematical text is off."""
    for axis in logarithmic:
        axis.set_major_formatter("{x:,.10g}")
        axis.set_minor_formatter(NullFormatter())
