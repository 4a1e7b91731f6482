"""A table and a scenario, ready for the models, and the cause where they have no optimum."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import LimitsClash, OptimisationError
from lexgp_core.base.language import N_, _
from lexgp_core.models.elastic import nearest_to_bounds
from lexgp_core.models.goals import Goals, set_goals
from lexgp_core.models.standard_form import StandardForm
from lexgp_core.planning.conflicts import conflicts
from lexgp_core.scenario import METHODS, MethodKey, Scenario, Scope
from lexgp_core.solver import Infeasible, Unbounded, admitted
from lexgp_core.tables.observations import Observations, observe
from lexgp_core.tables.suspects import Suspect, suspects
from lexgp_core.tables.table import Table

T = TypeVar("T")

FREE_OUTPUT = N_(
    "Under constant returns to scale, a unit that makes output from no input (or from inputs of "
    "weight zero) could be scaled up without end."
)


@dataclass(frozen=True, eq=False)
class Problem:
    """A table and a scenario, checked against each other and ready for the models."""

    observations: Observations
    goals: Goals

    @classmethod
    def of(cls, table: Table, scenario: Scenario) -> Self:
        observations = observe(table, scenario)
        return cls(observations, set_goals(observations, scenario))

    def under(self, scenario: Scenario) -> Self:
        """The same columns in the same roles, with other weights, goals or limits."""
        return type(self)(self.observations, set_goals(self.observations, scenario))

    def within(self, scope: Scope) -> Self:
        """Without the settings beyond that scope, which could sway a tie or spoil a cache."""
        return self if scope == Scope.GOALS else self.under(self.goals.scenario.within(scope))

    def seen_by(self, method: MethodKey) -> Self:
        """A method that cannot move a link takes the unit as one process, with it as an input."""
        problem = self.within(METHODS[method].sees)
        if METHODS[method].plans_links or not self.goals.scenario.has_links:
            return problem
        return replace(problem, goals=replace(problem.goals, processes={}, links=None))

    @cached_property
    def standard(self) -> StandardForm:
        return StandardForm(self.goals, self.observations.values.index.tolist())

    @cached_property
    def suspects(self) -> dict[str, Suspect]:
        return suspects(self.observations, self.goals.scenario)

    def solve(self, model: Callable[..., T], *arguments: object) -> T:
        """`model(goals, *arguments)` in standard form. If it has no optimum, say why."""
        with admitted(len(self.goals.observed)):
            try:
                return model(self.standard.goals, *arguments)
            except Unbounded:
                remedy = _("Choose variable returns, or give every input some weight.")
                raise OptimisationError(f"{_(FREE_OUTPUT)} {remedy}") from None
            except Infeasible:
                nearest = self.standard.restore(nearest_to_bounds(self.standard.goals))
                cause = conflicts(nearest, self.goals, self.observations)
        raise LimitsClash(cause)

    def labelled(self, adjusted: Floats, links: Floats | None = None) -> pd.DataFrame:
        """These targets beside the other variables, which stay as observed."""
        scenario, today = self.goals.scenario, self.observations.values
        figures = today.to_numpy(copy=True)
        place = list(scenario.variables).index
        figures[:, [*map(place, scenario.adjustable)]] = adjusted
        if links is not None and links.size:
            figures[:, [*map(place, scenario.links)]] = links
        return pd.DataFrame(figures, today.index, today.columns, copy=False)
