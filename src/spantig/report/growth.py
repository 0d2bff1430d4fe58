"""The picture of each seed's growth, coloured by the margin of each step."""

import io
import math
from collections.abc import Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import EngFormatter

from spantig.extend.tables import StepRow
from spantig.report.figures import BLUE, ORANGE, SKY, VERMILION, svg_figure
from spantig.stats.likelihood import RULED_OUT

_MAX_ENDS = 64
_CLEAR = 3 * RULED_OUT
_LEGEND = {
    BLUE: "no runner-up",
    SKY: f"margin of {_CLEAR:.0f} or more",
    ORANGE: f"{RULED_OUT:.1f} to {_CLEAR:.0f}",
    VERMILION: "tied",
}


def draw_growth(steps: Sequence[StepRow]) -> bytes:
    """A bar for each end. Of many ends, those that grew most."""
    ends = [list(rows) for _, rows in groupby(steps, lambda row: (row.seed, row.direction))]
    shown = sorted(sorted(range(len(ends)), key=lambda n: -_added(ends[n]))[:_MAX_ENDS])
    both_directions = len({row.direction for row in steps}) > 1
    svg = io.BytesIO()
    with svg_figure(svg, 8, 1.3 + 0.19 * len(shown)) as figure:
        axes = figure.add_subplot()
        labels = []
        for level, rows in enumerate(ends[number] for number in shown):
            _draw_end(axes, level, rows)
            name = rows[0].seed if len(rows[0].seed) <= 30 else rows[0].seed[:27] + "..."
            labels.append(f"{name}, {rows[0].direction}" if both_directions else name)
        axes.set_yticks(range(len(shown)), labels, fontsize=8)
        axes.set_ylim(len(shown) - 0.4, -0.6)
        axes.set_xlim(0, 1.22 * max(100, *map(_added, ends)))
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        which = f", for the {len(shown)} of {len(ends):,} ends that grew most"
        axes.set_xlabel(f"Bases added{which if len(ends) > len(shown) else ''}")
        handles = [Patch(color=colour, label=label) for colour, label in _LEGEND.items()]
        figure.legend(handles=handles, loc="outside upper center", ncols=4, frameon=False)
    return svg.getvalue()


def _draw_end(axes: Axes, level: int, rows: list[StepRow]) -> None:
    spans, colours, at = [], [], 0
    for colour, alike in groupby(rows[1:], _colour):
        length = sum(row.end - row.start for row in alike)
        spans.append((at, length))
        colours.append(colour)
        at += length
    axes.broken_barh(spans, (level - 0.35, 0.7), facecolors=colours, linewidth=0)
    axes.annotate(
        rows[-1].stop, (at, level), (4, 0), textcoords="offset points", va="center", fontsize=8
    )


def _added(rows: list[StepRow]) -> int:
    return sum(row.end - row.start for row in rows[1:])


def _colour(row: StepRow) -> str:
    if row.tied == "yes":
        return VERMILION
    if row.margin is None or math.isinf(row.margin):
        return BLUE
    return SKY if row.margin >= _CLEAR else ORANGE
