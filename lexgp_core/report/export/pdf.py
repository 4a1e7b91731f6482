"""Paragraphs, exhibits and figures → a PDF, set by typst."""

import json
import re
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any, Literal

import plotly.graph_objects as go
import typst

from lexgp_core.base.language import language
from lexgp_core.base.text import written_date
from lexgp_core.report.charts.style import BLUE
from lexgp_core.report.exhibits import Exhibit

Block = dict[str, Any]


def text(
    kind: Literal["title", "page", "heading", "paragraph", "note", "warning"], *sentences: str
) -> Block:
    return {"kind": kind, "text": " ".join(filter(None, sentences))}


def table(exhibit: Exhibit, *, long_labels: bool = False) -> Block:
    rows, widest = exhibit.written(), 42 if long_labels or len(exhibit.columns) <= 4 else 22
    headings = [column.heading for column in exhibit.columns]
    widths = [
        # A bold heading wraps between its words, and a long cell at `widest` characters.
        3 + max(min(widest, max(map(len, cells))), 1.15 * max(map(len, re.split("[ _]", heading))))
        for heading, cells in zip(headings, zip(*rows, strict=True), strict=True)
    ]
    return {
        "kind": "table",
        "text": exhibit.title,
        "headings": [_breakable(heading) for heading in headings],
        "align": [column.style.align for column in exhibit.columns],
        "widths": widths,
        "rows": [[_breakable(cell) for cell in row] for row in rows],
    }


def figure(chart: go.Figure, alt: str) -> Block:
    from lexgp_core.report.export.drawing import svg  # only a PDF should wait for Matplotlib

    return {"kind": "figure", "text": alt, "svg": svg(chart)}


def pdf(title: str, remark: str, opening: Iterable[Block], rest: Iterable[Block] = ()) -> bytes:
    """`opening` fills the first page, and `remark` stands at the foot of every page."""
    from lexgp_core.report.export.drawing import FONTS

    document = {
        "title": title,
        "remark": remark,
        "date": written_date(date.today()),
        "language": language(),
        "colour": BLUE,
        "opening": [block for block in opening if block["text"]],
        "rest": [block for block in rest if block["text"]],
    }
    template, inputs = Path(__file__).with_name("document.typ"), {"document": json.dumps(document)}
    content: bytes = typst.compile(str(template), font_paths=[FONTS], sys_inputs=inputs)
    return content


def _breakable(name: str) -> str:
    """After an underscore, and within a word that no column would hold."""
    return re.sub(r"(_|[^\W_]{20})", "\\1\u200b", name)
