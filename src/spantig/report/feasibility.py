"""The feasibility plot: the depth that each algorithm needs, and what trials found there."""

import io
import math
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from spantig.base.wording import CURVES, odds
from spantig.formats.results import read_summary
from spantig.formats.tables import read_table
from spantig.report.figures import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    VERMILION,
    label_logs,
    legend_beside,
    svg_axes,
    svg_figure,
)

# Curves often coincide, so those that are drawn first are wider.
_STYLES = {
    "lander_waterman": (GREY, ":", 1.2),
    "lower_bound": ("black", "-", 1.2),
    "debruijn": (ORANGE, "-", 1.6),
    "greedy": (VERMILION, "-", 3.2),
    "simplebridging": (PURPLE, "--", 2.2),
    "multibridging": (BLUE, "-", 1.4),
    "xphased": (GREEN, "-", 1.4),
}
_TIMES_COVERING = 20  # the height of the plot, unless a point lies higher

Row = dict[str, str]


def draw_feasibility(
    plans: Sequence[Path], trials: Sequence[Row] = (), *, mark_length: bool = True
) -> bytes:
    """Draw result folders of `plan` that differ in read length alone, and rows of trials.tsv."""
    svg = io.BytesIO()
    if not trials:
        with svg_axes(svg, 7.5, 4.2) as axes:
            _draw_curves(axes, plans, [])
            if mark_length:
                length = read_summary(plans[0])["mean_read_length"]
                axes.axvline(length, color=GREY, linewidth=0.8, label="these reads")
            legend_beside(axes)
        return svg.getvalue()
    height = 0.8 + 0.2 * len(trials)
    with svg_figure(svg, 7.5, 4.2 + height) as figure:
        grid = figure.add_gridspec(2, height_ratios=[4.2, height])
        curves, rates = (figure.add_subfigure(grid[row]).add_subplot() for row in range(2))
        _draw_curves(curves, plans, [float(row["coverage"]) for row in trials])
        _mark_trials(curves, trials)
        legend_beside(curves)
        _draw_rates(rates, trials, read_summary(plans[0])["parameters"]["success"])
    return svg.getvalue()


def _draw_curves(axes: Axes, plans: Sequence[Path], depths: list[float]) -> None:
    summaries = [read_summary(folder) for folder in plans]
    first, asked = summaries[0], summaries[0]["parameters"]
    by_length = {int(r["read_length"]): r for f in plans for r in read_table(f / "curves.tsv")}
    lengths, rows = zip(*sorted(by_length.items()), strict=True)
    covering = [float(row["lander_waterman"] or 1) for row in rows]
    needed = [one["coverage"][one["algorithm"]] for one in summaries]
    shown = [*filter(None, needed), *depths]
    bottom = 0.75 * min([*covering, *shown])
    top = max([_TIMES_COVERING * min(covering), *(1.5 * depth for depth in shown)])

    fixed = first["read_n50"] == first["mean_read_length"]
    axes.set(xscale="log", yscale="log", ylim=(bottom, top), xlim=(lengths[0], lengths[-1] + 1))
    axes.set_xlabel("Read length (bases)" if fixed else "Mean read length (bases)")
    axes.set_ylabel(f"Depth that succeeds {odds(asked['success'])}")
    for curve, (colour, line, width) in _STYLES.items():
        if curve in rows[0]:
            values = [float(row[curve] or math.nan) for row in rows]
            axes.plot(lengths, values, line, color=colour, linewidth=width, label=CURVES[curve])
    if fixed and first["critical_window"]:
        axes.axvspan(
            *first["critical_window"], color=GREY, alpha=0.15, lw=0, label="critical window"
        )
    for axis, (low, high) in ((axes.xaxis, axes.get_xlim()), (axes.yaxis, (bottom, top))):
        steps = (
            [1, 1.5, 2, 3, 4, 5, 7] if high < 12 * low else [1, 2, 5] if high < 500 * low else [1]
        )
        axis.set_major_locator(LogLocator(subs=steps))
    label_logs(axes.xaxis, axes.yaxis)


def _mark_trials(axes: Axes, trials: Sequence[Row]) -> None:
    """Each point has the numbers of its rows in the panel below."""
    numbers = defaultdict(list)
    for number, row in enumerate(trials, 1):
        numbers[float(row["read_length"]), float(row["coverage"])].append(number)
    axes.plot(*zip(*numbers, strict=True), "o", color="black", markersize=3.5, label="trials")
    axes.set_xlim(right=max(axes.get_xlim()[1], *(1.05 * length for length, _ in numbers)))
    for point, at_point in numbers.items():
        label = (
            str(at_point[0]) if len(at_point) == 1 else f"{at_point[0]}\N{EN DASH}{at_point[-1]}"
        )
        axes.annotate(label, point, (4, 1), textcoords="offset points", fontsize=7)


def _draw_rates(axes: Axes, trials: Sequence[Row], success: float) -> None:
    labels = []
    for number, row in enumerate(trials, 1):
        colour = _STYLES[row["algorithm"]][0]
        axes.plot([float(row["low"]), float(row["high"])], [number] * 2, color=colour)
        axes.plot(float(row["rate"]), number, "o", color=colour, markersize=4)
        axes.plot(float(row["predicted"]), number, "|", color="black", markersize=8)
        labels.append(
            f"{number}. {CURVES[row['algorithm']]}, {int(row['read_length']):,} bases, "
            f"{float(row['coverage']):,.1f}x: {row['successes']}/{row['trials']}"
        )
    axes.axvline(success, color=GREY, linewidth=0.8, linestyle=":")
    axes.set_yticks(range(1, len(trials) + 1), labels, fontsize=8)
    axes.set(ylim=(len(trials) + 0.7, 0.3), xlim=(-0.02, 1.02))
    axes.set_xlabel("Share of successes, with its 95% interval. | is the prediction")
