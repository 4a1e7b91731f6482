"""A bar for each unit, down the page, so that full names fit on any screen."""

from collections.abc import Callable, Iterable

import plotly.graph_objects as go

from lexgp_core.base.text import abridged, shortened
from lexgp_core.report.charts.style import Spec, figure, labelled_axis, literal, of_units
from lexgp_core.report.explain.excerpts import Ends

ROW_HEIGHT, NAME_WIDTH = 18, 28


def ranking(
    ends: Ends,
    title: Callable[[str], str],
    values: list[float],
    labels: list[str],
    notes: Iterable[str],
    colours: list[str] | str,
    axis: Spec,
) -> go.Figure:
    """The figure stands by the name, where no bar or edge can hide it."""
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": ends.positions,
        "x": values,
        "marker": {"color": colours},
        **of_units(ends.units, title, labels, notes),
    }
    full_names = [title(unit).removeprefix(f"{unit} · ") for unit in ends.units]
    names = [
        short if full == unit else shortened(f"{unit} · {short.removeprefix('…')}", NAME_WIDTH)
        for unit, full, short in zip(
            ends.units, full_names, abridged(full_names, NAME_WIDTH), strict=True
        )
    ]
    ticks = ends.with_gap(
        [literal(f"{name}  {label} ") for name, label in zip(names, labels, strict=True)]
    )
    y = labelled_axis(ticks, downwards=True) | {"tickfont": {"size": 12}}
    return figure([bars], axis, y, 50 + ROW_HEIGHT * len(ticks), showlegend=False)
