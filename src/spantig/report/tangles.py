"""Each tangle as a row of segments with its links, above the paths of its best answers."""

import io
from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from spantig.base.wording import counted
from spantig.formats.contig_graph import ContigGraph, Walk, mirrored
from spantig.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION, svg_figure

MAX_TANGLES = 12
_MAX_ANSWERS, _MAX_ROWS, _MAX_SEGMENTS, _MAX_LABELS = 3, 12, 600, 16
_ROW, _HEAD = 0.15, 6  # the inches of one row, and the rows that the graph takes
_COLOURS = BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY
_GAP = 0.6


class Drawing(NamedTuple):
    title: str
    ports: Sequence[int]
    links: Sequence[tuple[int, int]]
    answers: Sequence[tuple[float, Sequence[Walk]]]  # each with its posterior, the best first


class _Layout:
    """Segments from left to right in the order of the walks, oriented as first traversed."""

    def __init__(self, graph: ContigGraph, drawing: Drawing) -> None:
        self.order: list[int] = []
        self.walks = []
        for _, walks in drawing.answers[:_MAX_ANSWERS]:
            self.walks.append([self._add(walk) for walk in walks])
        for link in drawing.links:
            if len(self.order) <= _MAX_SEGMENTS:
                self._add(link)
        # Anchors stand outermost, on the side from which they lead in or out.
        ports = set(drawing.ports)
        self.order.sort(key=lambda node: (node ^ 1 in ports) - (node in ports))
        self.x: dict[int, tuple[float, float]] = {}  # where each node is entered and left
        self.width = 0.0
        for node in self.order:
            size = max(0.3, np.log10(graph.lengths[node // 2]) - 1.3)
            self.x[node] = self.width, self.width + size
            self.x[node ^ 1] = self.width + size, self.width
            self.width += size + _GAP

    def _add(self, walk: Walk) -> Walk:
        placed = set(self.order)
        if sum((node ^ 1 in placed) - (node in placed) for node in walk) > 0:
            walk = mirrored(walk)
        known = [self.order.index(node) for node in walk if node in placed]
        at = known[0] if known else len(self.order)
        for node in walk:
            if node in placed or node ^ 1 in placed:
                at = self.order.index(node if node in placed else node ^ 1) + 1
            else:
                self.order.insert(at, node)
                placed.add(node)
                at += 1
        return walk

    def bars(self, nodes: list[int], y: float, colours: list[str], width: float) -> LineCollection:
        lines = [[(x, y) for x in self.x[node]] for node in nodes]
        return LineCollection(lines, colors=colours, linewidths=width)

    def traversals(self, walk: Walk) -> list[list[int]]:
        """A walk starts a new row wherever it turns back."""
        rows = [[walk[0]]]
        for last, node in pairwise(walk):
            (entered, left), (start, end) = self.x[last], self.x[node]
            if (start - left) * (left - entered) <= 0 or (end - start) * (left - entered) < 0:
                rows.append([])
            rows[-1].append(node)
        return rows

    def rows(self, walks: Sequence[Walk]) -> list[tuple[list[int], str, bool]]:
        """Each with its colour, and whether it continues the one before."""
        return [
            (row, colour, number > 0)
            for walk, colour in zip(walks, cycle(_COLOURS))
            for number, row in enumerate(self.traversals(walk))
        ]


def draw_tangles(graph: ContigGraph, drawings: Sequence[Drawing]) -> bytes:
    """Draw as SVG."""
    layouts = [_Layout(graph, drawing) for drawing in drawings]
    heights = [
        _HEAD + sum(min(len(layout.rows(walks)), _MAX_ROWS + 1) + 1.5 for walks in layout.walks)
        for layout in layouts
    ]
    svg = io.BytesIO()
    with svg_figure(svg, 8.6, 0.5 + sum(_ROW * height + 0.35 for height in heights)) as figure:
        if not drawings:
            figure.text(0.5, 0.5, "The graph has no tangles.", ha="center", va="center")
        else:
            panels = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
            for axes, drawing, layout, height in zip(
                panels, drawings, layouts, heights, strict=True
            ):
                _draw_graph(axes, graph, drawing, layout)
                _draw_answers(axes, drawing, layout)
                axes.set(xlim=(-0.16 * layout.width, layout.width), ylim=(height - 3, -3))
                axes.set_axis_off()
            key = "Anchors are black. Widths grow with the log of length. Each path has a colour."
            figure.supxlabel(key, fontsize=8, color=GREY)
    return svg.getvalue()


def _draw_graph(axes: Axes, graph: ContigGraph, drawing: Drawing, layout: _Layout) -> None:
    x, anchors = layout.x, {port // 2 for port in drawing.ports}
    total = len({node // 2 for link in drawing.links for node in link})
    shown = "" if total == len(layout.order) else f", of which {len(layout.order):,} are shown"
    answers = f", {counted(len(drawing.answers), 'answer')}" if drawing.answers else ""
    title = f"{drawing.title} ({counted(total, 'segment')}{shown}{answers})"
    axes.set_title(title, fontsize=10, loc="left")
    along = np.linspace(0, 1, 13)
    arcs = []
    for source, target in drawing.links:
        if source in x and target in x and source <= target ^ 1:
            start, end = x[source][1], x[target][0]
            rise = (
                0 if abs(end - start) < 1.01 * _GAP else 0.8 + 2 * abs(end - start) / layout.width
            )
            arcs.append(
                np.column_stack([start + (end - start) * along, -rise * np.sin(np.pi * along)])
            )
    axes.add_collection(LineCollection(arcs, colors=GREY, linewidths=0.6))
    colours = ["black" if node // 2 in anchors else "#aaaaaa" for node in layout.order]
    axes.add_collection(layout.bars(layout.order, 0, colours, 7))
    axes.text(-0.16 * layout.width, 0, "Graph", va="center", fontsize=8)
    for node in layout.order if len(layout.order) <= _MAX_LABELS else ():
        label = f"{graph.names[node // 2][:10]}\n{graph.lengths[node // 2]:,}"
        axes.text(sum(x[node]) / 2, 0.6, label, ha="center", va="top", fontsize=6.5)


def _draw_answers(axes: Axes, drawing: Drawing, layout: _Layout) -> None:
    x, y = layout.x, _HEAD - 2.5
    for number, ((posterior, _), walks) in enumerate(
        zip(drawing.answers, layout.walks, strict=False), 1
    ):
        label = f"Answer {number}\nposterior {posterior:.3g}"
        axes.text(-0.16 * layout.width, y - 0.4, label, va="top", fontsize=8)
        rows, last = layout.rows(walks), 0.0
        for row, colour, continues in rows[:_MAX_ROWS]:
            start, end = x[row[0]][0], x[row[-1]][1]
            turn = [(last, y - 1), (last, y - 0.5), (start, y - 0.5)] if continues else []
            axes.plot(*zip(*turn, (start, y), (end, y), strict=True), color=colour, linewidth=0.5)
            axes.add_collection(layout.bars(row, y, [colour], 4.5))
            last, y = end, y + 1
        if len(rows) > _MAX_ROWS:
            axes.text(0, y, f"and {len(rows) - _MAX_ROWS:,} more rows", va="center", fontsize=7)
            y += 1
        y += 1.5
