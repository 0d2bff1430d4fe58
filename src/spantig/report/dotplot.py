"""The dot plot of an assembly against its reference."""

import io
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise

from matplotlib.collections import LineCollection
from matplotlib.ticker import EngFormatter

from spantig.formats.paf import PafRecord
from spantig.report.figures import BLUE, GREY, VERMILION, svg_axes

_MAX_BORDERS = 60


def draw_dotplot(segments: Iterable[PafRecord]) -> bytes:
    """Draw as SVG. Contigs are ordered and turned to follow the reference."""
    lines = list(segments)
    record_lengths = {line.query: line.query_length for line in lines}
    record_start = dict(
        zip(record_lengths, accumulate(record_lengths.values(), initial=0), strict=False)
    )
    of_contig = defaultdict(list)
    for line in lines:
        of_contig[line.target].append(line)
    # Each contig stands where its longest segment does.
    anchors = [max(own, key=lambda line: line.columns) for own in of_contig.values()]
    anchors.sort(key=lambda line: record_start[line.query] + line.query_start)
    borders = list(accumulate((line.target_length for line in anchors), initial=0))

    strokes: dict[bool, list[list[tuple[int, int]]]] = {True: [], False: []}
    for anchor, bottom in zip(anchors, borders, strict=False):
        for line in of_contig[anchor.target]:
            x = (
                record_start[line.query] + line.query_start,
                record_start[line.query] + line.query_end,
            )
            y = [line.target_start, line.target_end][:: 1 if line.strand == "+" else -1]
            y = [bottom + (at if anchor.strand == "+" else line.target_length - at) for at in y]
            strokes[line.strand == anchor.strand].append(list(zip(x, y, strict=True)))

    svg = io.BytesIO()
    with svg_axes(svg, 4.4, 4.2) as axes:
        # Contigs too thin to see would upset the alternation.
        visible = [(a, b) for a, b in pairwise(borders) if 200 * (b - a) > borders[-1]]
        for bottom, top in visible[1::2]:
            axes.axhspan(bottom, top, color=GREY, linewidth=0, alpha=0.18)
        if len(record_start) <= _MAX_BORDERS:
            for border in list(record_start.values())[1:]:
                axes.axvline(border, color=GREY, linewidth=0.4, alpha=0.6)
        for along, colour in ((False, VERMILION), (True, BLUE)):
            drawn = LineCollection(strokes[along], colors=colour, linewidths=2, capstyle="round")
            drawn.set_rasterized(len(lines) > 3000)
            axes.add_collection(drawn)
        axes.set(xlim=(0, max(1, sum(record_lengths.values()))), ylim=(0, max(1, borders[-1])))
        axes.set(xlabel="Reference", ylabel="Contigs, end to end")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(EngFormatter(unit="b"))
    return svg.getvalue()
