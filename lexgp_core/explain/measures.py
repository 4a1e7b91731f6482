"""Figures by which one plan can be set against another."""

import numpy as np
import pandas as pd

from lexgp_core.models.lexgp import unit_misses
from lexgp_core.results import Plan


def adjustable_inputs(plan: Plan) -> list[str]:
    variables = plan.scenario.variables
    return [name for name in plan.scenario.adjustable if variables[name].role == "input"]


def largest_cut(plan: Plan) -> float:
    """In per cent, over every unit and input."""
    return float(np.nanmax(-plan.change_pct[adjustable_inputs(plan)].to_numpy(), initial=0.0))


def changing_hands(plan: Plan) -> "pd.Series[float]":
    """By input, the per cent of today's total that is taken from some units and given to others.

    A change in the total is no part of it, so a plan does not look calmer for asking less.
    """
    names = adjustable_inputs(plan)
    change = plan.targets[names] - plan.observed[names]
    moved = np.minimum(change.clip(lower=0).sum(), change.clip(upper=0).abs().sum())
    return pd.Series(100 * moved / plan.observed[names].sum())


def own_misses(plan: Plan) -> "pd.Series[float]":
    """By unit, u in per cent: the weighted average amount by which it misses its own goals."""
    misses = 100 * unit_misses(plan._adjusted, plan._goals)
    return pd.Series(np.where(plan.goals_met.all(axis=1), 0.0, misses), plan.targets.index)
