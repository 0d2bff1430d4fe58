"""Assemblies of chromosome ends side by side, after Figures 2.5 and 2.6 of Bresler 2014."""

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import cycle, product

import numpy as np
from matplotlib.ticker import EngFormatter, PercentFormatter

from spantig.evaluate.ends import ContigFit
from spantig.report import figures
from spantig.report.figures import legend_beside, svg_axes, svg_figure

Fits = Mapping[str, Sequence[ContigFit]]  # for each assembly

_COLOURS = (figures.BLUE, figures.VERMILION, figures.GREEN, figures.PURPLE, figures.ORANGE)
_MAX_ENDS = 32


def draw_aligned_lengths(fits: Fits, reference_length: int) -> bytes:
    svg = io.BytesIO()
    with svg_axes(svg, 7.5, 4) as axes:
        styles = cycle(product(("-", "--", ":"), (*_COLOURS, figures.GREY)))
        for (name, contigs), (dashes, colour) in zip(fits.items(), styles, strict=False):
            lengths = np.sort([fit.aligned_bases for fit in contigs])
            held = np.cumsum(lengths[::-1])[::-1] / reference_length
            x, y = np.append(0, lengths), np.append(held, 0)
            # A label that starts with _ would be left out of the legend.
            axes.step(x, y, dashes, where="post", color=colour, label=f" {name}")
        axes.axhline(0.5, color=figures.GREY, linewidth=0.5)
        axes.set(xlim=0, ylim=0, xlabel="Aligned bases of a contig")
        axes.set_ylabel("Bases in contigs as long, over the reference's")
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        legend_beside(axes)
    return svg.getvalue()


def draw_continuity(fits: Fits, end_lengths: Mapping[str, int]) -> bytes:
    """A panel for each of the first ends, with a row for each assembly and a colour a contig."""
    names = list(end_lengths)[:_MAX_ENDS]
    columns = 1 if len(names) == 1 else 2 if len(names) <= 8 else 4
    rows = -(-len(names) // columns)
    on_end = defaultdict(list)
    for assembly, contigs in fits.items():
        for fit in sorted(contigs, key=lambda fit: sorted(fit.spans)):
            on_end[assembly, fit.best_end].append(fit)

    svg = io.BytesIO()
    with svg_figure(svg, 9, 0.4 + rows * (0.5 + 0.14 * len(fits))) as figure:
        for number, name in enumerate(names):
            axes = figure.add_subplot(rows, columns, number + 1)
            for level, assembly in enumerate(fits):
                for fit, colour in zip(on_end[assembly, name], cycle(_COLOURS)):
                    spans = [(span.start, span.end - span.start) for span in fit.spans]
                    axes.broken_barh(spans, (level - 0.35, 0.7), color=colour, linewidth=0)
            axes.set_title(name[:40], fontsize=8, loc="left", pad=2)
            axes.set(xlim=(0, end_lengths[name]), ylim=(len(fits) - 0.5, -0.5))
            axes.set_yticks(range(len(fits)), [] if number % columns else list(fits))
            axes.tick_params(labelsize=7, length=2, left=False)
            axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        figure.supxlabel("Place along the reference end. Each contig has its own colour.", size=9)
    return svg.getvalue()
