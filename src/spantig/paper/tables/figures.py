"""The papers' figures that no stage draws."""

import io
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.ticker import EngFormatter

from spantig.formats.paf import PafRecord
from spantig.report.figures import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    legend_beside,
    svg_axes,
    svg_figure,
)

_MAX_BARS = 20


def draw_scores(scores: Mapping[int, tuple[list[int], list[int]]]) -> bytes:
    svg = io.BytesIO()
    with svg_axes(svg, 7.5, 3.6) as axes:
        for kind, (label, colour) in enumerate((("one place", BLUE), ("two places", VERMILION))):
            values = np.array([both[kind] for both in scores.values()])
            style: dict[str, Any] = {"color": colour, "capsize": 3, "label": f"from {label}"}
            axes.errorbar(list(scores), values.mean(axis=1), values.std(axis=1), **style)
        axes.set(xlabel="Length (bases)", ylabel="Length less edit distance, ± SD")
        legend_beside(axes)
    return svg.getvalue()


def draw_block_sizes(points: Mapping[str, Sequence[Mapping[str, Any]]]) -> bytes:
    svg, colours = io.BytesIO(), cycle((BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY))
    with svg_axes(svg, 7.5, 4) as axes:
        for (name, curve), colour in zip(points.items(), colours, strict=False):
            for aligner, line in (("bwa", "o-"), ("minimap2", "s--")):
                x, y = (
                    [p[key] for p in curve if p["aligner"] == aligner]
                    for key in ("block_size", "pdr")
                )
                axes.plot(x, y, line, color=colour, markersize=3, label=f" {name}, {aligner}")
        axes.set(xlabel="Block size (bases)", ylabel="PDR")
        legend_beside(axes)
    return svg.getvalue()


def draw_synteny(alignments: Mapping[str, Sequence[PafRecord]], along_contigs: bool) -> bytes:
    """A panel for each assembly, with a bar for each of the longest records, or else contigs."""
    svg, palette = io.BytesIO(), colormaps["tab20"]
    panels = {
        title: [
            (hit.target, hit.target_length, hit.target_start, hit.target_end, hit.query)
            if along_contigs
            else (hit.query, hit.query_length, hit.query_start, hit.query_end, hit.target)
            for hit in lines
        ]
        for title, lines in alignments.items()
    }
    bars = {name: length for panel in panels.values() for name, length, *_ in panel}
    names = sorted(bars, key=lambda name: (-bars[name], name))[:_MAX_BARS]
    with svg_figure(svg, 8, 1.2 + 0.3 * len(names)) as figure:
        row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (title, pieces) in zip(row, panels.items(), strict=True):
            others = list(dict.fromkeys(piece[-1] for piece in pieces))
            axes.barh(names, [bars[name] for name in names], 0.8, color=GREY, alpha=0.25)
            for level, name in enumerate(names):
                on_bar = [piece for piece in pieces if piece[0] == name]
                spans = [(start, end - start) for _, _, start, end, _ in on_bar]
                colours = [palette(others.index(piece[-1]) * 2 % 19) for piece in on_bar]
                axes.broken_barh(spans, (level - 0.3, 0.6), facecolors=colours, rasterized=True)
            axes.set_title(title, fontsize=10)
            axes.xaxis.set_major_formatter(EngFormatter(unit="b"))
        row[0].invert_yaxis()
        kind = "chromosome" if along_contigs else "contig"
        figure.supxlabel(f"Each {kind} has its own colour, of 19 that recur.", size=9)
    return svg.getvalue()


def draw_run_times(seconds: Mapping[float, float]) -> bytes:
    svg = io.BytesIO()
    with svg_axes(svg, 5, 3.2) as axes:
        axes.plot(list(seconds), list(seconds.values()), "o-", color=BLUE)
        axes.set(xlim=0, ylim=0, xlabel="Size of the progeny's BAM files", ylabel="CPU time (s)")
        axes.xaxis.set_major_formatter(EngFormatter(unit="B"))
    return svg.getvalue()
