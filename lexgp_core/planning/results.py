"""What the methods return: frozen, labelled DataFrames."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.language import N_, _
from lexgp_core.models.goals import goal_warnings
from lexgp_core.models.methods.lexgp import achievement
from lexgp_core.planning.problem import FREE_OUTPUT, Problem
from lexgp_core.scenario import METHODS, MethodKey, Scenario
from lexgp_core.tables.cautions import cautions
from lexgp_core.tables.nouns import Noun

GOAL_TOLERANCE = 1e-7
"""The relative miss below which a goal counts as met."""
SAME_P1 = 1e-9
"""Values of P1 this close differ by round-off alone."""

IGNORES_LIMITS = N_("The non-centralised method takes no account of your limits and holds.")


@dataclass(frozen=True, eq=False)
class Result:
    """The frames named observed, goals and targets are units × variables, fixed ones included."""

    targets: pd.DataFrame
    peers: pd.DataFrame
    """One row per `unit` and `peer`, with the peer's `weight` λ in the mix behind the target."""
    problem: Problem = field(repr=False)
    """What was solved. It is the core's own working, and no part of the public API."""

    @property
    def scenario(self) -> Scenario:
        return self.problem.goals.scenario

    @property
    def observed(self) -> pd.DataFrame:
        return self.problem.observations.values

    @property
    def illustrative(self) -> bool:
        """Whether the figures are those of the made-up sample."""
        return self.problem.observations.illustrative

    @property
    def noun(self) -> Noun:
        return self.problem.observations.noun

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(filter(None, [self.problem.observations.remark, *self.caveats]))

    @property
    def caveats(self) -> list[str]:
        """All that a reader should know before trusting it: of the result, then of the table."""
        return self.own_caveats() + cautions(self.problem.observations, self.scenario)

    def own_caveats(self) -> list[str]:
        return goal_warnings(self.problem.goals, self.problem.observations)


@dataclass(frozen=True, eq=False)
class Plan(Result):
    """A target for every unit and variable."""

    method: MethodKey
    stages: dict[str, pd.DataFrame]
    """For lexGP, the targets after P1, P2 and P3. The first two are one optimum among many."""

    @cached_property
    def goals(self) -> pd.DataFrame:
        """Each unit's own goals."""
        return self.problem.labelled(self.problem.goals.unit)

    @cached_property
    def achievement(self) -> dict[str, float]:
        """P1, P2 and P3 of the targets."""
        return achievement(self.adjusted, self.problem.goals)

    @cached_property
    def adjusted(self) -> Floats:
        """t: the targets of the adjustable variables, as the models have them."""
        return self.targets[self.scenario.adjustable].to_numpy()

    @cached_property
    def totals(self) -> pd.DataFrame:
        """By adjustable variable: `today`, `goal`, `plan`, the last two as changes (`goal_pct`,
        `plan_pct`), the `shortfall` in the variable's own units, and whether the goal is `met`."""
        goals = self.problem.goals
        plan = self.adjusted.sum(axis=0)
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
        goals = self.problem.goals
        miss = (self.adjusted - goals.unit) * goals.sign
        met = miss <= GOAL_TOLERANCE * np.maximum(goals.unit, goals.divisor)
        return pd.DataFrame(met, self.targets.index, self.scenario.adjustable)

    @cached_property
    def change_pct(self) -> pd.DataFrame:
        """Units × variables: the target's change from today, and NaN for a rise from zero."""
        return percent_change(self.targets, self.observed)

    def judged_by(self, problem: Problem) -> Self:
        """The same targets, measured against that problem's goals."""
        return self if problem is self.problem else replace(self, problem=problem)

    @property
    def ignores_limits(self) -> bool:
        return not METHODS[self.method].keeps_limits and self.problem.goals.limits.exist()

    def own_caveats(self) -> list[str]:
        return super().own_caveats() + [_(IGNORES_LIMITS)] * self.ignores_limits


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

    def own_caveats(self) -> list[str]:
        unbounded = self.scores["crs"].isna().any()
        return [_(FREE_OUTPUT) + " " + _("Those scores are left out.")] if unbounded else []


def percent_change(figures: pd.DataFrame, base: pd.DataFrame) -> pd.DataFrame:
    """NaN for a rise from zero. The two frames have the same labels in the same order."""
    new, old = figures.to_numpy(), base.to_numpy()
    change = np.where(new == old, 0.0, 100 * (new - old) / np.where(old > 0, old, np.nan))
    return pd.DataFrame(change, base.index, base.columns)
