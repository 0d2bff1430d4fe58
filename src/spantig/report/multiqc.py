"""The table of samples as custom content, which MultiQC finds by the end of the file's name."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from html import escape
from pathlib import Path

from spantig.report.overview import FAILED, FINISHED, MIXED, Row

FILE = "spantig_mqc.json"

_WHOLE, _TENTHS = {"format": "{:,.0f}"}, {"format": "{:,.1f}"}
_COLOURS = {
    "pass": [{"s_eq": FINISHED}],
    "warn": [{"s_eq": MIXED}, {"s_contains": "needs"}],
    "fail": [{"s_eq": FAILED}],
}
_HEADERS = {
    "state": {"title": "State", "cond_formatting_rules": _COLOURS},
    "more_reads": {"title": "More reads", **_WHOLE},
    "contigs": {"title": "Contigs", **_WHOLE},
    "circular": {"title": "Circular", **_WHOLE},
    "total_length": {"title": "Bases", **_WHOLE},
    "depth": {"title": "Depth", "suffix": "x", **_TENTHS},
    "reads": {"title": "Reads", **_WHOLE},
    "read_n50": {"title": "Read N50", **_WHOLE},
    "read_quality": {"title": "Read quality", **_TENTHS},
    "why": {"title": "Why"},
}


def write_multiqc(path: Path, rows: Sequence[Row]) -> None:
    """MultiQC puts text into its page as it is, and keeps of a name only what follows a slash."""
    data = {
        escape(row.sample.replace("/", "\N{DIVISION SLASH}")): {
            key: escape(value) if isinstance(value, str) else value
            for key, value in asdict(row).items()
            if key in _HEADERS and value is not None
        }
        for row in rows
    }
    content = {
        "id": "spantig",
        "section_name": "spantig",
        "description": "Whether the reads of each sample determine its genome.",
        "plot_type": "table",
        "pconfig": {"id": "spantig_samples", "title": "spantig: samples", "col1_header": "Sample"},
        "headers": _HEADERS,
        "data": data,
    }
    path.write_text(json.dumps(content, indent=1) + "\n", encoding="ascii")
