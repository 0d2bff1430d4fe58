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
    """Draw as SVG. Contigs are ordered and oriented to follow the reference."""
    hits = list(segments)
    record_lengths = {hit.query: hit.query_length for hit in hits}
    record_start = dict(
        zip(record_lengths, accumulate(record_lengths.values(), initial=0), strict=False)
    )
    of_contig = defaultdict(list)
    for hit in hits:
        of_contig[hit.target].append(hit)
    # Each contig stands where its longest segment does.
    anchors = [max(contig_hits, key=lambda hit: hit.columns) for contig_hits in of_contig.values()]
    anchors.sort(key=lambda hit: record_start[hit.query] + hit.query_start)
    borders = list(accumulate((hit.target_length for hit in anchors), initial=0))

    strokes: dict[bool, list[list[tuple[int, int]]]] = {True: [], False: []}
    for anchor, bottom in zip(anchors, borders, strict=False):
        for hit in of_contig[anchor.target]:
            x = (
                record_start[hit.query] + hit.query_start,
                record_start[hit.query] + hit.query_end,
            )
            y = [hit.target_start, hit.target_end][:: 1 if hit.strand == "+" else -1]
            y = [bottom + (at if anchor.strand == "+" else hit.target_length - at) for at in y]
            strokes[hit.strand == anchor.strand].append(list(zip(x, y, strict=True)))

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
            drawn.set_rasterized(len(hits) > 3000)
            axes.add_collection(drawn)
        axes.set(xlim=(0, max(1, sum(record_lengths.values()))), ylim=(0, max(1, borders[-1])))
        axes.set(xlabel="Reference", ylabel="Contigs, end to end")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(EngFormatter(unit="b"))
    return svg.getvalue()
