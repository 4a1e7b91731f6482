"""The tables of efficiency today."""

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import with_measure
from lexgp_core.planning.results import Assessment
from lexgp_core.report.exhibits.exhibit import SCORE, Column, Exhibit, amounts_like, unit_columns

RETURNS_TO_SCALE = {
    "constant": N_("At its best size"),
    "increasing": N_("Would gain by growing"),
    "decreasing": N_("Past its best size"),
    "unknown": N_("Size cannot be judged"),
}


def scores(assessment: Assessment) -> Exhibit:
    scores = assessment.scores
    returns = scores["returns_to_scale"].map({k: _(v) for k, v in RETURNS_TO_SCALE.items()})
    not_there = (scores["returns_to_scale"] == "constant") & (scores["vrs"] > 0)
    returns[not_there] = _("At its best size once efficient")
    return Exhibit(
        _("Efficiency"),
        [
            *unit_columns(assessment.problem.observations),
            Column(_("For its size (VRS)"), scores["vrs"], SCORE, summed=True),
            Column(_("At any size (CRS)"), scores["crs"], SCORE, summed=True),
            Column(_("Returns to scale"), returns),
        ],
    )


def slacks(assessment: Assessment) -> Exhibit:
    variables = assessment.scenario.variables
    columns = [
        Column(
            with_measure(name, variables[name].measure),
            assessment.slacks[name],
            amounts_like(assessment.observed[name]),
            summed=True,
        )
        for name in assessment.scenario.adjustable
    ]
    return Exhibit(_("Slack"), [*unit_columns(assessment.problem.observations)[:1], *columns])
