"""What the methods return: frozen, labelled DataFrames."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.language import N_, _
from lexgp_core.models.goals import Goals, goal_warnings
from lexgp_core.models.methods import Method
from lexgp_core.models.methods.lexgp import achievement
from lexgp_core.scenario import Scenario
from lexgp_core.tables.cautions import cautions
from lexgp_core.tables.observations import Observations
from lexgp_core.tables.sample import ILLUSTRATIVE

GOAL_TOLERANCE = 1e-7
"""The relative miss below which a goal counts as met."""
SAME_P1 = 1e-9
"""Values of P1 this close differ by round-off alone."""

IGNORES_LIMITS = N_("The non-centralised method takes no account of your limits and holds.")
FREE_OUTPUT = N_(
    "Under constant returns to scale, a unit that makes output from no input (or from inputs of "
    "weight zero) could be scaled up without end."
)


@dataclass(frozen=True, eq=False)
class Result:
    """The frames named observed, goals and targets are units × variables, fixed ones included."""

    targets: pd.DataFrame
    peers: pd.DataFrame
    """One row per `unit` and `peer`, with the peer's `weight` λ in the mix behind the target."""
    _observations: Observations = field(repr=False)
    _goals: Goals = field(repr=False)

    @property
    def scenario(self) -> Scenario:
        return self._goals.scenario

    @property
    def observed(self) -> pd.DataFrame:
        return self._observations.values

    @property
    def illustrative(self) -> bool:
        """Whether the figures are those of the made-up sample."""
        return self._observations.illustrative

    @property
    def warnings(self) -> tuple[str, ...]:
        caveats = (*self._caveats(), *cautions(self._observations, self.scenario))
        return (_(ILLUSTRATIVE),) * self.illustrative + caveats

    def _caveats(self) -> list[str]:
        return goal_warnings(self._goals, self._observations)


@dataclass(frozen=True, eq=False)
class Plan(Result):
    """A target for every unit and variable."""

    method: Method
    stages: dict[str, pd.DataFrame]
    """For lexGP, the targets after P1, P2 and P3. The first two are one optimum among many."""

    @cached_property
    def goals(self) -> pd.DataFrame:
        """Each unit's own goals."""
        return self._observations.labelled(self._goals.unit, self.scenario)

    @cached_property
    def achievement(self) -> dict[str, float]:
        """P1, P2 and P3 of the targets."""
        return achievement(self._adjusted, self._goals)

    @cached_property
    def _adjusted(self) -> Floats:
        return self.targets[self.scenario.adjustable].to_numpy()

    @cached_property
    def totals(self) -> pd.DataFrame:
        """By adjustable variable: `today`, `goal`, `plan`, the last two as changes (`goal_pct`,
        `plan_pct`), the `shortfall` in the variable's own units, and whether the goal is `met`."""
        goals = self._goals
        plan = self._adjusted.sum(axis=0)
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
        return pd.DataFrame(columns, index=self.scenario.adjustable)

    @cached_property
    def goals_met(self) -> pd.DataFrame:
        """Units × adjustable variables: whether the target meets the unit's own goal."""
        goals = self._goals
        miss = (self._adjusted - goals.unit) * goals.sign
        met = miss <= GOAL_TOLERANCE * np.maximum(goals.unit, goals.divisor)
        return pd.DataFrame(met, self.targets.index, self.scenario.adjustable)

    @cached_property
    def change_pct(self) -> pd.DataFrame:
        """Units × variables: the target's change from today, and NaN for a rise from zero."""
        return percent_change(self.targets, self.observed)

    @property
    def _ignores_limits(self) -> bool:
        return self.method == "additive" and self._goals.limits.exist()

    def _caveats(self) -> list[str]:
        return super()._caveats() + [_(IGNORES_LIMITS)] * self._ignores_limits


@dataclass(frozen=True, eq=False)
class Assessment(Result):
    """Efficiency today. The targets are the non-centralised ones."""

    scores: pd.DataFrame
    """By unit: inefficiency under variable (`vrs`) and constant (`crs`) returns, where zero is
    efficient, and `returns_to_scale`."""

    @cached_property
    def slacks(self) -> pd.DataFrame:
        """Units × adjustable variables: the input to spare, or the output still to gain."""
        return (self.observed - self.targets)[self.scenario.adjustable].abs()

    def _caveats(self) -> list[str]:
        unbounded = self.scores["crs"].isna().any()
        return [_(FREE_OUTPUT) + " " + _("Those scores are left out.")] if unbounded else []


def percent_change(figures: pd.DataFrame, base: pd.DataFrame) -> pd.DataFrame:
    """NaN for a rise from zero. The two frames have the same labels in the same order."""
    new, old = figures.to_numpy(), base.to_numpy()
    change = np.where(new == old, 0.0, 100 * (new - old) / np.where(old > 0, old, np.nan))
    return pd.DataFrame(change, base.index, base.columns)
