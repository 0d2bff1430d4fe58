"""The repeat spectrum: how many maximal repeats a genome has of each length."""

import io
from pathlib import Path

from matplotlib.ticker import FuncFormatter, NullFormatter

from spantig.formats.results import read_summary
from spantig.formats.tables import read_table
from spantig.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION, svg_axes

_LANDMARKS = (
    ("longest_triple", "triple", GREEN),
    ("longest_interleaved", "interleaved", ORANGE),
    ("longest_inverted", "inverted", VERMILION),
    ("longest_shared", "shared", PURPLE),
)
_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def draw_spectrum(folder: Path) -> bytes:
    """Draw the result folder of `repeats` as SVG."""
    summary, rows = read_summary(folder), read_table(folder / "spectrum.tsv")
    lengths, counts = ([float(row[key]) for row in rows] for key in ("length", "repeats"))
    critical = summary["critical_length"]
    right = 2 * max([critical, 5, *lengths])
    svg = io.BytesIO()
    with svg_axes(svg, 7.5, 3.8) as axes:
        axes.set(xscale="log", yscale="log", xlim=(0.8, right), ylim=(0.5, 3 * max([10, *counts])))
        axes.set(xlabel="Repeat length (bases)", ylabel="Maximal repeats on one strand")
        axes.axvspan(critical, right, color=GREY, alpha=0.15, linewidth=0)
        axes.plot(lengths, counts, ".", color=BLUE, markersize=4, rasterized=len(rows) > 3000)
        for key, kind, colour in _LANDMARKS:
            if length := summary[key]:
                label = f"longest {kind}: {length:,}"
                axes.axvline(length, color=colour, linewidth=1.2, label=label)
        axes.fill([], [], color=GREY, alpha=0.15, label=f"beyond the critical length, {critical:,}")
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
        axes.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_minor_formatter(NullFormatter())
    return svg.getvalue()


def _power_of_ten(value: float, _: int) -> str:
    digits = f"{value:.0f}"
    return digits if len(digits) <= 2 else "10" + str(len(digits) - 1).translate(_SUPERSCRIPT)
