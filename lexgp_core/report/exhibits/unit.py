"""The tables that explain the units' targets."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.base.text import decimals
from lexgp_core.planning.measures import mixes, peer_figures, peers_in, planned, processes_of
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
    variable_title,
)
from lexgp_core.report.exhibits.plan import continuous_column, variable_column
from lexgp_core.report.explain.why import Reasons, adding_up, cause_names

PARTS = ("today", "share", "slack", "rest")
"""What adds up to a target."""


def one_unit(reasons: Reasons, unit: str) -> Exhibit:
    """A row a variable, rounded so that each row adds up as it is printed."""
    plan, names = reasons.plan, planned(reasons.plan)
    figures = _steps(reasons, [unit])
    parts = np.array([figures[key] for key in PARTS]).T
    for q, row in enumerate(parts[: len(plan.scenario.adjustable)]):
        parts[q] = adding_up(row, decimals(max(row[0], row.sum())))
        figures["target"][q] = parts[q].sum()
    columns = _step_columns(plan, figures | dict(zip(PARTS, parts.T, strict=True)))
    return Exhibit(_("From today to the target"), [variable_column(names, plan.scenario), *columns])


def all_steps(reasons: Reasons) -> Exhibit:
    """A row for each unit and variable."""
    plan, names = reasons.plan, planned(reasons.plan)
    who, variables = unit_columns(plan.problem.observations), variable_column(names, plan.scenario)
    return Exhibit(
        _("From today to the target"),
        [
            *(replace(column, values=np.repeat(column.values, len(names))) for column in who),
            replace(variables, values=np.tile(variables.values, len(plan.observed))),
            *_step_columns(plan, _steps(reasons, plan.observed.index.tolist())),
        ],
    )


def _steps(reasons: Reasons, units: list[str]) -> dict[str, np.ndarray]:
    """An entry for each unit and variable. A link has no goal, and so no steps."""
    plan, found = reasons.plan, reasons.steps
    frames = dict(zip(PARTS, (plan.observed, found.share, found.slack, found.rest), strict=True))
    frames |= {"target": plan.targets, "change": plan.change_pct, "cause": found.cause}
    if plan.continuous:
        frames["continuous"] = plan.continuous.targets
    return {
        key: frame.reindex(
            units, columns=planned(plan), fill_value="" if key == "cause" else np.nan
        )
        .to_numpy()
        .flatten()
        for key, frame in frames.items()
    }


def _step_columns(plan: Plan, figures: dict[str, np.ndarray]) -> list[Column]:
    slack, cause = Column(_("For its slack"), figures["slack"], DIFFERENCE), figures["cause"]
    return [
        Column(_("Today"), figures["today"], AMOUNT),
        Column(_("Its share"), figures["share"], DIFFERENCE),
        *([slack] if plan.scenario.by_slack else []),
        Column(_("The rest"), figures["rest"], DIFFERENCE),
        Column(_("Target"), figures["target"], AMOUNT),
        *([continuous_column(figures["continuous"], AMOUNT)] if plan.continuous else []),
        Column(_("Change, %"), figures["change"], CHANGE),
        *([Column(_("Why the rest"), cause_names(cause))] if any(cause) else []),
    ]


class _Row(NamedTuple):
    label: str
    unit: str
    share: float
    figures: "pd.Series[float]"


def peers_beside(plan: Plan, unit: str) -> Exhibit:
    """Process by process, the peers' figures and their mix. Then the unit's own."""
    rows = [row for process in processes_of(plan) for row in _mix(plan, unit, process)]
    rows += [
        _Row(_("{name}, target", name=unit), unit, np.nan, plan.targets.T[unit]),
        _Row(_("{name}, today", name=unit), unit, np.nan, plan.observed.T[unit]),
    ]
    figures = pd.DataFrame([row.figures for row in rows])
    return Exhibit(
        _("Peers"),
        [
            Column(_("Peer"), [row.label for row in rows]),
            Column(_("Share"), [100 * row.share for row in rows], SHARE),
            *(
                Column(
                    variable_title(name, plan.scenario),
                    figures[name],
                    AMOUNT if name in plan.scenario.whole else amounts_like(figures[name]),
                )
                for name in plan.scenario.variables
            ),
        ],
        [row.unit for row in rows],
    )


def _mix(plan: Plan, unit: str, process: str | None) -> list[_Row]:
    peers, as_peers = peers_in(plan, process), peer_figures(plan, process).T
    peers, observed = peers[peers["unit"] == unit], plan.observed[as_peers.index].T
    rows = []
    for peer, weight in zip(peers["peer"], peers["weight"], strict=True):
        label = plan.problem.observations.title(peer)
        figures = (observed if peer == unit else as_peers)[peer]
        if not figures.equals(observed[peer]):
            label = _("{name}, with caution", name=label)
        rows.append(_Row(label, peer, weight, figures))
    rows.append(_Row(_("Their mix"), unit, peers["weight"].sum(), mixes(plan, process).T[unit]))
    if process is None:
        return rows
    return [row._replace(label=f"{process}: {row.label}") for row in rows]


def all_peers(plan: Plan) -> Exhibit:
    peers = plan.peers
    columns = [
        Column(_("{unit.one!c}", unit=plan.noun), peers["unit"]),
        *([Column(_("Process"), peers["process"])] if "process" in peers else []),
        Column(_("Peer"), peers["peer"]),
        Column(_("Share"), 100 * peers["weight"], SHARE),
    ]
    return Exhibit(_("Peers"), columns + doubts(plan, peers["peer"]))


def explanations(reasons: Reasons) -> list[str]:
    """A paragraph for each unit."""
    return [
        " ".join([*reasons.sentences(unit), reasons.warning(unit)]).strip()
        for unit in reasons.plan.targets.index.tolist()
    ]


def all_reasons(reasons: Reasons) -> Exhibit:
    observations, sentences = reasons.plan.problem.observations, explanations(reasons)
    return Exhibit(
        _("Why"), [*unit_columns(observations, groups=False), Column(_("Why"), sentences)]
    )
