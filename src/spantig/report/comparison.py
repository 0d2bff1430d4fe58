"""The figures that set assemblies side by side."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import EngFormatter

from spantig.base.wording import LOSS_KINDS
from spantig.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION, svg_axes

Rows = Sequence[dict[str, Any]]

_COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, GREY)
_DASHES = ("-", "--", ":", "-.")
_MAX_CURVES = len(_COLOURS) * len(_DASHES)
_MAX_BARS = 60
# Those of Xie (2019), Tables 2.9 and 2.10, each with the sign that makes more better.
CORRELATED = {
    "genome_fraction": ("Genome fraction", 1),
    "pdr": ("PDR", 1),
    "misassemblies": ("Few misassemblies", -1),
    "ng50": ("NG50", 1),
    "nga50": ("NGA50", 1),
}


def draw_comparison(rows: Rows) -> Iterator[tuple[str, bytes]]:
    """Each figure that the rows allow, with its file's name."""
    if not rows:
        return
    if "pdr" in rows[0]:
        rows = sorted(rows, key=lambda row: -row["pdr"])
        yield "loss.svg", _draw_losses(rows)
    yield "ngx.svg", _draw_ngx(rows)
    labels, matrix = correlations(rows)
    if len(labels) > 1:
        yield "correlations.svg", _draw_correlations(labels, matrix, len(rows))


def correlations(rows: Rows) -> tuple[list[str], np.ndarray]:
    """Pearson's, for three assemblies or more, among the metrics that vary."""
    columns = {
        label: [sign * (row[key] or 0) for row in rows]  # an NG50 that does not exist counts as 0
        for key, (label, sign) in CORRELATED.items()
        if all(key in row for row in rows) and len({row[key] or 0 for row in rows}) > 1
    }
    if len(rows) < 3 or len(columns) < 2:
        return [], np.empty((0, 0))
    return list(columns), np.corrcoef(list(columns.values()))


def _draw_losses(rows: Rows) -> bytes:
    shown, svg = rows[:_MAX_BARS], io.BytesIO()
    with svg_axes(svg, 7.5, 1.2 + 0.38 * len(shown)) as axes:
        places, left = np.arange(len(shown)), np.zeros(len(shown))
        for (key, label), colour in zip(
            LOSS_KINDS.items(), (GREY, BLUE, VERMILION, ORANGE), strict=True
        ):
            widths = np.array([row[key] for row in shown])
            axes.barh(places, widths, 0.7, left, color=colour, label=label)
            left += widths
        floors = {
            n: 1 - row["pdr_ceiling"]
            for n, row in enumerate(shown)
            if row.get("pdr_ceiling") is not None
        }
        if floors:
            label = "the reads' part"
            axes.plot(
                list(floors.values()),
                list(floors),
                "kD",
                ms=4,
                mec="white",
                label=label,
                clip_on=False,
            )
        for place, total, row in zip(places, left, shown, strict=True):
            axes.annotate(
                f"PDR {row['pdr']:.4f}",
                (total, place),
                (4, 0),
                textcoords="offset points",
                va="center",
                fontsize=8,
            )
        axes.set_yticks(places, [_label(row) for row in shown], fontsize=8)
        axes.set(
            xlabel=f"Loss, 1 - PDR{_of(shown, rows)}",
            ylim=(len(shown) - 0.5, -0.5),
            xlim=(0, 1.2 * max(left.max(), *floors.values(), 1e-4)),
        )
        axes.figure.legend(
            loc="outside upper right", ncols=3 if floors else 4, frameon=False, fontsize=9
        )
    return svg.getvalue()


def _draw_ngx(rows: Rows) -> bytes:
    shown, svg = rows[:_MAX_CURVES], io.BytesIO()
    key, name, whole = ("ngx", "NGx", "reference") if "ngx" in rows[0] else ("nx", "Nx", "assembly")
    with svg_axes(svg, 7.5, max(3.4, 0.8 + 0.32 * len(shown))) as axes:
        styles = ((dash, colour) for dash in _DASHES for colour in _COLOURS)
        curves = [
            axes.step(range(101), [row[key][0], *row[key]], color=colour, linestyle=dash)[0]
            for row, (dash, colour) in zip(shown, styles, strict=False)
        ]
        axes.set(
            xlabel=f"x, % of the {whole}{_of(shown, rows)}",
            ylabel=name,
            xlim=(0, 100),
            ylim=(0, None),
        )
        axes.yaxis.set_major_formatter(EngFormatter(unit="b"))
        axes.legend(
            curves,
            [_label(row) for row in shown],
            frameon=False,
            loc="upper left",
            bbox_to_anchor=(1, 1),
            fontsize=8,
        )
    return svg.getvalue()


def _draw_correlations(labels: list[str], matrix: np.ndarray, count: int) -> bytes:
    svg = io.BytesIO()
    with svg_axes(svg, 4.8, 4.2) as axes:
        places = np.arange(len(labels))
        axes.pcolormesh(places, places, matrix, cmap="RdBu_r", vmin=-1, vmax=1)
        for (row, column), value in np.ndenumerate(matrix):
            axes.text(
                column,
                row,
                f"{value:.2f}",
                ha="center",
                va="center",
                color="white" if abs(value) > 0.6 else "black",
            )
        axes.set_xticks(places, labels, rotation=30, ha="right")
        axes.set_yticks(places, labels)
        axes.invert_yaxis()
        axes.spines[:].set_visible(False)
        axes.set_title(f"Pearson's r over {count} assemblies", fontsize=10)
    return svg.getvalue()


def _label(row: dict[str, Any]) -> str:
    """The end of a long name, which is where paths differ."""
    name = row["assembly"] if len(row["assembly"]) <= 60 else f"...{row['assembly'][-57:]}"
    return textwrap.fill(name, 34)


def _of(shown: Rows, rows: Rows) -> str:
    return f" (the first {len(shown)} of {len(rows)} assemblies)" if len(shown) < len(rows) else ""
