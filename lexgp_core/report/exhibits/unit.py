"""The tables that explain the units' targets."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.base.text import decimals, with_measure
from lexgp_core.planning.measures import mixes
from lexgp_core.planning.results import Plan
from lexgp_core.report.exhibits.efficiency import doubts
from lexgp_core.report.exhibits.exhibit import (
    AMOUNT,
    CHANGE,
    DIFFERENCE,
    SHARE,
    Column,
    Exhibit,
    amounts_like,
    unit_columns,
)
from lexgp_core.report.exhibits.plan import variable_column
from lexgp_core.report.explain.why import Reasons, adding_up, cause_names


def one_unit(reasons: Reasons, unit: str) -> Exhibit:
    """A row a variable, rounded so that each row adds up as it is printed."""
    plan, found, names = reasons.plan, reasons.steps, reasons.plan.scenario.adjustable
    frames = plan.observed, found.share, found.slack, found.rest
    parts = np.array([frame.loc[[unit], names].to_numpy()[0] for frame in frames]).T
    rounded = np.array([adding_up(row, decimals(max(row[0], row.sum()))) for row in parts])
    cause, change = (
        frame.loc[[unit], names].to_numpy()[0] for frame in (found.cause, plan.change_pct)
    )
    columns = _step_columns(plan, *rounded.T, rounded.sum(axis=1), change, cause)
    return Exhibit(_("From today to the target"), [variable_column(names, plan.scenario), *columns])


def all_steps(reasons: Reasons) -> Exhibit:
    """A row for each unit and variable."""
    plan, found, names = reasons.plan, reasons.steps, reasons.plan.scenario.adjustable
    frames = (
        plan.observed,
        found.share,
        found.slack,
        found.rest,
        plan.targets,
        plan.change_pct,
        found.cause,
    )
    who, variables = unit_columns(plan.problem.observations), variable_column(names, plan.scenario)
    return Exhibit(
        _("From today to the target"),
        [
            *(replace(column, values=np.repeat(column.values, len(names))) for column in who),
            replace(variables, values=np.tile(variables.values, len(plan.observed))),
            *_step_columns(plan, *(frame[names].to_numpy().ravel() for frame in frames)),
        ],
    )


def _step_columns(plan: Plan, *figures: np.ndarray) -> list[Column]:
    today, share, slack, rest, target, change, cause = figures
    return [
        Column(_("Today"), today, AMOUNT),
        Column(_("Its share"), share, DIFFERENCE),
        *([Column(_("For its slack"), slack, DIFFERENCE)] if plan.scenario.by_slack else []),
        Column(_("The rest"), rest, DIFFERENCE),
        Column(_("Target"), target, AMOUNT),
        Column(_("Change, %"), change, CHANGE),
        *([Column(_("Why the rest"), cause_names(cause))] if any(cause) else []),
    ]


def peers_beside(plan: Plan, unit: str) -> Exhibit:
    """The peers' figures, their mix, and the unit's own."""
    peers = plan.peers[plan.peers["unit"] == unit]
    rows = [
        *map(plan.problem.observations.title, peers["peer"]),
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
        [*peers["peer"], *[unit] * len(own)],
    )


def all_peers(plan: Plan) -> Exhibit:
    columns = [
        Column(_("{unit.one!c}", unit=plan.noun), plan.peers["unit"]),
        Column(_("Peer"), plan.peers["peer"]),
        Column(_("Share"), 100 * plan.peers["weight"], SHARE),
    ]
    return Exhibit(_("Peers"), columns + doubts(plan, plan.peers["peer"]))


def all_reasons(reasons: Reasons) -> Exhibit:
    observations = reasons.plan.problem.observations
    sentences = [
        " ".join([*reasons.sentences(unit), reasons.warning(unit)]).strip()
        for unit in observations.values.index.tolist()
    ]
    return Exhibit(
        _("Why"), [*unit_columns(observations, groups=False), Column(_("Why"), sentences)]
    )
