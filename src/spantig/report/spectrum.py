"""The figures of `repeats`: how many a genome has of each length, and how far they stretch."""

import io
from pathlib import Path

from matplotlib.ticker import FuncFormatter

from spantig.formats.results import read_summary
from spantig.formats.tables import read_table
from spantig.report.figures import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    label_logs,
    legend_beside,
    svg_axes,
)

_LANDMARKS = (
    ("longest_triple", "triple", GREEN),
    ("longest_interleaved", "interleaved", ORANGE),
    ("longest_inverted", "inverted", VERMILION),
    ("longest_shared", "shared", PURPLE),
)
_MAX_FLANKED = 200
_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def draw_spectrum(folder: Path) -> bytes:
    """Draw the result folder of `repeats` as SVG."""
    summary, rows = read_summary(folder), read_table(folder / "spectrum.tsv")
    lengths, counts, triples, expected = (
        [float(row[key]) for row in rows] for key in ("length", "repeats", "triples", "expected")
    )
    critical = summary["critical_length"]
    right = 2 * max([critical, 5, *lengths])
    many = len(rows) > 1500
    svg = io.BytesIO()
    with svg_axes(svg, 7.5, 3.8) as axes:
        axes.set(
            xscale="log",
            yscale="log",
            xlim=(0.8, right),
            ylim=(0.5, 3 * max([10, *counts, *triples])),
        )
        axes.set(xlabel="Repeat length (bases)", ylabel="Maximal repeats on one strand")
        axes.axvspan(critical, right, color=GREY, alpha=0.15, linewidth=0)
        axes.plot(lengths, expected, color="black", linewidth=1, label="pairs in random sequence")
        for label, values, colour in (("triples", triples, SKY), ("pairs", counts, BLUE)):
            axes.plot(
                lengths, values, ".", color=colour, markersize=4, label=label, rasterized=many
            )
        for key, kind, colour in _LANDMARKS:
            if length := summary[key]:
                label = f"longest {kind}: {length:,}"
                axes.axvline(length, color=colour, linewidth=1.2, label=label)
        axes.fill([], [], color=GREY, alpha=0.15, label=f"beyond the critical length, {critical:,}")
        legend_beside(axes)
        label_logs(axes.xaxis, axes.yaxis)
        axes.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    return svg.getvalue()


def draw_flanked(folder: Path) -> bytes:
    """Each flanked repeat beside the longest exact one in it (Lam et al. 2014, Figure 16)."""
    summary, rows = read_summary(folder), read_table(folder / "flanked.tsv")
    rows = sorted(rows, key=lambda row: -int(row["length"]))[:_MAX_FLANKED]
    svg = io.BytesIO()
    with svg_axes(svg, 7.5, 3.6) as axes:
        axes.set(xlabel="Longest exact stretch (bases)", ylabel="Length between flanks (bases)")
        for kind, colour in (("homologous", BLUE), ("non-homologous", VERMILION)):
            of_kind = [row for row in rows if row["class"] == kind]
            exact, whole = (
                [int(row[key]) for row in of_kind] for key in ("exact_length", "length")
            )
            axes.plot(exact, whole, "o", color=colour, markersize=4, alpha=0.7, label=kind)
        for key, style in (("flanked_critical_length", "-"), ("critical_length", ":")):
            label = f"{key.replace('_', ' ')}: {summary[key]:,}"
            axes.axhline(summary[key], color=GREY, linestyle=style, linewidth=1, label=label)
        axes.set(xlim=(0, None), ylim=(0, None))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:,.10g}")
        axes.legend(loc="lower right", fontsize=9)
    return svg.getvalue()


def _power_of_ten(value: float, _: int) -> str:
    digits = f"{value:.0f}"
    return digits if len(digits) <= 2 else "10" + str(len(digits) - 1).translate(_SUPERSCRIPT)
