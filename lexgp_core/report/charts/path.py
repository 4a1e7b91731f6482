"""Each adjustable variable's change from today, year by year."""

import math
from itertools import cycle

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, shortened
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import percent_change
from lexgp_core.report.charts.style import (
    BLUE,
    GOAL,
    GREY,
    figure,
    hover,
    markers,
    percent_axis,
    rule,
    titled,
)
from lexgp_core.report.exhibits.exhibit import CHANGE, hinted
from lexgp_core.report.exhibits.years import path_of, year_name

COLOURS = (BLUE, GOAL, "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
SYMBOLS = ("square", "circle", "diamond", "triangle-up", "triangle-down")
MOST_TICKS = 12


def path(plan: Plan, unit: str | None = None) -> go.Figure:
    """The legend gives each line's last figure, which tells it from another of its symbol."""
    found, scenario = path_of(plan), plan.scenario
    figures = (found.totals if unit is None else found.of_unit(unit))[scenario.adjustable]
    change = percent_change(figures, figures.iloc[[0] * len(figures)].set_axis(figures.index))
    years, every = figures.index.tolist(), math.ceil(found.years / MOST_TICKS)
    traces = [rule([0, found.years], [0, 0], "", GREY)]
    ends: list[str] = []
    for name, colour, symbol in zip(scenario.adjustable, cycle(COLOURS), cycle(SYMBOLS)):
        pct, measure = change[name].round(6).tolist(), scenario.variables[name].measure
        end = _("up from zero") if math.isnan(pct[-1]) else CHANGE.write(pct[-1])
        label = f"{hinted(shortened(name, 28), name, scenario)}: {end}"
        # Where lines coincide, each later marker is smaller, so that the one beneath still shows.
        size = max(4, (13 if every == 1 else 9) - 3 * ends.count(end))
        ends.append(end)
        notes = hover(
            [f"{name} · {year_name(year)}" for year in years],
            [
                f"{amount(v, measure)} ({CHANGE.write(p)})"
                for v, p in zip(figures[name], pct, strict=True)
            ],
        )
        line = rule(years, pct, "", colour) | {"line": {"color": colour, "width": 2}}
        points = markers(years, pct, label, colour, symbol, size) | notes
        traces += [trace | {"legendgroup": str(len(ends))} for trace in (line, points)]
    ticks = years[::every]
    x = titled(_("Years from today"), tickvals=ticks, ticktext=[*map(str, ticks)], showgrid=False)
    height = 320 + 12 * max(0, len(ends) - 6)
    return figure(traces, x, percent_axis(_("Change from today")), height)
