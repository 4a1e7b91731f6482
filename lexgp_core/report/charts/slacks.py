"""Fig. 2: each slack as a share of its variable's total, in the order of Fig. 1."""

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, percent, shortened
from lexgp_core.planning.results import Assessment
from lexgp_core.report.charts.inefficiency import ranked
from lexgp_core.report.charts.style import BLUE, figure, labelled_axis, literal, unit_axis
from lexgp_core.report.exhibits.exhibit import hinted


def slacks(assessment: Assessment) -> go.Figure:
    names, ends = assessment.scenario.adjustable, ranked(assessment)
    units, title = ends.units, assessment.problem.observations.title
    slack = assessment.slacks.loc[units]
    share = 100 * slack / assessment.observed[names].sum()
    texts = [
        [
            "<br>".join(map(literal, [title(unit), _describe(assessment, name, amount_, share_)]))
            for unit, amount_, share_ in zip(units, slack[name], share[name], strict=True)
        ]
        for name in names
    ]
    cells = share.to_numpy().T.tolist()
    for row, text in zip(cells, texts, strict=True) if ends.between else []:
        row.insert(len(units) // 2, None)
        text.insert(len(units) // 2, "")
    heatmap = {
        "type": "heatmap",
        "z": cells,
        "zmin": 0,
        "zmax": float(share.to_numpy().max()) or 1.0,
        # Clear at zero, so that "no slack" is the page's own colour in either theme.
        "colorscale": [[0, "rgba(139,149,161,0.10)"], [0.02, "rgba(34,115,184,0.16)"], [1, BLUE]],
        "xgap": 1,
        "ygap": 1,
        "hovertext": texts,
        "hoverinfo": "text",
        "colorbar": {
            "title": {"text": _("Share of the total"), "side": "right"},
            "ticksuffix": _("{figure}%", figure=""),
            "tickformat": ",~r",
            "thickness": 12,
        },
    }
    labels = [hinted(shortened(name, 22), name, assessment.scenario) for name in names]
    y = labelled_axis([*map(literal, labels)], downwards=True)
    return figure([heatmap], unit_axis(ends), y, height=150 + 34 * len(names), showlegend=False)


def _describe(assessment: Assessment, name: str, slack: float, share: float) -> str:
    return _(
        "{variable}: slack of {amount}, or {share} of the total",
        variable=name,
        amount=amount(slack, assessment.scenario.variables[name].measure),
        share=percent(share, signed=False),
    )
