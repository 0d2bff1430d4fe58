"""The look that all figures share."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING

from spantig.report.chart import Chart, Scale
from spantig.report.chart_svg import chart_as_svg

if TYPE_CHECKING:  # matplotlib is loaded only by a figure that needs it
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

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

STATE_COLOURS = {"finished": GREEN, "mixed": ORANGE, "ambiguous": BLUE, "incomplete": GREY}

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
def svg_figure(svg: io.BytesIO, width: float, height: float) -> Iterator["Figure"]:
    """Yield a figure, then save it. The same drawing always gives the same bytes."""
    import matplotlib
    from matplotlib.figure import Figure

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
def svg_axes(svg: io.BytesIO, width: float, height: float) -> Iterator["Axes"]:
    with svg_figure(svg, width, height) as figure:
        yield figure.add_subplot()


def legend_beside(axes: "Axes") -> None:
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)


def label_logs(*logarithmic: "Axis") -> None:
    """Plain numbers, since mathematical text is off."""
    from matplotlib.ticker import NullFormatter

    for axis in logarithmic:
        axis.set_major_formatter("{x:,.10g}")
        axis.set_minor_formatter(NullFormatter())


def draw_chart(chart: Chart) -> bytes:
    if not _AS_PDF.get():
        return chart_as_svg(chart)
    pdf = io.BytesIO()
    with svg_axes(pdf, chart.width, chart.height) as axes:
        for name, scale, axis in (("x", chart.x, axes.xaxis), ("y", chart.y, axes.yaxis)):
            axes.set(**{f"{name}scale": "log" if scale.log else "linear"})
            axes.set(**{f"{name}lim": (scale.low, scale.high), f"{name}label": scale.title})
            label_logs(axis)
            axis.set_major_formatter(partial(_tick_name, scale))
        for marks in chart.marks:
            line = ":" if marks.dotted else "-"
            axes.plot(
                *(marks.x, marks.y, line if marks.joined else "o"),
                color=marks.colour,
                alpha=marks.opacity,
                linewidth=marks.size,
                markersize=marks.size,
                markeredgewidth=0,
                label=marks.label,
            )
        if shade := chart.shade:
            axes.axvspan(
                shade.start,
                chart.x.high,
                linewidth=0,
                color=shade.colour,
                alpha=shade.opacity,
                label=shade.label,
            )
        legend_beside(axes)
    return pdf.getvalue()


def _tick_name(scale: Scale, value: float, _: int) -> str:
    return scale.name_of(value)
