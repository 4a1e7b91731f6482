"""The tables that explain the units' targets."""

import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.base.text import with_measure
from lexgp_core.planning.measures import mixes
from lexgp_core.planning.results import Plan
from lexgp_core.report.exhibits.exhibit import (
    AMOUNT,
    CHANGE,
    DIFFERENCE,
    SHARE,
    Column,
    Exhibit,
    amounts_like,
    unit_columns,
    yes_or_no,
)
from lexgp_core.report.exhibits.plan import variable_column
from lexgp_core.report.explain.why import Reasons, limit_names


def one_unit(plan: Plan, unit: str, reasons: Reasons) -> Exhibit:
    """A row a variable."""
    names = plan.scenario.adjustable
    frames = plan.observed, plan.goals, plan.targets, plan.change_pct, plan.goals_met
    today, goal, target, change, met, limits, slack = (
        frame.loc[[unit], names].to_numpy()[0] for frame in (*frames, reasons.limits, reasons.slack)
    )
    columns = [
        variable_column(names, plan.scenario),
        Column(_("Today"), today, AMOUNT),
        Column(_("Goal"), goal, AMOUNT),
        Column(_("Target"), target, AMOUNT),
        Column(_("Change"), target - today, DIFFERENCE),
        Column(_("Change, %"), change, CHANGE),
        Column(_("Goal met"), yes_or_no(met)),
    ]
    if any(limits):
        columns.append(Column(_("Limit reached"), limit_names(limits)))
    if slack.any():
        columns.append(Column(_("Slack left"), slack, AMOUNT))
    return Exhibit(_("Today, goal and target"), columns)


def peers_beside(plan: Plan, unit: str) -> Exhibit:
    """The peers' figures, their mix, and the unit's own."""
    peers = plan.peers[plan.peers["unit"] == unit]
    rows = [
        *peers["peer"],
        _("Their mix"),
        _("{name}, target", name=unit),
        _("{name}, today", name=unit),
    ]
    shares = [*(100 * peers["weight"]), 100 * peers["weight"].sum(), float("nan"), float("nan")]
    own = [frame.loc[[unit]] for frame in (mixes(plan), plan.targets, plan.observed)]
    figures = pd.concat([plan.observed.loc[peers["peer"]], *own])
    return Exhibit(
        _("Peers"),
        [
            Column(_("Peer"), rows),
            Column(_("Share"), shares, SHARE),
            *(
                Column(with_measure(name, v.measure), figures[name], amounts_like(figures[name]))
                for name, v in plan.scenario.variables.items()
            ),
        ],
    )


def all_peers(plan: Plan) -> Exhibit:
    return Exhibit(
        _("Peers"),
        [
            Column(_("{unit.one!c}", unit=plan.noun), plan.peers["unit"]),
            Column(_("Peer"), plan.peers["peer"]),
            Column(_("Share"), 100 * plan.peers["weight"], SHARE),
        ],
    )


def all_reasons(plan: Plan) -> Exhibit:
    reasons = Reasons(plan)
    sentences = [" ".join(reasons.sentences(unit)) for unit in plan.observed.index.tolist()]
    return Exhibit(
        _("Why"), [unit_columns(plan.problem.observations)[0], Column(_("Why"), sentences)]
    )
