"""Fig. 1: each unit's inefficiency under variable and constant returns, in increasing order."""

import numpy as np
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.planning.results import Assessment
from lexgp_core.report.charts.style import (
    COLOURS,
    figure,
    markers,
    of_units,
    titled,
    unit_axis,
)
from lexgp_core.report.exhibits.efficiency import RETURNS_TO_SCALE
from lexgp_core.report.exhibits.exhibit import SCORE
from lexgp_core.report.explain.excerpts import Ends, both_ends

SYMBOLS = {"constant": "circle", "increasing": "triangle-up", "decreasing": "triangle-down"}
SCALE = "#7B68B5"


def ranked(assessment: Assessment) -> Ends:
    """The order of Fig. 1 and 2. Constant returns order the efficient units among themselves."""
    scores = assessment.scores
    return both_ends(scores["vrs"] + 1e-9 * scores["crs"].fillna(0))


def inefficiency(assessment: Assessment) -> go.Figure:
    ends, title = ranked(assessment), assessment.problem.observations.title
    scores, position = assessment.scores.loc[ends.units], np.array(ends.positions)
    own_size, any_size = _("For its size (VRS)"), _("At any size (CRS)")
    traces = [
        {
            "type": "bar",
            "name": own_size,
            "x": position.tolist(),
            "y": scores["vrs"].tolist(),
            "marker": {"color": COLOURS["additive"]},
            **of_units(
                scores.index, title, [f"{own_size}: {SCORE.write(v)}" for v in scores["vrs"]]
            ),
        }
    ]
    for returns, symbol in SYMBOLS.items():
        among = (scores["returns_to_scale"] == returns).to_numpy()
        crs, name = scores["crs"][among], _(RETURNS_TO_SCALE[returns])
        traces.append(
            markers(
                position[among], crs, _("CRS: {returns}", returns=name.lower()), SCALE, symbol, 9
            )
            | of_units(
                crs.index, title, [f"{any_size}: {SCORE.write(v)}" for v in crs], [name] * len(crs)
            )
        )
    y = titled(_("Inefficiency (0 is efficient)"), tickformat=",~r")
    return figure(traces, unit_axis(ends), y, height=400)
