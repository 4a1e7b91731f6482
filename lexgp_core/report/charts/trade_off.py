"""The edge of what two totals can attain together, and what tightening one goal costs."""

import pandas as pd
import plotly.graph_objects as go

from lexgp_core.advice.trade_off import TradeOff
from lexgp_core.base.language import _
from lexgp_core.base.text import percent, shortened
from lexgp_core.report.charts.style import (
    BLUE,
    GOAL,
    GREY,
    Spec,
    figure,
    hover,
    markers,
    percent_axis,
)


def trade_off(curve: TradeOff, goals: dict[str, float]) -> go.Figure:
    first, second = curve.corners.columns

    def points(
        x: list[float], y: list[float], name: str, colour: str, symbol: str, size: int
    ) -> Spec:
        lines = ([f"{n}: {percent(v)}" for v in values] for n, values in ((first, x), (second, y)))
        return markers(x, y, name, colour, symbol, size) | hover(*lines)

    x, y = curve.corners.round(6).to_numpy().T.tolist()
    traces = [
        points(x, y, _("The edge"), BLUE, "circle", 5) | {"mode": "lines+markers"},
        points([0], [0], _("Today"), GREY, "square", 11),
        points([goals[first]], [goals[second]], _("Your goals"), GOAL, "diamond", 13),
    ]
    axes = (
        percent_axis(_("Change in {variable}", variable=shortened(n, 40))) for n in (first, second)
    )
    return figure(traces, next(axes), next(axes), 400, clickmode="event+select")


def tightening(rows: pd.DataFrame, name: str, goal: float) -> go.Figure:
    def points(part: pd.DataFrame, label: str, colour: str, symbol: str, size: int) -> Spec:
        misses = 100 * part["P2"]
        texts = [
            f"{percent(g)} → {percent(m, signed=False)}"
            for g, m in zip(part["goal_pct"], misses, strict=True)
        ]
        return markers(part["goal_pct"], misses, label, colour, symbol, size) | hover(texts)

    traces = [
        points(rows, _("Own miss (P2)"), BLUE, "circle", 6) | {"mode": "lines+markers"},
        points(rows[rows["goal_pct"] == goal], _("Your goal"), GOAL, "diamond", 13),
        points(rows[~rows["attainable"]], _("Out of reach"), GREY, "x", 10),
    ]
    x = percent_axis(_("Goal for {variable}, %", variable=shortened(name, 40)))
    return figure(traces, x, percent_axis(_("Own miss (P2)")), 300)
