"""One unit's way from today to its target: a step after a step, and then their sum."""

import numpy as np
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.report.charts.style import (
    BLUE,
    COLOURS,
    GREY,
    figure,
    fill,
    hover,
    offsets,
    percent_axis,
    rule,
    variable_axis,
)
from lexgp_core.report.exhibits.exhibit import CHANGE, Style
from lexgp_core.report.explain.why import Reasons, adding_up, cause_names

MOST_LABELS = 24
POINTS = Style("number", 1, signed=True)


def steps(reasons: Reasons, unit: str) -> go.Figure:
    plan, found, names = reasons.plan, reasons.steps, reasons.plan.scenario.adjustable
    frames = plan.observed, found.share, found.slack, found.rest, found.cause
    today, *parts, cause = (frame.loc[[unit], names].to_numpy()[0] for frame in frames)
    shares = 100 * np.array(parts) / np.where(today > 0, today, np.nan)
    share, slack, rest = np.array([adding_up(column, 1) for column in shares.T]).T
    none, zero = [""] * len(names), np.zeros(len(names))
    bars = [
        (_("Its share"), share, zero, GREY, "/", none),
        *(
            [(_("For its slack"), slack, share, "#7B68B5", "x", none)]
            if plan.scenario.by_slack
            else []
        ),
        (_("The rest"), rest, share + slack, COLOURS["P2"], ".", cause_names(cause)),
        (_("In all"), (share + slack + rest).round(1), zero, BLUE, "", none),
    ]
    shifts, width = offsets(len(bars))
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": (np.arange(len(names)) + shift).tolist(),
            "y": heights.tolist(),
            "base": np.nan_to_num(base).tolist(),
            "width": 0.9 * width,
            "marker": fill(colour, pattern),
            "text": [*map(POINTS.write, heights)]
            if len(bars) * len(names) <= MOST_LABELS
            else None,
            "textposition": "outside",
            "constraintext": "none",
            "cliponaxis": False,
            **hover(
                [f"{variable} · {name}" for variable in names], map(CHANGE.write, heights), notes
            ),
        }
        for (name, heights, base, colour, pattern, notes), shift in zip(bars, shifts, strict=True)
    ]
    traces.append(rule([-0.6, len(names) - 0.4], [0, 0], "", GREY))
    y = percent_axis(_("Change from today"))
    return figure(traces, variable_axis(plan.scenario), y, 300, barmode="overlay")
