"""The lengths and qualities of a library's reads."""

import math

import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.base.wording import size_of
from spantig.report.chart import Scale
from spantig.report.figures import BLUE, GREEN
from spantig.report.panels import Panel, panels_as_svg

_BINS_IN_DECADE = 12


def draw_reads(lengths: Ints, qualities: Floats) -> bytes:
    """Reads from FASTA have no qualities, and get the first panel alone."""
    low = max(0, min(2, math.floor(math.log10(lengths.min()))))
    high = max(low + 2, math.floor(math.log10(lengths.max())) + 1)
    edges = np.logspace(low, high, (high - low) * _BINS_IN_DECADE + 1)
    x = Scale("", 10**low, 10**high, log=True, name_of=_short_size)
    panels = [_shares("Bases, by read length", x, edges, lengths, lengths, BLUE)]
    if len(qualities):
        top = max(30, 10 * (int(qualities.max()) // 10 + 1))
        x = Scale("", 0, top, name_of="Q{:g}".format)
        panels.append(
            _shares("Reads, by mean quality", x, np.arange(top + 1.0), qualities, None, GREEN)
        )
    return panels_as_svg(panels, columns=2, height=80)


def _shares(
    title: str, x: Scale, edges: Floats, values: Floats | Ints, weights: Ints | None, colour: str
) -> Panel:
    counts = np.histogram(values, edges, weights=weights)[0]
    percents = 100 * counts / counts.sum()
    y = Scale(title, 0, 1.05 * percents.max(), name_of="{:g}%".format)
    return Panel(x, y, edges.tolist(), percents.tolist(), colour)


def _short_size(bases: float) -> str:
    return size_of(bases) if bases >= 1000 else f"{bases:g}"
