"""Who gains and who loses: each unit's change in one variable, beside its goal."""

import plotly.graph_objects as go

from lexgp_core.charts.style import (
    BLUE,
    GOAL,
    both_ends,
    figure,
    hover,
    markers,
    percent_axis,
    unit_axis,
)
from lexgp_core.exhibits.exhibit import CHANGE
from lexgp_core.language import _
from lexgp_core.results import Plan, percent_change
from lexgp_core.text import amount


def changes(plan: Plan, variable: str) -> go.Figure:
    units = both_ends(plan.change_pct[variable].dropna())
    today, target, change, goal = (
        frame[variable][units].tolist()
        for frame in (
            plan.observed,
            plan.targets,
            plan.change_pct,
            percent_change(plan.goals, plan.observed),
        )
    )
    measure = plan.scenario.variables[variable].measure
    moves = [f"{amount(a)} → {amount(b, measure)}" for a, b in zip(today, target, strict=True)]
    position = list(range(len(units)))
    bars = {"type": "bar", "name": _("Target"), "x": position, "y": change, "marker": {"color": BLUE}}
    traces = [
        bars | hover(units, moves, map(CHANGE.write, change)),
        markers(position, goal, _("Own goal"), GOAL, "diamond", 7)
        | hover(units, [f"{_('Own goal')}: {CHANGE.write(pct)}" for pct in goal]),
    ]
    return figure(traces, unit_axis(units), percent_axis(_("Change from today"), signed=True), 360)
