"""The same few figures wherever plans are judged or compared."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.models.goals import ratio, system_changes
from lexgp_core.scenario import Scenario

GOAL_TOLERANCE = 1e-7
"""The relative miss below which a goal counts as met."""
SINGLED_OUT = 5
"""Percentage points between a unit's change and its system goal's."""


@dataclass(frozen=True)
class Move:
    unit: str
    variable: str
    change_pct: float
    others: int = 0
    """How many more units move as far in that variable."""


@dataclass(frozen=True)
class Scorecard:
    goals_met: int
    goals: int
    deepest_cut: Move | None
    """The largest fall in any unit's adjustable input."""
    steepest_rise: Move | None
    """The largest rise in an adjustable desirable output."""
    singled_out: int
    """The units with a change that is over five points from its system goal's percentage."""
    changing_hands: dict[str, float]
    """By adjustable input, ½·Σ_r |t/Σt − z/T|: zero where all change by the same percentage."""
    unattainable: int
    """The units with a target that no mix of peers supports."""

    def to_dict(self) -> dict[str, Any]:
        return asdict(self, dict_factory=lambda pairs: {k: v for k, v in pairs if k != "others"})


def scorecard(
    today: pd.DataFrame, targets: pd.DataFrame, scenario: Scenario, unattainable: int = 0
) -> Scorecard:
    """From the figures alone, so that a saved plan is scored as it was quoted."""
    names = scenario.adjustable
    today, targets = today[names], targets[names]
    before, after, change = today.to_numpy(), targets.to_numpy(), percent_change(targets, today)
    is_input = np.array([scenario.role_of(name).is_input for name in names])
    is_desirable = np.array([scenario.role_of(name).is_desirable for name in names])
    by_variable = totals(before, after, scenario)
    # A rise from zero has no percentage, and is as far from the goal as can be.
    is_near = abs(change.to_numpy() - by_variable["goal_pct"].to_numpy()) <= SINGLED_OUT + 1e-6
    moved = abs(ratio(after, after.sum(axis=0)) - ratio(before, before.sum(axis=0))).sum(axis=0) / 2
    return Scorecard(
        goals_met=int(by_variable["met"].sum()),
        goals=len(names),
        deepest_cut=furthest(change, is_input, -1),
        steepest_rise=furthest(change, is_desirable, 1),
        singled_out=int((~is_near & (before + after > 0)).any(axis=1).sum()),
        changing_hands={names[q]: round(float(moved[q]), 14) for q in np.flatnonzero(is_input)},
        unattainable=unattainable,
    )


def furthest(change: pd.DataFrame, among: Mask, way: int) -> Move | None:
    """Of several that differ by round-off alone, the first by name."""
    moves = np.nan_to_num(way * change.to_numpy()) * among
    if moves.max() < 1e-6:
        return None
    unit, q, r = min(
        (change.index[r], q, r) for r, q in np.argwhere(moves > moves.max() - 1e-6).tolist()
    )
    others = int((moves[:, q] > moves.max() - 1e-6).sum()) - 1
    return Move(unit, change.columns[q], float(way * moves[r, q]), others)


def totals(today: Floats, targets: Floats, scenario: Scenario) -> pd.DataFrame:
    """By adjustable variable, as `Plan.totals` describes."""
    names, now, plan = scenario.adjustable, today.sum(axis=0), targets.sum(axis=0)
    change = system_changes(scenario, now)
    shortfall = np.array([scenario.role_of(name).sign for name in names]) * (plan - (now + change))
    met = shortfall <= GOAL_TOLERANCE * (now + change)
    columns = {
        "today": now,
        "goal": now + change,
        "plan": plan,
        "goal_pct": 100 * change / now,
        "plan_pct": 100 * (plan - now) / now,
        "shortfall": np.where(met, 0.0, shortfall),
        "met": met,
    }
    return pd.DataFrame(columns, index=names)


def change_from(old: Floats, new: Floats) -> Floats:
    """In per cent, and NaN for a rise from zero."""
    return np.where(new == old, 0.0, 100 * (new - old) / np.where(old > 0, old, np.nan))


def percent_change(figures: pd.DataFrame, base: pd.DataFrame) -> pd.DataFrame:
    """The same for two frames with the same labels in the same order."""
    return pd.DataFrame(change_from(base.to_numpy(), figures.to_numpy()), base.index, base.columns)
