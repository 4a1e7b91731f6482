"""Fig. 5: how far each method's targets spread around the units' own goals."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import percent
from lexgp_core.report.charts.style import (
    COLOURS,
    GOAL,
    SYMBOLS,
    Spec,
    figure,
    markers,
    of_units,
    offsets,
    percent_axis,
    rule,
    variable_axis,
)
from lexgp_core.report.explain.excerpts import MOST_UNITS
from lexgp_core.report.series import Series, series_name

NAMED_AT_EACH_END = 5


def against_goals(series: Series) -> go.Figure:
    shares = series.shares_of_goals()
    shifts, width = offsets(len(shares))
    boxes = {key: _quartiles(frame) for key, frame in shares.items()}
    # One unit at a hundred times a tiny goal would flatten every box.
    top = max(100 + 3 * (box["upperfence"].max() - 100) for box in boxes.values())
    traces: list[Spec] = []
    for (key, frame), shift in zip(shares.items(), shifts, strict=True):
        position = np.arange(frame.shape[1]) + shift
        traces += [
            {
                "type": "box",
                "name": series_name(key),
                "x": position.tolist(),
                **{part: boxes[key][part].tolist() for part in boxes[key].columns},
                "boxmean": True,
                "width": 0.8 * width,
                "line": {"color": COLOURS[key], "width": 1.5},
                "hoverinfo": "skip",
                "legendgroup": key,
                "showlegend": False,
            },
            _points(
                frame,
                key,
                position.tolist(),
                width,
                max(top, 200),
                series.plan.problem.observations.title,
            ),
        ]
    traces.append(rule([-0.6, len(position) - 0.4], [100, 100], _("Goal"), GOAL))
    x = variable_axis(series.plan.scenario)
    return figure(traces, x, percent_axis(_("Own goal = 100%")), height=440)


def _quartiles(shares: pd.DataFrame) -> pd.DataFrame:
    """Tukey's box: the whiskers reach the last value within 1.5 boxes of it."""
    q1, median, q3 = (shares.quantile(part) for part in (0.25, 0.5, 0.75))
    near = shares.where(shares.ge(q1 - 1.5 * (q3 - q1)) & shares.le(q3 + 1.5 * (q3 - q1)))
    box = {"lowerfence": near.min(), "q1": q1, "median": median, "q3": q3, "upperfence": near.max()}
    return pd.DataFrame(box | {"mean": shares.mean()})


def _points(
    shares: pd.DataFrame,
    key: str,
    position: list[float],
    width: float,
    top: float,
    title: Callable[[str], str],
) -> Spec:
    """A point a unit, or the two ends of many. One above `top` is drawn there, as an arrow."""
    x, units, values = [], [], []
    for middle, (_name, column) in zip(position, shares.items(), strict=True):
        shown = column.dropna().sort_values()
        if len(shown) > MOST_UNITS:
            shown = pd.concat([shown.iloc[:NAMED_AT_EACH_END], shown.iloc[-NAMED_AT_EACH_END:]])
        x += [middle + width * 0.1 * (place % 5 - 2) for place in range(len(shown))]
        units += shown.index.tolist()
        values += shown.tolist()
    trace = markers(x, np.minimum(values, top), series_name(key), COLOURS[key], SYMBOLS[key], 5)
    trace["marker"]["symbol"] = ["triangle-up" if v > top else SYMBOLS[key] for v in values]
    texts = [_("{share} of its goal", share=percent(value, signed=False)) for value in values]
    return trace | of_units(units, title, texts) | {"legendgroup": key, "opacity": 0.75}
