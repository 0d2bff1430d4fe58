"""The heat map of linkage along a draft, and along what was made of it."""

import io
from collections.abc import Mapping

import numpy as np
from matplotlib.ticker import EngFormatter

from spantig.base.arrays import Bytes, Floats, Ints
from spantig.report.figures import VERMILION, svg_figure

_POINTS = 400
_MAX_BORDERS = 40

# For each sequence, the start, end and direction (1 or -1) of each of its pieces of the draft.
Layout = list[list[tuple[int, int, int]]]


def draw_linkage(layouts: Mapping[str, Layout], places: Ints, calls: Bytes) -> bytes:
    """Draw as SVG. `calls` has each progeny's genotype, from 1 to 3, at each of `places`."""
    svg = io.BytesIO()
    with svg_figure(svg, 8.6, 4.2) as figure:
        panels = figure.subplots(1, len(layouts))
        for axes, (title, layout) in zip(panels, layouts.items(), strict=True):
            ends = np.cumsum([sum(end - start for start, end, _ in pieces) for pieces in layout])
            image = axes.imshow(
                _squared_correlations(layout, places, calls),
                cmap="Blues",
                vmin=0,
                vmax=1,
                extent=(0, ends[-1], ends[-1], 0),
                interpolation="none",
            )
            axes.set_facecolor("#dddddd")
            wide = np.diff(ends, prepend=0) * _POINTS > ends[-1]
            if np.count_nonzero(wide) <= _MAX_BORDERS:
                for lines in (axes.hlines, axes.vlines):
                    lines(ends[:-1][wide[:-1]], 0, ends[-1], color=VERMILION, linewidth=0.3)
            axes.set_title(title, fontsize=11)
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter(EngFormatter(unit="b"))
                axis.get_major_locator().set_params(nbins=5)
        figure.colorbar(image, ax=panels, shrink=0.7, label="Squared correlation of genotypes")
    return svg.getvalue()


def _squared_correlations(layout: Layout, places: Ints, calls: Bytes) -> Floats:
    """Between evenly spread points, by a marker beside each. NaN where a piece has none."""
    start, end, direction = np.array([piece for pieces in layout for piece in pieces]).T
    ends = np.cumsum(end - start)
    points = ((np.arange(_POINTS) + 0.5) * ends[-1] / _POINTS).astype(np.int64)
    piece = np.searchsorted(ends, points, side="right")
    left = ends[piece] - points
    at = np.where(direction[piece] > 0, end[piece] - left, start[piece] + left)
    first, after = np.searchsorted(places, [start[piece], end[piece]])
    genotypes = calls[np.minimum(np.searchsorted(places, at), after - 1)].astype(float)
    mean = (
        genotypes.sum(axis=1, keepdims=True)
        / np.maximum(1, np.count_nonzero(genotypes, axis=1))[:, None]
    )
    centred = np.where(genotypes > 0, genotypes - mean, 0)
    centred /= np.maximum(np.linalg.norm(centred, axis=1, keepdims=True), 1e-9)
    centred[first == after] = np.nan
    return np.asarray((centred @ centred.T) ** 2)
