"""A plan's figures by unit and by group, and the mixes of peers behind them."""

import numpy as np
import pandas as pd
from scipy import sparse

from lexgp_core.models.margins import figure_ends
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import GOAL_TOLERANCE, change_from


def planned(plan: Plan) -> list[str]:
    """The variables that have a target of their own: the adjustable ones, and then the links."""
    return [*plan.scenario.adjustable, *plan.scenario.links]


def moves(plan: Plan, variable: str, *, by_group: bool = False) -> pd.DataFrame:
    """By unit or by group: `today`, `goal` and `target`, and the last two as changes. Beside a
    whole plan's target stands the `continuous` one. A link's goal is NaN."""
    frames = {"today": plan.observed, "goal": plan.goals, "target": plan.targets}
    if plan.continuous:
        frames["continuous"] = plan.continuous.targets
    figures = pd.DataFrame({key: frame[variable] for key, frame in frames.items()})
    if by_group:
        figures = figures.groupby(plan.problem.observations.groups).sum()
    columns = dict(zip(frames, figures.to_numpy().T, strict=True))
    if variable in plan.scenario.links:
        columns["goal"] = np.full(len(figures), np.nan)
    changes = {
        f"{key}_pct": change_from(columns["today"], columns[key]) for key in ("goal", "target")
    }
    return pd.DataFrame(columns | changes, figures.index)


def peer_figures(plan: Plan, process: str | None = None) -> pd.DataFrame:
    """Units × the variables of a process, or all: each unit as others take it for a peer, which is
    at the worse end of any uncertain figure."""
    sign = _signs(plan, process)
    low, high = figure_ends(plan.problem.observations, plan.scenario)
    worse = np.where(sign.reindex(plan.observed.columns) > 0, high, low)
    return pd.DataFrame(worse, plan.observed.index, plan.observed.columns)[sign.index]


def peers_in(plan: Plan, process: str | None) -> pd.DataFrame:
    return plan.peers if process is None else plan.peers[plan.peers["process"] == process]


def mixes(plan: Plan, process: str | None = None) -> pd.DataFrame:
    """The same for each unit's mix of peers, in which the unit itself counts as observed."""
    units, figures = plan.observed.index, peer_figures(plan, process)
    peers = peers_in(plan, process)
    place = units.get_indexer(pd.Index(peers["unit"])), units.get_indexer(pd.Index(peers["peer"]))
    weights = sparse.csr_array((peers["weight"].to_numpy(), place), shape=(len(units),) * 2)
    own = (plan.observed[figures.columns] - figures).mul(weights.diagonal(), axis=0)
    return own + np.asarray(weights @ figures.to_numpy())


def processes_of(plan: Plan) -> list[str | None]:
    """Those with a mix of their own, or None alone where the unit has one mix."""
    return [*plan.scenario.processes] if "process" in plan.peers else [None]


def slack_left(plan: Plan) -> pd.DataFrame:
    """Units × adjustable variables: how much better than the target its mix of peers is, in the
    process that has the least to spare."""
    spare = [(plan.targets - mixes(plan, p)) * _signs(plan, p) for p in processes_of(plan)]
    least = np.fmin.reduce([part[plan.scenario.adjustable].to_numpy() for part in spare])
    slack = pd.DataFrame(least, plan.targets.index, plan.scenario.adjustable)
    return slack.where(slack > GOAL_TOLERANCE * plan.problem.goals.total / len(slack), 0.0)


def _signs(plan: Plan, process: str | None) -> "pd.Series[float]":
    """s, for the variables of a process."""
    scenario, names = plan.scenario, plan.scenario.in_model_order
    way = 1 if process is None else plan.problem.goals.processes[process].sum(axis=1)
    signs = pd.Series([float(scenario.role_of(name).sign) for name in names], names) * way
    return signs[[name for name in scenario.variables if signs[name]]]
