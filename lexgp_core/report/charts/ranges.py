"""Each unit's range of targets as the goals and weights vary."""

import plotly.graph_objects as go

from lexgp_core.advice.robustness import Robustness
from lexgp_core.base.language import _
from lexgp_core.base.text import percent
from lexgp_core.planning.scorecard import percent_change
from lexgp_core.report.charts.style import (
    BLUE,
    COLOURS,
    GREY,
    figure,
    markers,
    of_units,
    percent_axis,
    rule,
    unit_axis,
)
from lexgp_core.report.exhibits.exhibit import hinted
from lexgp_core.report.explain.excerpts import both_ends


def ranges(found: Robustness, variable: str) -> go.Figure:
    change, today = found.plan.change_pct[variable], found.plan.observed[[variable]]
    ends, title = both_ends(change.dropna()), found.plan.problem.observations.title
    units, position = ends.units, ends.positions
    low, high = (
        percent_change(end[[variable]], today)[variable][units]
        for end in (found.lowest, found.highest)
    )
    spans = [
        _("From {low} to {high}", low=percent(a), high=percent(b))
        for a, b in zip(low, high, strict=True)
    ]
    bars = {"type": "bar", "name": _("Range"), "x": position, "marker": {"color": COLOURS["P2"]}}
    traces = [
        bars | {"base": low.tolist(), "y": (high - low).tolist()} | of_units(units, title, spans),
        markers(position, change[units], _("Target"), BLUE, "circle", 6)
        | of_units(units, title, spans),
        rule([-0.6, position[-1] + 0.6], [0, 0], "", GREY),
    ]
    y = percent_axis(hinted(_("Change from today"), variable, found.plan.scenario))
    return figure(traces, unit_axis(ends), y, 380)
