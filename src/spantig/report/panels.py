"""Small filled plots, side by side or stacked, that are quick to draw and light on a page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from spantig.report.chart import Scale
from spantig.report.chart_svg import Axis, svg_document, text_at, ticks_of

# In points.
_WIDTH, _LEFT, _RIGHT, _ABOVE, _BELOW, _TICK = 420, 38, 20, 22, 22, 3


@dataclass(frozen=True)
class Panel:
    """A bar of each height between each two edges. The title of `y` stands above it."""

    x: Scale
    y: Scale
    edges: Sequence[float]
    heights: Sequence[float]
    colour: str


def panels_as_svg(panels: Sequence[Panel], *, columns: int, height: float) -> bytes:
    width, pitch = _WIDTH / columns, _ABOVE + height + _BELOW
    parts: list[str] = []
    for number, panel in enumerate(panels):
        left, top = number % columns * width, number // columns * pitch
        x = Axis(panel.x, left + _LEFT, left + width - _RIGHT)
        parts += _drawn(panel, x, Axis(panel.y, top + _ABOVE + height, top + _ABOVE))
    return svg_document(_WIDTH, -(-len(panels) // columns) * pitch, parts)


def _drawn(panel: Panel, x: Axis, y: Axis) -> Iterator[str]:
    steps = "".join(
        f"V{y.at(min(height, panel.y.high)):g}H{x.at(edge):g}"
        for height, edge in zip(panel.heights, panel.edges[1:], strict=True)
    )
    outline = f"M{x.at(panel.edges[0]):g} {y.start:g}{steps}V{y.start:g}"
    yield f'<path d="{outline}" fill="{panel.colour}"/>'
    lines = f"M{x.start:g} {y.end:g}V{y.start:g}H{x.end:g}"
    for tick in ticks_of(panel.x, max_ticks=1 + int(x.end - x.start) // 36):
        lines += f"M{x.at(tick):g} {y.start:g}v{_TICK}"
        yield text_at(panel.x.name_of(tick), x.at(tick), y.start + 3.5 * _TICK, "middle")
    for tick in ticks_of(panel.y, max_ticks=4):
        lines += f"M{x.start:g} {y.at(tick):g}h-{_TICK}"
        yield text_at(panel.y.name_of(tick), x.start - 2 * _TICK, y.at(tick), "end")
    yield f'<path d="{lines}" fill="none" stroke="black" stroke-width="0.8"/>'
    yield text_at(panel.y.title, x.start, y.end - _ABOVE / 2, "start")
