"""An assembly's measures against the depth or the number of progeny that refined it."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.ticker import EngFormatter, MaxNLocator

from spantig.report.figures import BLUE, svg_figure

_AXES = {"depth": "Reads at each marker, for each progeny", "progeny": "Progeny"}
_PANELS = {
    "pdr": "PDR",
    "nga50": "NGA50",
    "misassemblies": "Misassemblies",
    "genome_fraction": "Genome fraction, %",
    "n50": "N50",
    "contigs": "Sequences",
}


def draw_sweep(rows: Sequence[Mapping[str, Any]], swept: str) -> bytes:
    """Draw as SVG the first four measures that the rows have. The draft stands at zero."""
    shown = [key for key in _PANELS if all(row[key] is not None for row in rows)][:4]
    svg = io.BytesIO()
    with svg_figure(svg, 8.6, 2.6) as figure:
        for axes, key in zip(figure.subplots(1, len(shown)), shown, strict=True):
            points = ([row[column] for row in rows] for column in (swept, key))
            axes.plot(*points, "o-", color=BLUE, markersize=4)
            axes.set_title(_PANELS[key], fontsize=10)
            if key.endswith("50"):
                axes.yaxis.set_major_formatter(EngFormatter(unit="b"))
            elif key in ("misassemblies", "contigs"):
                axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
            else:
                axes.ticklabel_format(axis="y", useOffset=False)
        figure.supxlabel(_AXES[swept], fontsize=10)
    return svg.getvalue()
