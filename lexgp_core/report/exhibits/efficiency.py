"""The tables of efficiency today."""

from collections.abc import Iterable

from lexgp_core.base.language import N_, _
from lexgp_core.planning.results import Assessment, Result
from lexgp_core.report.exhibits.exhibit import (
    COUNT,
    SCORE,
    SHARE,
    Column,
    Exhibit,
    amounts_like,
    by_unit,
    variable_title,
)

RETURNS_TO_SCALE = {
    "constant": N_("At its best size"),
    "increasing": N_("Would gain by growing"),
    "decreasing": N_("Past its best size"),
    "unknown": N_("Size cannot be judged"),
}


def radial(assessment: Assessment, *, variable_returns: bool) -> Exhibit:
    scores, returns = 100 * assessment.radial, "vrs" if variable_returns else "crs"
    observations = assessment.problem.observations
    columns = [
        Column(_("Input score"), scores[f"input_{returns}"], SHARE),
        Column(_("Output score"), scores[f"output_{returns}"], SHARE),
        Column(_("Scale efficiency"), scores["scale_efficiency"], SHARE),
        Column(_("Super-efficiency"), scores[f"super_{returns}"], SHARE),
    ]
    if (ends := assessment.score_range) is not None:
        columns[1:1] = [
            Column(_("Input score at worst"), 100 * ends[f"worst_{returns}"], SHARE),
            Column(_("Input score at best"), 100 * ends[f"best_{returns}"], SHARE),
        ]
    for name, own in assessment.processes.items():
        heading, side = _("{process}: input score", process=name), f"input_{returns}"
        if own[side].isna().all():  # all of its inputs are fixed
            heading, side = _("{process}: output score", process=name), f"output_{returns}"
        columns.append(Column(heading, 100 * own[side], SHARE))
    if (kinds := observations.kinds) is not None:
        columns.append(Column(str(kinds.name), kinds))
    return by_unit(_("Efficiency"), observations, columns + doubts(assessment, scores.index))


def peers_in_use(result: Result, assessment: Assessment) -> Exhibit:
    """Those that another unit's target rests on: the suspect ones first, then the most used."""
    peers = result.peers[result.peers["unit"] != result.peers["peer"]]
    peers = peers.drop_duplicates(["unit", "peer"])  # one may serve in several processes
    counts = peers["peer"].value_counts().sort_index().sort_values(ascending=False, kind="stable")
    counts = counts.iloc[(~assessment.suspect[counts.index]).argsort(kind="stable")]
    return Exhibit(
        _("The peers that the plan rests on"),
        [
            Column(_("Peer"), [*map(result.problem.observations.title, counts.index)]),
            Column(_("Targets that rest on it"), counts, COUNT),
            Column(_("Influence"), 100 * assessment.influence[counts.index], SHARE),
            *doubts(result, counts.index),
        ],
        counts.index.tolist(),
    )


def doubts(result: Result, units: Iterable[str]) -> list[Column]:
    """No column, where none of them is suspect."""
    described = {unit: suspect.describe() for unit, suspect in result.problem.suspects.items()}
    texts = [described.get(unit, "") for unit in units]
    return [Column(_("Looks wrong"), texts)] if any(texts) else []


def scores(assessment: Assessment) -> Exhibit:
    scores = assessment.scores
    returns = scores["returns_to_scale"].map({k: _(v) for k, v in RETURNS_TO_SCALE.items()})
    not_there = (scores["returns_to_scale"] == "constant") & (scores["vrs"] > 0)
    returns[not_there] = _("At its best size once efficient")
    return by_unit(
        _("Inefficiency today"),
        assessment.problem.observations,
        [
            Column(_("For its size (VRS)"), scores["vrs"], SCORE, summed=True),
            Column(_("At any size (CRS)"), scores["crs"], SCORE, summed=True),
            Column(_("Returns to scale"), returns),
        ],
    )


def slacks(assessment: Assessment) -> Exhibit:
    columns = [
        Column(
            variable_title(name, assessment.scenario),
            assessment.slacks[name],
            amounts_like(assessment.observed[name]),
            summed=True,
        )
        for name in assessment.scenario.adjustable
    ]
    return by_unit(_("Slack"), assessment.problem.observations, columns)
