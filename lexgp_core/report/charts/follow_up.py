"""How much of the way to its targets each unit has covered, against what is due."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.planning.follow_up import FollowUp
from lexgp_core.report.charts.ranking import ranking
from lexgp_core.report.charts.style import (
    BLUE,
    GOAL,
    GREY,
    Spec,
    figure,
    literal,
    markers,
    of_units,
    percent_axis,
    rule,
    titled,
)
from lexgp_core.report.explain.excerpts import MOST_UNITS, Ends
from lexgp_core.report.explain.years import STANDINGS, share_of_way

LOW, HIGH = -200, 300
"""A unit of which little is asked can cover the way many times, and would flatten the rest."""
DUE = "#E69F00"
LOOKS = {
    "ahead": (BLUE, "triangle-up"),
    "on path": (BLUE, "circle"),
    "behind": (GREY, "square"),
    "moving away": (GOAL, "triangle-down"),
}


def follow_up(found: FollowUp, variable: str | None = None) -> go.Figure:
    rows = found.units if variable is None else found.of(variable)
    rows = (
        rows.dropna(subset="progress_pct").sort_index().sort_values("progress_pct", kind="stable")
    )
    rows = rows.assign(shown=rows["progress_pct"].clip(LOW, HIGH))
    is_cut = (rows["shown"] != rows["progress_pct"]).any()
    axis = percent_axis(_("Way covered (extremes cut short)") if is_cut else _("Way covered"))
    return (_named if 0 < len(rows) <= MOST_UNITS else _in_order)(found, rows, axis)


def _named(found: FollowUp, rows: pd.DataFrame, axis: Spec) -> go.Figure:
    ends = Ends(rows.index, 0)
    due = markers(rows["due_pct"], ends.positions, _due_name(found), DUE, "diamond")
    chart = ranking(
        ends,
        found.later.study.observations.title,
        rows["shown"].tolist(),
        [*map(share_of_way, rows["progress_pct"])],
        _standings(rows),
        [LOOKS[standing][0] for standing in rows["standing"]],
        axis,
    )
    chart.add_trace(due | {"hoverinfo": "skip"})
    chart.update_traces(showlegend=False, selector={"type": "bar"})
    return chart.update_layout(showlegend=True, height=chart.layout.height + 30)


def _in_order(found: FollowUp, rows: pd.DataFrame, axis: Spec) -> go.Figure:
    """A point each. The two ends of many would show nothing but the extremes."""
    study, traces = found.later.study, []
    rows = rows.assign(place=np.arange(1, len(rows) + 1))
    for standing, (colour, symbol) in LOOKS.items():
        if len(part := rows[rows["standing"] == standing]):
            name, progress = _(STANDINGS[standing]), map(share_of_way, part["progress_pct"])
            traces.append(
                markers(part["place"], part["shown"], name.capitalize(), colour, symbol, 7)
                | of_units(part.index, study.observations.title, progress, _standings(part))
            )
    traces.append(rule(rows["place"].tolist(), rows["due_pct"].tolist(), "", DUE))
    traces[-1] |= {"name": literal(_due_name(found)), "showlegend": True}
    x = titled(_("{unit.many!c}, in order of progress", unit=study.noun), showgrid=False)
    return figure(traces, x | {"tickformat": ",d"}, axis, 380)


def _due_name(found: FollowUp) -> str:
    return _("Due in {year}", year=found.later.label)


def _standings(rows: pd.DataFrame) -> list[str]:
    return [
        _("{standing!c}, with {due} due", standing=_(STANDINGS[standing]), due=share_of_way(due))
        for standing, due in zip(rows["standing"], rows["due_pct"], strict=True)
    ]
