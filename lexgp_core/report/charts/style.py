"""What every figure shares: colours, layout, and the handling of names."""

import html
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lexgp_core.base.arrays import Floats
from lexgp_core.base.language import _, separators
from lexgp_core.base.text import abridged, shortened
from lexgp_core.report.exhibits.exhibit import hinted, is_unwanted
from lexgp_core.report.explain.excerpts import Ends
from lexgp_core.scenario import METHODS, Scenario

Spec = dict[str, Any]
"""A trace, an axis or a layout, as Plotly's keys."""

BLUE, GREY, GOAL = METHODS["lexgp"].colour, "#8B95A1", "#D55E00"
COLOURS = {"P1": "#B5D5EE", "P2": "#6FAEDD", "P3": BLUE} | {
    str(key): method.colour for key, method in METHODS.items()
}
PATTERNS = {"P1": "."} | {str(key): method.pattern for key, method in METHODS.items()}
SYMBOLS = {str(key): method.symbol for key, method in METHODS.items()}


def figure(traces: Sequence[Spec], x: Spec, y: Spec, height: int = 340, **layout: Any) -> go.Figure:
    axis = {"automargin": True, "fixedrange": True, "zeroline": False}
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    shared = {
        "template": {},
        "height": height,
        "margin": {"l": 4, "r": 12, "t": 8, "b": 4},
        "separators": separators(),
        "legend": legend,
        "showlegend": True,
        "hovermode": "closest",
        "dragmode": False,
        "xaxis": axis | x,
        "yaxis": axis | y,
    }
    # Validation makes a figure four times slower to build, so the tests do it instead.
    # The switch is private to Plotly: its public `skip_invalid` still validates.
    return go.Figure(list(traces), shared | layout, _validate=False)


def literal(name: str) -> str:
    """Plotly reads tick and hover text as HTML, and $…$ as mathematics."""
    return html.escape(name, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def titled(title: str, **axis: Any) -> Spec:
    return {"title": {"text": literal(title)}, "showgrid": True, **axis}


def percent_axis(title: str) -> Spec:
    return titled(title, ticksuffix=_("{figure}%", figure=""), tickformat=",~r")


def labelled_axis(labels: Sequence[str], *, downwards: bool = False) -> Spec:
    """Categories at 0, 1, 2…, so that a name such as 001 is never taken for a number."""
    ends = [-0.6, len(labels) - 0.4]
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": list(labels),
        "range": ends[::-1] if downwards else ends,
        "showgrid": False,
    }


def unit_axis(ends: Ends) -> Spec:
    """Along the foot of a figure."""
    labels = ends.with_gap([*map(literal, abridged(list(ends.units), 18))])
    angle = -90 if len(labels) > 24 else -45
    return labelled_axis(labels) | {"tickfont": {"size": 11}, "tickangle": angle}


def of_units(units: Iterable[str], title: Callable[[str], str], *lines: Iterable[str]) -> Spec:
    """Hover text under each unit's full name, and what lets a click on its point open it."""
    units = list(units)
    return hover(map(title, units), *lines) | {"customdata": [*map(literal, units)]}


def unit_clicked(point: Spec) -> str | None:
    return html.unescape(name) if isinstance(name := point.get("customdata"), str) else None


def variable_axis(scenario: Scenario) -> Spec:
    """The adjustable variables, wrapped to share a hundred characters."""
    names = scenario.adjustable
    room = 100 // len(names)
    if room < 9:
        labels = [literal(hinted(shortened(name, 22), name, scenario)) for name in names]
        return labelled_axis(labels) | {"tickangle": -90}
    labels = []
    for name in names:
        lines = textwrap.wrap(shortened(name, 3 * room - 6).replace("_", " "), room)
        better = _(scenario.role_of(name).better) * (room > 14 or is_unwanted(name, scenario))
        hint = [f"<i>{line}</i>" for line in textwrap.wrap(better, room)]
        labels.append("<br>".join([*map(literal, lines), *hint]))
    return labelled_axis(labels) | {"tickangle": 0}


def fill(colour: str, shape: str) -> Spec:
    """A colour, with a pattern so that colour is not the only difference."""
    pattern = {"shape": shape, "size": 6, "solidity": 0.12, "fillmode": "overlay"}
    return {"color": colour, "pattern": pattern}


def hover(*lines: Iterable[str]) -> Spec:
    """One text a point, from one list of plain text a line."""
    texts = ["<br>".join(map(literal, point)) for point in zip(*lines, strict=True)]
    return {"hovertext": texts, "hoverinfo": "text"}


def offsets(count: int) -> tuple[Floats, float]:
    """Where each of several series stands within a category, and its width."""
    width = 0.8 / count
    return (np.arange(count) - (count - 1) / 2) * width, width


def rule(x: Sequence[float | None], y: Sequence[float | None], name: str, colour: str) -> Spec:
    """A reference line. None breaks it."""
    line = {"color": colour, "width": 2.5 if colour == GOAL else 1}
    trace = {"type": "scatter", "mode": "lines", "x": list(x), "y": list(y), "line": line}
    return trace | {"name": name, "showlegend": bool(name), "hoverinfo": "skip"}


def markers(x: Any, y: Any, name: str, colour: str, symbol: str, size: int = 8) -> Spec:
    marker = {"color": colour, "symbol": symbol, "size": size}
    trace = {"type": "scatter", "mode": "markers", "x": list(x), "y": list(y), "marker": marker}
    return trace | {"name": literal(name), "showlegend": bool(name)}
