"""How one figure is spread over more units than there is room to name."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import amount
from lexgp_core.report.charts.style import BLUE, Spec, figure, hover, titled
from lexgp_core.report.explain.excerpts import MOST_UNITS
from lexgp_core.tables.nouns import Noun

TAIL, BINS = 0.02, 41


def distribution(values: "pd.Series[float]", axis: Spec, noun: Noun) -> go.Figure:
    """A histogram whose end bars also count the far tails, which would flatten it."""
    known = values.dropna().to_numpy()
    low, high = np.quantile(known, [TAIL, 1 - TAIL] if len(known) > MOST_UNITS else [0, 1])
    if np.isclose(low, high):  # as when a limit holds nearly every unit
        low, high = low - (margin := abs(low) / 2 or 1), high + margin
    counts, edges = np.histogram(np.clip(known, low, high), BINS, (low, high))
    ends = [min(known.min(), edges[0]), *edges[1:-1], max(known.max(), edges[-1])]
    spans = [
        _("From {low} to {high}", low=amount(low), high=amount(high))
        for low, high in pairwise(ends)
    ]
    bars = {
        "type": "bar",
        "x": ((edges[:-1] + edges[1:]) / 2).tolist(),
        "y": counts.tolist(),
        "width": 0.92 * float(edges[1] - edges[0]),
        "marker": {"color": BLUE},
        **hover(map(noun.count, counts.tolist()), spans),
    }
    y = titled(_("{unit.many!c}", unit=noun), tickformat=",d")
    return figure([bars], axis | {"showgrid": False}, y, height=240, showlegend=False)
