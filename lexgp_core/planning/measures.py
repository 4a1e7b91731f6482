"""Figures by which one plan can be set against another."""

import numpy as np
import pandas as pd
from scipy import sparse

from lexgp_core.models.goals import ratio
from lexgp_core.models.levels import unit_misses
from lexgp_core.planning.results import GOAL_TOLERANCE, Plan, percent_change


def adjustable_inputs(plan: Plan) -> list[str]:
    return [name for name in plan.scenario.adjustable if plan.scenario.role_of(name).is_input]


def largest_cut(plan: Plan) -> float:
    """In per cent, over every unit and input."""
    return float(np.nanmax(-plan.change_pct[adjustable_inputs(plan)].to_numpy(), initial=0.0))


def changing_hands(plan: Plan) -> "pd.Series[float]":
    """By input, the per cent of it that changes hands: ½·Σ_r |t/Σt − z/T|.

    The same cut for everyone moves nothing, so a plan does not look calmer for asking less.
    """
    names = adjustable_inputs(plan)
    before, after = (frame[names].to_numpy() for frame in (plan.observed, plan.targets))
    moved = abs(ratio(after, after.sum(axis=0)) - ratio(before, before.sum(axis=0)))
    return pd.Series(50 * moved.sum(axis=0), names)


def own_misses(plan: Plan) -> "pd.Series[float]":
    """By unit, u in per cent: the weighted average amount by which it misses its own goals."""
    misses = 100 * unit_misses(plan.adjusted, plan.problem.goals)
    return pd.Series(np.where(plan.goals_met.all(axis=1), 0.0, misses), plan.targets.index)


def average_miss(plan: Plan) -> float:
    """Σ_r ω·u in per cent, which is P2 unless the worst hit is protected."""
    return float(own_misses(plan) @ plan.problem.goals.unit_weight)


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
