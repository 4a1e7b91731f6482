"""Fig. 3 and 4: the totals, or one unit's targets, over today's figures, with the goals marked."""

import numpy as np
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import amount
from lexgp_core.report.charts.style import (
    COLOURS,
    GOAL,
    GREY,
    PATTERNS,
    figure,
    fill,
    hover,
    offsets,
    percent_axis,
    rule,
    variable_axis,
)
from lexgp_core.report.exhibits.exhibit import CHANGE
from lexgp_core.report.series import Series, series_name

MOST_LABELS = 32


def against_today(series: Series, unit: str | None = None) -> go.Figure:
    scenario = series.plan.scenario
    figures, shares = series.figures(unit), series.shares_of_today(unit)
    names, position = list(shares.index), np.arange(len(shares))
    measures = [scenario.variables[name].measure for name in names]
    shifts, width = offsets(len(series.targets))
    labelled = len(names) * len(series.targets) <= MOST_LABELS
    traces = []
    for key, shift in zip(series.targets, shifts, strict=True):
        change = (shares[key] - 100).round(9).tolist()
        changes = list(map(CHANGE.write, change))
        traces.append(
            {
                "type": "bar",
                "name": series_name(key),
                "x": (position + shift).tolist(),
                "y": change,
                "base": 100,
                "width": 0.92 * width,
                "marker": fill(COLOURS[key], PATTERNS.get(key, "")),
                "text": changes if labelled and key in ("P3", "lexgp") else None,
                "textposition": "outside",
                "constraintext": "none",
                "cliponaxis": False,
                **hover(
                    [f"{name} · {series_name(key)}" for name in names],
                    map("{} ({})".format, map(amount, figures[key], measures), changes),
                ),
            }
        )
    across = [x for middle in position for x in (middle - 0.45, middle + 0.45, None)]
    goals = [y for goal in shares["goal"] for y in (goal, goal, None)]
    traces += [
        rule([-0.6, len(names) - 0.4], [100, 100], "", GREY),
        rule(across, goals, _("Goal"), GOAL),
    ]
    y = percent_axis(_("Today = 100%"))
    return figure(
        traces, variable_axis(scenario), y, 340 if unit is None else 300, barmode="overlay"
    )
