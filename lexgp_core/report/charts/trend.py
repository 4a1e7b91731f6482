"""Each unit's Malmquist index as a change, with the two parts that multiply to it."""

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.planning.trend import Trend
from lexgp_core.report.charts.ranking import ranking
from lexgp_core.report.charts.style import COLOURS, GOAL, markers, of_units, percent_axis
from lexgp_core.report.exhibits.exhibit import CHANGE
from lexgp_core.report.exhibits.years import index_names
from lexgp_core.report.explain.excerpts import both_ends

PARTS = {"catching_up": (GOAL, "diamond", 10), "frontier_shift": ("#007A5A", "circle", 9)}


def trend(found: Trend) -> go.Figure:
    change = (100 * (found.units.dropna() - 1)).round(6)
    ends, names = both_ends(change["malmquist"]), index_names()
    change, title = change.loc[ends.units], found.first.study.observations.title
    lines = {key: [f"{names[key]}: {CHANGE.write(pct)}" for pct in change[key]] for key in names}
    heading = _("Change from {first} to {later}", first=found.first.label, later=found.later.label)
    chart = ranking(
        ends,
        title,
        change["malmquist"].tolist(),
        [*map(CHANGE.write, change["malmquist"])],
        map(" · ".join, zip(*(lines[key] for key in PARTS), strict=True)),
        COLOURS["P2"],
        percent_axis(heading),
    )
    chart.update_traces(name=names["malmquist"])
    for key, look in PARTS.items():
        points = markers(change[key], ends.positions, names[key], *look)
        chart.add_trace(points | of_units(ends.units, title, *lines.values()))
    return chart.update_layout(showlegend=True, height=chart.layout.height + 60)
