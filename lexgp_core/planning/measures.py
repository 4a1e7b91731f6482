"""A plan's figures by unit and by group, and the mixes of peers behind them."""

import pandas as pd
from scipy import sparse

from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import GOAL_TOLERANCE, percent_change


def adjustable_inputs(plan: Plan) -> list[str]:
    return [name for name in plan.scenario.adjustable if plan.scenario.role_of(name).is_input]


def moves(plan: Plan, variable: str, *, by_group: bool = False) -> pd.DataFrame:
    """By unit or by group: `today`, `goal` and `target`, and the last two as changes."""
    frames = {"today": plan.observed, "goal": plan.goals, "target": plan.targets}
    figures = pd.DataFrame({key: frame[variable] for key, frame in frames.items()})
    if by_group:
        figures = figures.groupby(plan.problem.observations.groups).sum()
    changes = percent_change(figures[["goal", "target"]], figures[["today", "today"]])
    return figures.assign(goal_pct=changes.iloc[:, 0], target_pct=changes.iloc[:, 1])


def mixes(plan: Plan) -> pd.DataFrame:
    """Units × variables: what each unit's mix of peers uses and produces."""
    units, peers = plan.observed.index, plan.peers
    place = units.get_indexer(pd.Index(peers["unit"])), units.get_indexer(pd.Index(peers["peer"]))
    weights = sparse.csr_array((peers["weight"].to_numpy(), place), shape=(len(units),) * 2)
    return pd.DataFrame(weights @ plan.observed.to_numpy(), units, plan.observed.columns)


def slack_left(plan: Plan) -> pd.DataFrame:
    """Units × adjustable variables: how much better than the target its mix of peers is."""
    slack = (plan.targets - mixes(plan))[plan.scenario.adjustable] * plan.problem.goals.sign
    return slack.where(slack > GOAL_TOLERANCE * plan.problem.goals.total / len(slack), 0.0)
