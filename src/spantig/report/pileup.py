"""The picture of the reads at a finding. An audit may draw hundreds, so this is plain SVG."""

from collections.abc import Iterator
from html import escape

from spantig.audit.findings import Finding
from spantig.audit.pileups import Pileup

_WIDTH, _LEFT, _RIGHT, _ROW = 720, 46, 14, 5
_DEPTH_TOP, _DEPTH_HEIGHT, _READS_TOP = 26, 44, 82
# The Okabe-Ito colours of the other figures.
_AGAINST, _FOR, _TIED, _INK = "#D55E00", "#0072B2", "#BBBBBB", "#222222"
_LEGEND = (
    (_AGAINST, "shows the finding"),
    (_FOR, "other reads"),
    (_TIED, "fits elsewhere too"),
)


def draw_pileup(finding: Finding, pileup: Pileup) -> bytes:
    bottom = _READS_TOP + _ROW * len(pileup.reads) + 6
    title = (
        f"{finding.contig}:{finding.start:,}-{finding.end:,}  {finding.kind} ({finding.severity})"
    )
    low, high = _x(pileup, finding.start), _x(pileup, finding.end)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {bottom + 44}" '
        f'width="{_WIDTH}" height="{bottom + 44}" font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(_LEFT, 15, title, 'font-weight="bold"'),
        f'<rect x="{low - 1}" y="{_DEPTH_TOP}" width="{high - low + 2:.1f}" '
        f'height="{bottom - _DEPTH_TOP}" fill="#F0E442" opacity=".4"/>',
        *_depth(pileup),
        *_reads(pileup),
        *_axis(pileup, bottom),
        *_legend(pileup, bottom + 36),
        "</svg>\n",
    ]
    return "\n".join(parts).encode(errors="backslashreplace")


def _x(pileup: Pileup, position: float) -> float:
    share = (position - pileup.start) / max(1, pileup.end - pileup.start)
    return round(_LEFT + min(1, max(0, share)) * (_WIDTH - _LEFT - _RIGHT), 1)


def _text(x: float, y: float, words: str, style: str = "") -> str:
    printable = "".join(letter if letter.isprintable() else "?" for letter in words)
    return f'<text x="{x}" y="{y}" fill="{_INK}" {style}>{escape(printable)}</text>'


def _depth(pileup: Pileup) -> Iterator[str]:
    top, base = max(1, *pileup.depths), _DEPTH_TOP + _DEPTH_HEIGHT
    step = (_WIDTH - _LEFT - _RIGHT) / (len(pileup.depths) - 1)
    points = " ".join(
        f"{_LEFT + n * step:.0f},{base - _DEPTH_HEIGHT * depth / top:.0f}"
        for n, depth in enumerate(pileup.depths)
    )
    yield (
        f'<polygon points="{_LEFT},{base} {points} {_WIDTH - _RIGHT},{base}" fill="#777" '
        'opacity=".45"/>'
    )
    yield _text(_LEFT - 4, _DEPTH_TOP + 8, f"{top:,}x", 'text-anchor="end"')
    yield _text(_LEFT - 4, base, "0", 'text-anchor="end"')


def _reads(pileup: Pileup) -> Iterator[str]:
    strokes: dict[str, list[str]] = {_AGAINST: [], _FOR: [], _TIED: [], _INK: []}
    for row, read in enumerate(pileup.reads):
        y = _READS_TOP + _ROW * row
        colour = _AGAINST if read.contradicts else _TIED if read.is_tied else _FOR
        marks = list(read.indels)
        for start, end, leaves in read.pieces:
            strokes[colour].append(f"M{_x(pileup, start)} {y}H{_x(pileup, end)}")
            marks += [at for at, does in zip((start, end), leaves, strict=True) if does]
        shown = (at for at in marks if pileup.start <= at <= pileup.end)
        strokes[_INK] += [f"M{_x(pileup, at)} {y - 2.5}v5" for at in shown]
    for colour, own in strokes.items():
        yield f'<path d="{"".join(own)}" stroke="{colour}" stroke-width="3"/>'


def _axis(pileup: Pileup, y: int) -> Iterator[str]:
    yield f'<path d="M{_LEFT} {y}H{_WIDTH - _RIGHT}" stroke="{_INK}"/>'
    wanted = (pileup.end - pileup.start) / 6
    step = next(n * 10**power for power in range(12) for n in (1, 2, 5) if n * 10**power >= wanted)
    for at in range(-(-pileup.start // step) * step, pileup.end - step // 4, step):
        yield f'<path d="M{_x(pileup, at)} {y}v4" stroke="{_INK}"/>'
        yield _text(_x(pileup, at), y + 16, f"{at % pileup.length:,}", 'text-anchor="middle"')


def _legend(pileup: Pileup, y: int) -> Iterator[str]:
    x = _LEFT
    for colour, words in _LEGEND:
        yield f'<path d="M{x} {y - 4}h16" stroke="{colour}" stroke-width="3"/>'
        yield _text(x + 20, y, words)
        x += 34 + 6 * len(words)
    yield f'<path d="M{x} {y - 7}v6" stroke="{_INK}" stroke-width="3"/>'
    yield _text(x + 6, y, "leaves the contig")
    if pileup.left_out:
        total = len(pileup.reads) + pileup.left_out
        yield _text(
            _WIDTH - _RIGHT, y, f"{len(pileup.reads)} of {total:,} reads", 'text-anchor="end"'
        )
