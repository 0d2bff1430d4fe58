"""A chart as SVG. matplotlib takes longer to load and draw than `repeats` on a bacterium."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape

from spantig.report.chart import Chart, Marks, Scale

# In points. The widths of letters are those of DejaVu Sans, the widest of the fonts.
_FONT, _LETTER, _LEGEND_FONT, _LEGEND_LETTER = 10, 6.4, 9, 5.0
_MARGIN, _TICK, _LEGEND_ROW, _LEGEND_KEY = 8, 3.5, 14, 18
_MAX_TICKS = 7


@dataclass(frozen=True)
class Axis:
    scale: Scale
    start: float
    end: float

    def at(self, value: float) -> float:
        low, high = self.scale.low, self.scale.high
        if self.scale.log:
            value, low, high = (math.log(max(own, 1e-9)) for own in (value, low, high))
        return round(self.start + (self.end - self.start) * (value - low) / (high - low), 1)


def chart_as_svg(chart: Chart) -> bytes:
    width, height = 72 * chart.width, 72 * chart.height
    labels = [own.label for own in (*chart.marks, chart.shade) if own]
    legend = width - _LEGEND_KEY - _LEGEND_LETTER * max(map(len, labels)) - 2 * _MARGIN
    widest = max(len(chart.y.name_of(tick)) for tick in ticks_of(chart.y))
    x = Axis(chart.x, 3 * _MARGIN + _FONT + _LETTER * widest, legend - 2 * _MARGIN)
    y = Axis(chart.y, height - 2 * (_MARGIN + _FONT), _MARGIN)
    box = f'y="{y.end}" height="{y.start - y.end:g}"'
    lines = [
        f'<clipPath id="axes"><rect x="{x.start:g}" width="{x.end - x.start:g}" {box}/></clipPath>',
        '<g clip-path="url(#axes)">',
    ]
    if shade := chart.shade:
        fill = f'fill="{shade.colour}" opacity="{shade.opacity}"'
        lines.append(f'<rect x="{x.at(shade.start)}" width="{width:g}" {box} {fill}/>')
    for marks in chart.marks:
        points = zip(map(x.at, marks.x), map(y.at, marks.y), strict=True)
        lines.append(_path(marks, list(dict.fromkeys(points))))
    return svg_document(width, height, [*lines, "</g>", *_axes(x, y), *_legend(chart, legend)])


def svg_document(width: float, height: float, parts: Iterable[str]) -> bytes:
    """Its size is in points."""
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}pt" height="{height:g}pt"'
        f' viewBox="0 0 {width:g} {height:g}" font-size="{_FONT}"'
        ' font-family="DejaVu Sans, Helvetica, Arial, sans-serif">'
    )
    paper = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join([opening, paper, *parts, "</svg>\n"]).encode()


def _path(marks: Marks, points: list[tuple[float, float]]) -> str:
    """A dot is a line of no length, with round ends."""
    steps = "".join(
        f"{'L' if number else 'M'}{x:g} {y:g}" if marks.joined else f"M{x:g} {y:g}h0"
        for number, (x, y) in enumerate(points)
    )
    dashes = ' stroke-dasharray="0 2.5"' if marks.dotted else ""
    return (
        f'<path d="{steps}" fill="none" stroke="{marks.colour}" stroke-width="{marks.size}"'
        f' stroke-linecap="round" opacity="{marks.opacity}"{dashes}/>'
    )


def ticks_of(scale: Scale, max_ticks: int = _MAX_TICKS) -> list[float]:
    """Powers of ten, or the multiples of a round number."""
    if scale.log:
        powers = range(math.ceil(math.log10(scale.low)), math.floor(math.log10(scale.high)) + 1)
        return [10.0**power for power in powers[:: math.ceil(len(powers) / max_ticks)]]
    shortest = max(1, (scale.high - scale.low) / (max_ticks - 1))
    unit = 10 ** math.floor(math.log10(shortest))
    step = next(times * unit for times in (1, 2, 5, 10) if times * unit >= shortest)
    return [step * n for n in range(math.ceil(scale.low / step), math.floor(scale.high / step) + 1)]


def _axes(x: Axis, y: Axis) -> Iterator[str]:
    steps = f"M{x.start:g} {y.end:g}V{y.start:g}H{x.end:g}"
    for tick in ticks_of(x.scale):
        steps += f"M{x.at(tick):g} {y.start:g}v{_TICK}"
        yield text_at(x.scale.name_of(tick), x.at(tick), y.start + _TICK + _MARGIN, "middle")
    for tick in ticks_of(y.scale):
        steps += f"M{x.start:g} {y.at(tick):g}h-{_TICK}"
        yield text_at(y.scale.name_of(tick), x.start - 2 * _TICK, y.at(tick), "end")
    yield f'<path d="{steps}" fill="none" stroke="black" stroke-width="0.8"/>'
    yield text_at(x.scale.title, (x.start + x.end) / 2, y.start + 2 * _MARGIN + _FONT, "middle")
    title = text_at(y.scale.title, -(y.start + y.end) / 2, _MARGIN + _FONT / 2, "middle")
    yield f'<g transform="rotate(-90)">{title}</g>'


def _legend(chart: Chart, left: float) -> Iterator[str]:
    yield f'<g font-size="{_LEGEND_FONT}">'
    y, right = float(_LEGEND_ROW), left + _LEGEND_KEY
    for marks in chart.marks:
        yield _path(marks, [(left, y), (right, y)] if marks.joined else [((left + right) / 2, y)])
        yield text_at(marks.label, right + _MARGIN, y, "start")
        y += _LEGEND_ROW
    if shade := chart.shade:
        yield (
            f'<path d="M{left:g} {y:g}H{right:g}" stroke="{shade.colour}"'
            f' stroke-width="{_LEGEND_FONT}" opacity="{shade.opacity}"/>'
        )
        yield text_at(shade.label, right + _MARGIN, y, "start")
    yield "</g>"


def text_at(text: str, x: float, middle: float, anchor: str) -> str:
    return (
        f'<text x="{x:g}" y="{middle + _FONT / 3:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
    )
