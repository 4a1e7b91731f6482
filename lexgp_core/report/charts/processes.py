"""What each process uses and makes: a row a process, with links running down between them."""

from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import listing, shortened, with_measure
from lexgp_core.report.charts.style import BLUE, GREY, Spec, figure, literal, rule
from lexgp_core.report.exhibits.exhibit import hinted
from lexgp_core.scenario import Scenario
from lexgp_core.tables.network import members

LINE_HEIGHT, NAME_WIDTH, PROCESS_WIDTH, NOTE_WIDTH = 22, 26, 18, 13
BOX, NAMES = 0.2, 0.3
"""How far a box's sides, and the names beside it, are from the middle. The edges are at 1."""


class Row(NamedTuple):
    name: str
    uses: list[str]
    makes: list[str]


def processes(scenario: Scenario) -> go.Figure:
    """A joint input is repeated in each of its rows, so that no line crosses another. Heights are
    in lines of text, from the top."""
    rows = _in_order(scenario)
    traces: list[Spec] = []
    notes: list[Spec] = []
    boxes: list[Spec] = []
    top, received = 0.0, list[str]()
    for row, below in zip(rows, [*rows[1:], Row("", [], [])], strict=False):
        handed = [name for name in row.makes if name in below.uses]
        left = [_used(name, row, rows) for name in row.uses if name not in received]
        right = [_made(name, rows, scenario) for name in row.makes if name not in handed]
        bottom = top + max(len(left), len(right), 2)
        middle = (top + bottom) / 2
        boxes.append(_box(top, bottom))
        notes.append(_text(0, middle, shortened(row.name, PROCESS_WIDTH), "center", bold=True))
        for way, labels in ((-1, left), (1, right)):
            for place, label in enumerate(labels):
                y = middle + place - (len(labels) - 1) / 2
                start, end = sorted([way * BOX, way * NAMES])
                traces.append(_arrow([start, end], [y, y], GREY))
                notes.append(_text(way * NAMES, y, label, "left" if way > 0 else "right"))
        top, received = bottom + 1 + len(handed), handed
        if handed:
            traces.append(_arrow([0, 0], [bottom, top], BLUE))
            notes += [
                _text(0, bottom + 1 + place, shortened(name, 2 * NAME_WIDTH), "left")
                for place, name in enumerate(handed)
            ]
    if left_out := _left_out(rows, scenario):
        notes.append(_text(0, top + 0.5, left_out, "center"))
        top += 2
    lines = max(top, 2)
    return figure(
        traces,
        {"range": [-1, 1], "visible": False},
        {"range": [lines - 0.7, -0.3], "visible": False},
        round(12 + LINE_HEIGHT * lines),
        annotations=notes,
        shapes=boxes,
        showlegend=False,
    )


def _in_order(scenario: Scenario) -> list[Row]:
    """Each after those that supply it, or as listed if they supply each other."""
    rows = {
        name: Row(name, members(scenario, name, "inputs"), members(scenario, name, "outputs"))
        for name in scenario.processes
    }
    suppliers = {
        name: [other.name for other in rows.values() if {*other.makes} & {*row.uses}]
        for name, row in rows.items()
    }
    with suppress(CycleError):
        return [rows[name] for name in TopologicalSorter(suppliers).static_order()]
    return list(rows.values())


def _used(name: str, row: Row, rows: list[Row]) -> str:
    if makers := [other.name for other in rows if name in other.makes]:
        return _noted(name, _("from {process}", process=shortened(makers[0], NOTE_WIDTH)))
    if any(name in other.uses for other in rows if other is not row):
        return _noted(name, _("shared"))
    return _noted(name, None)


def _made(name: str, rows: list[Row], scenario: Scenario) -> str:
    if users := [other.name for other in rows if name in other.uses]:
        return _noted(name, _("to {process}", process=shortened(users[0], NOTE_WIDTH)))
    label = _noted(name, None)
    return hinted(label, name, scenario) if name in scenario.variables else label


def _noted(name: str, note: str | None) -> str:
    return with_measure(shortened(name, NAME_WIDTH), note)


def _left_out(rows: list[Row], scenario: Scenario) -> str:
    placed = {name for row in rows for name in row.uses + row.makes}
    names = [shortened(name, NAME_WIDTH) for name in scenario.variables if name not in placed]
    return _("In no process yet: {names}", names=listing(names, most=3)) if names else ""


def _text(x: float, y: float, text: str, anchor: str, *, bold: bool = False) -> Spec:
    """With no colour of its own, so that it takes the theme's."""
    shown = f"<b>{literal(text)}</b>" if bold else literal(text)
    place = {"x": x, "y": y, "xanchor": anchor, "yanchor": "middle"}
    shift = {"left": 8, "center": 0, "right": -8}[anchor]
    return place | {"text": shown, "showarrow": False, "xshift": shift, "font": {"size": 13}}


def _box(top: float, bottom: float) -> Spec:
    corners = {"type": "rect", "x0": -BOX, "x1": BOX, "y0": top, "y1": bottom, "layer": "below"}
    return corners | {"line": {"color": BLUE, "width": 1.5}, "fillcolor": "rgba(34,115,184,0.12)"}


def _arrow(x: list[float], y: list[float], colour: str) -> Spec:
    head: Spec = {"symbol": "arrow", "angleref": "previous", "size": [0, 9], "color": colour}
    head |= {"opacity": 1, "line": {"width": 0}}
    return rule(x, y, "", colour) | {"mode": "lines+markers", "marker": head}
