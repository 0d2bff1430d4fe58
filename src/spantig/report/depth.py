"""The depth of the reads along each contig."""

from collections.abc import Mapping, Sequence

import numpy as np

from spantig.assemble.molecules import Molecule
from spantig.base.arrays import Floats
from spantig.base.wording import size_of
from spantig.report.chart import Scale
from spantig.report.figures import STATE_COLOURS
from spantig.report.panels import Panel, panels_as_svg

MAX_PANELS = 8
_MAX_OVER_MEDIAN = 4  # a higher pile is cut off, or it would flatten the rest


def draw_depths(molecules: Sequence[Molecule], depths: Mapping[str, Floats]) -> bytes:
    """Of the longest contigs that have a depth in `depths`, where it is in equal windows."""
    panels = []
    for one in [own for own in molecules if own.contig in depths][:MAX_PANELS]:
        own = depths[one.contig]
        top = 1.05 * max(2, min(own.max(), _MAX_OVER_MEDIAN * max(1, float(np.median(own)))))
        title = f"{one.contig}: {size_of(one.length)}, {one.topology}, {one.state}"
        x = Scale("", 0, one.length, name_of=lambda at: size_of(at) if at >= 1000 else f"{at:g}")
        y = Scale(title, 0, top, name_of="{:g}x".format)
        edges = np.linspace(0, one.length, len(own) + 1).tolist()
        panels.append(Panel(x, y, edges, own.tolist(), STATE_COLOURS[one.state]))
    return panels_as_svg(panels, columns=1, height=48)
