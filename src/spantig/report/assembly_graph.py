"""An assembly's graph as Bandage would show it, with the repeats to blame picked out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx
import numpy as np

from spantig.assemble.molecules import Molecule
from spantig.assemble.unresolved import Unresolved
from spantig.base.arrays import Floats
from spantig.base.wording import counted, size_of
from spantig.formats.gfa import Link
from spantig.report.chart_svg import svg_document, text_at
from spantig.report.figures import GREY, STATE_COLOURS, VERMILION
from spantig.report.graph_layout import lay_out

_MAX_CONTIGS, _MAX_COMPONENTS, _MAX_LABELS = 60, 12, 6
# In points. A contig's length on the page goes with the root of its bases, so that all show.
_WIDTH, _MAX_HEIGHT, _PADDING, _LABEL_ROW, _LETTER = 420, 190, 14, 13, 6.2
_LONGEST, _SHORTEST, _SHORTEST_CIRCLE, _STEP, _LINK = 380, 14, 60, 22, 5


@dataclass(frozen=True)
class _Component:
    """Each path is a contig's points, and each link the two ends that it joins."""

    contigs: list[Molecule]
    paths: list[Floats]
    links: list[Floats]
    size: Floats

    @property
    def label(self) -> str:
        total = size_of(sum(one.length for one in self.contigs))
        return total if len(self.contigs) == 1 else f"{len(self.contigs)} contigs, {total}"


def draw_graph(
    molecules: Sequence[Molecule], links: Sequence[Link], unresolved: Sequence[Unresolved]
) -> bytes:
    """`molecules` come longest first. Of many, the repeats and the longest others are drawn."""
    blamed = {row.contig: row for row in reversed(unresolved)}
    named = list(dict.fromkeys(row.contig for row in unresolved))
    first = set(named[: _MAX_CONTIGS // 2])
    chosen = sorted(molecules, key=lambda one: one.contig not in first)[:_MAX_CONTIGS]
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(one.contig for one in chosen)
    links = [link for link in links if link.source in graph and link.target in graph]
    graph.add_edges_from((link.source, link.target) for link in links)
    groups = [
        [one for one in molecules if one.contig in names]
        for names in nx.connected_components(graph)
    ]
    groups.sort(key=lambda group: -sum(one.length for one in group))
    scale = _LONGEST / math.sqrt(molecules[0].length) / max(1, len(chosen) / 3) ** 0.5
    components = [_laid_out(group, links, scale) for group in groups[:_MAX_COMPONENTS]]

    parts: list[str] = []
    labels: list[str] = []  # on top of the rest
    corners, bottom = _packed(components)
    for component, corner in zip(components, corners, strict=True):
        parts += [_line(ends + corner, GREY, 1) for ends in component.links]
        for one, path in zip(component.contigs, component.paths, strict=True):
            colour = VERMILION if one.contig in blamed else STATE_COLOURS[one.state]
            parts.append(_line(path + corner, colour, 8 if one.contig in blamed else 5))
            if one.contig in named[:_MAX_LABELS]:
                x, y = path.mean(axis=0) + corner
                labels += _marker(named.index(one.contig) + 1, x, y - 13)
        x, y = corner + component.size * (0.5, 1)
        parts.append(text_at(component.label, round(x, 1), y + _LABEL_ROW, "middle"))
    notes = [
        f"{number}: {row.contig}, {row.kind.replace('_', ' ')}, {row.length:,} bases"
        for number, row in enumerate(map(blamed.__getitem__, named[:_MAX_LABELS]), 1)
    ]
    if hidden := len(molecules) - sum(len(own.contigs) for own in components):
        notes.append(f"Not drawn: {counted(hidden, 'shorter contig')}")
    for number, note in enumerate(notes, 1):
        labels.append(text_at(note, _PADDING, bottom + number * _LABEL_ROW, "start"))
    return svg_document(_WIDTH, round(bottom + (len(notes) + 0.7) * _LABEL_ROW), parts + labels)


def _laid_out(contigs: list[Molecule], links: Sequence[Link], scale: float) -> _Component:
    spans: dict[str, range] = {}
    edges: list[tuple[int, int, float]] = []
    if len(contigs) == 1 and contigs[0].topology == "circular":
        radius = max(_SHORTEST_CIRCLE, scale * math.sqrt(contigs[0].length)) / math.tau
        angles = np.linspace(0, math.tau, 41)
        ring = radius * (1 + np.column_stack([np.cos(angles), np.sin(angles)]))
        return _Component(contigs, [ring], [], ring.max(axis=0))
    if not any(link.source == one.contig for link in links for one in contigs):
        length = max(_SHORTEST, scale * math.sqrt(contigs[0].length))
        return _Component(contigs, [np.array([[0, 0], [length, 0]])], [], np.array([length, 0]))
    for one in contigs:
        loops = sum(one.contig in (link.source, link.target) for link in links) > 1
        length = max(_SHORTEST * (1 + loops), scale * math.sqrt(one.length))
        start, steps = sum(map(len, spans.values())), max(2, round(length / _STEP))
        spans[one.contig] = range(start, start + steps + 1)
        edges += [(a, b, length / steps) for a, b in pairwise(spans[one.contig])]
    joins = [
        (
            spans[link.source][-(link.source_sign == "+")],
            spans[link.target][-(link.target_sign == "-")],
        )
        for link in links
        if link.source in spans
    ]
    places = lay_out(edges + [(*ends, _LINK) for ends in joins])
    places /= max(1, *places.max(axis=0) / (_WIDTH - 2 * _PADDING, _MAX_HEIGHT))
    paths = [_smoothed(_smoothed(places[span])) for span in spans.values()]
    return _Component(contigs, paths, [places[list(ends)] for ends in joins], places.max(axis=0))


def _smoothed(points: Floats) -> Floats:
    """With its corners cut, by Chaikin's method."""
    cuts = np.stack([3 * points[:-1] + points[1:], points[:-1] + 3 * points[1:]], axis=1) / 4
    return np.vstack([points[:1], cuts.reshape(-1, 2), points[-1:]])


def _packed(components: Sequence[_Component]) -> tuple[list[Floats], float]:
    """The top left corner of each, in rows, and where the last row ends."""
    corners: list[Floats] = []
    x, top, bottom = float(_PADDING), 1.5 * _PADDING, 0.0
    for one in components:
        width = max(one.size[0], _LETTER * len(one.label))
        if corners and x + width > _WIDTH - _PADDING:
            x, top = _PADDING, bottom + 1.5 * _PADDING
        corners.append(np.array([x + (width - one.size[0]) / 2, top]))
        x, bottom = x + width + 1.5 * _PADDING, max(bottom, top + one.size[1] + _LABEL_ROW + 4)
    return corners, bottom


def _line(points: Floats, colour: str, width: float) -> str:
    steps = "L".join(f"{x:.1f} {y:.1f}" for x, y in points.tolist())
    style = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"'
    return f'<path d="M{steps}" {style}/>'


def _marker(number: int, x: float, y: float) -> Iterator[str]:
    yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7" fill="white" stroke="{VERMILION}"/>'
    yield text_at(str(number), round(x, 1), y, "middle")
