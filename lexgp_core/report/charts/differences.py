"""Who gains and who loses from one saved plan to the others."""

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import shortened
from lexgp_core.library import Comparison
from lexgp_core.report.charts.style import (
    GREY,
    figure,
    markers,
    of_units,
    percent_axis,
    rule,
    unit_axis,
)
from lexgp_core.report.exhibits.exhibit import CHANGE, hinted
from lexgp_core.report.explain.excerpts import both_ends

# Not the methods' colours, since every one of these plans is lexGP's.
LOOKS = [("#7B68B5", "circle"), ("#1FA3A3", "square"), ("#B5832A", "diamond")]


def differences(comparison: Comparison, variable: str) -> go.Figure:
    changes = comparison.differences(variable)
    ends = both_ends(changes.mean(axis=1).dropna())
    units = ends.units
    first = shortened(next(iter(comparison.plans)), 30)
    traces = [rule([-0.6, len(units) + (ends.between > 0) - 0.4], [0, 0], "", GREY)]
    for (name, column), look in zip(changes.loc[units].items(), LOOKS, strict=False):
        texts = [f"{name}: {CHANGE.write(change)}" for change in column]
        traces.append(
            markers(ends.positions, column, shortened(str(name), 40), *look)
            | of_units(units, str, texts)
        )
    x = unit_axis(ends) | {"showgrid": True}
    title = hinted(_("Against {name}", name=first), variable, comparison.first.scenario)
    return figure(traces, x, percent_axis(title), 380)
