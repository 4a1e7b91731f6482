"""What the methods return: frozen, labelled DataFrames."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from lexgp_core.goals import Goals, adjustable
from lexgp_core.models import Method
from lexgp_core.observations import Observations
from lexgp_core.scenario import Scenario

GOAL_TOLERANCE = 1e-7
"""The relative miss below which a goal counts as met."""


@dataclass(frozen=True, eq=False)
class Result:
    """The frames named observed, goals and targets are units × variables, fixed ones included."""

    scenario: Scenario
    targets: pd.DataFrame
    peers: pd.DataFrame
    """One row per `unit` and `peer`, with the peer's `weight` λ in the mix behind the target."""
    warnings: tuple[str, ...]
    illustrative: bool
    """Whether the figures are those of the made-up sample."""
    _observations: Observations = field(repr=False)
    _goals: Goals = field(repr=False)

    @property
    def observed(self) -> pd.DataFrame:
        return self._observations.values

    @property
    def adjustable(self) -> list[str]:
        """The variables that are not fixed."""
        return adjustable(self.scenario)


@dataclass(frozen=True, eq=False)
class Plan(Result):
    """A target for every unit and variable."""

    method: Method
    goals: pd.DataFrame
    achievement: dict[str, float]
    """P1, P2 and P3 of the targets."""
    stages: dict[str, pd.DataFrame]
    """For lexGP, the targets after P1, P2 and P3. The first two are one optimum among many."""

    @cached_property
    def totals(self) -> pd.DataFrame:
        """By adjustable variable: `today`, `goal`, `plan`, the last two as changes (`goal_pct`,
        `plan_pct`), the `shortfall` in the variable's own units, and whether the goal is `met`."""
        goals = self._goals
        plan = self.targets[self.adjustable].to_numpy().sum(axis=0)
        shortfall = goals.sign * (plan - goals.system)
        met = shortfall <= GOAL_TOLERANCE * goals.system
        columns = {
            "today": goals.total,
            "goal": goals.system,
            "plan": plan,
            "goal_pct": 100 * goals.change / goals.total,
            "plan_pct": 100 * (plan - goals.total) / goals.total,
            "shortfall": np.where(met, 0.0, shortfall),
            "met": met,
        }
        return pd.DataFrame(columns, index=self.adjustable)

    @cached_property
    def goals_met(self) -> pd.DataFrame:
        """Units × adjustable variables: whether the target meets the unit's own goal."""
        goals = self._goals
        miss = (self.targets[self.adjustable] - goals.unit) * goals.sign
        return miss <= GOAL_TOLERANCE * np.maximum(goals.unit, goals.divisor)

    @cached_property
    def change_pct(self) -> pd.DataFrame:
        """Units × variables: the target's change from today, and NaN for a rise from zero."""
        change = self.targets - self.observed
        return (100 * change / self.observed.where(self.observed > 0)).mask(change == 0, 0.0)


@dataclass(frozen=True, eq=False)
class Assessment(Result):
    """Efficiency today. The targets are the non-centralised ones."""

    scores: pd.DataFrame
    """By unit: inefficiency under variable (`vrs`) and constant (`crs`) returns, where zero is
    efficient, and `returns_to_scale`."""

    @cached_property
    def slacks(self) -> pd.DataFrame:
        """Units × adjustable variables: the input to spare, or the output still to gain."""
        return (self.observed - self.targets)[self.adjustable].abs()
