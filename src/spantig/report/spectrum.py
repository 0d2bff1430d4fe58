"""The figures of `repeats`: how many a genome has of each length, and how far they stretch."""

import math
from pathlib import Path

from spantig.formats.results import read_summary
from spantig.formats.tables import read_table
from spantig.report.chart import Chart, Marks, Scale, Shade
from spantig.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION, draw_chart

_LANDMARKS = (
    ("longest_triple", "triple", GREEN),
    ("longest_interleaved", "interleaved", ORANGE),
    ("longest_inverted", "inverted", VERMILION),
    ("longest_shared", "shared", PURPLE),
)
_MAX_FLANKED = 200
_HEADROOM = 1.05
_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def draw_spectrum(folder: Path) -> bytes:
    """Draw the result folder of `repeats` as SVG."""
    summary, rows = read_summary(folder), read_table(folder / "spectrum.tsv")
    lengths, counts, triples, expected = (
        [float(row[key]) for row in rows] for key in ("length", "repeats", "triples", "expected")
    )
    critical = summary["critical_length"]
    x = Scale("Repeat length (bases)", 0.8, 2 * max([critical, 5, *lengths]), log=True)
    top = 3 * max([10, *counts, *triples])
    y = Scale("Maximal repeats on one strand", 0.5, top, log=True, name_of=_power_of_ten)
    marks = [
        Marks("pairs in random sequence", lengths, expected, "black"),
        Marks("triples", lengths, triples, SKY, 3, joined=False),
        Marks("pairs", lengths, counts, BLUE, 3, joined=False),
    ]
    for key, kind, colour in _LANDMARKS:
        if length := summary[key]:
            label = f"longest {kind}: {length:,}"
            marks.append(Marks(label, [length, length], [y.low, y.high], colour, 1.2))
    shade = Shade(f"beyond the critical length, {critical:,}", critical, GREY, 0.15)
    return draw_chart(Chart(7.5, 3.8, x, y, marks, shade))


def draw_flanked(folder: Path) -> bytes:
    """Each flanked repeat beside the longest exact one in it (Lam et al. 2014, Figure 16)."""
    summary, rows = read_summary(folder), read_table(folder / "flanked.tsv")
    rows = sorted(rows, key=lambda row: -int(row["length"]))[:_MAX_FLANKED]
    marks = []
    for kind, colour in (("homologous", BLUE), ("non-homologous", VERMILION)):
        of_kind = [row for row in rows if row["class"] == kind]
        exact, whole = ([int(row[key]) for row in of_kind] for key in ("exact_length", "length"))
        marks.append(Marks(kind, exact, whole, colour, 5, joined=False, opacity=0.7))
    right = _HEADROOM * max([1, *(int(row["exact_length"]) for row in rows)])
    for key, dotted in (("flanked_critical_length", False), ("critical_length", True)):
        label = f"{key.replace('_', ' ')}: {summary[key]:,}"
        marks.append(Marks(label, [0, right], [summary[key]] * 2, GREY, dotted=dotted))
    top = _HEADROOM * max(length for own in marks for length in own.y)
    x = Scale("Longest exact stretch (bases)", 0, right)
    return draw_chart(Chart(7.5, 3.6, x, Scale("Length between flanks (bases)", 0, top), marks))


def _power_of_ten(value: float) -> str:
    power = round(math.log10(value))
    return f"{value:.0f}" if power < 2 else "10" + str(power).translate(_SUPERSCRIPT)
