"""Each unit's input score, in per cent."""

import pandas as pd
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.report.charts.ranking import ranking
from lexgp_core.report.charts.style import BLUE, GREY, percent_axis
from lexgp_core.report.exhibits.exhibit import SHARE
from lexgp_core.report.explain.excerpts import both_ends
from lexgp_core.tables.observations import Observations


def input_scores(
    scores: "pd.Series[float]", observations: Observations, each_end: int | None = None
) -> go.Figure:
    ends = both_ends(scores.dropna(), each_end)
    shares = (100 * scores[ends.units]).tolist()
    return ranking(
        ends,
        observations.title,
        shares,
        [*map(SHARE.write, shares)],
        [_("Input score")] * len(shares),
        [BLUE if share == 100 else GREY for share in shares],
        percent_axis(_("Input score")) | {"range": [0, 100]},
    )
