"""Who gains and who loses: each unit's change in one variable, beside its goal."""

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, shortened
from lexgp_core.planning.measures import moves
from lexgp_core.planning.results import Plan
from lexgp_core.report.charts.distribution import distribution
from lexgp_core.report.charts.style import (
    BLUE,
    GOAL,
    figure,
    hover,
    markers,
    percent_axis,
    unit_axis,
)
from lexgp_core.report.exhibits.exhibit import CHANGE
from lexgp_core.report.explain.excerpts import both_ends


def changes(plan: Plan, variable: str, *, by_group: bool = False) -> go.Figure:
    figures = moves(plan, variable, by_group=by_group)
    units = both_ends(figures["target_pct"].dropna())
    today, target, change, goal = (
        figures[key][units].tolist() for key in ("today", "target", "target_pct", "goal_pct")
    )
    measure = plan.scenario.variables[variable].measure
    steps = [f"{amount(a)} → {amount(b, measure)}" for a, b in zip(today, target, strict=True)]
    position = list(range(len(units)))
    bars = {
        "type": "bar",
        "name": _("Target"),
        "x": position,
        "y": change,
        "marker": {"color": BLUE},
    }
    traces = [
        bars | hover(units, steps, map(CHANGE.write, change)),
        markers(position, goal, _("Own goal"), GOAL, "diamond", 7)
        | hover(units, [_("Own goal") + f": {CHANGE.write(pct)}" for pct in goal]),
    ]
    return figure(traces, unit_axis(units), percent_axis(_("Change from today")), 360)


def spread_of_changes(plan: Plan, variable: str) -> go.Figure:
    axis = percent_axis(_("Change in {variable}", variable=shortened(variable, 40)))
    return distribution(plan.change_pct[variable], axis, plan.noun)
