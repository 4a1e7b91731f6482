"""Table + scenario → a Plan or an Assessment."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import DataError, OptimisationError
from lexgp_core.base.language import _
from lexgp_core.base.text import suggestion
from lexgp_core.models.elastic import nearest_to_own_bounds
from lexgp_core.models.goals import Goals, set_goals, weights_only, without_goals
from lexgp_core.models.methods import METHODS, Method
from lexgp_core.models.methods.additive import efficiency
from lexgp_core.models.standard_form import StandardForm
from lexgp_core.models.technology import Allocation
from lexgp_core.planning.conflicts import conflicts
from lexgp_core.planning.results import FREE_OUTPUT, Assessment, Plan
from lexgp_core.scenario import Scenario
from lexgp_core.solver import Infeasible, Unbounded, admitted
from lexgp_core.tables.observations import Observations, observe
from lexgp_core.tables.table import Table, from_frame

T = TypeVar("T")

SMALLEST_PEER_WEIGHT = 1e-9


def allocate(table: Table | pd.DataFrame, scenario: Scenario, method: Method = "lexgp") -> Plan:
    """Set every unit's targets. Goals out of reach are a result (P1 > 0), not an error."""
    if method not in METHODS:
        unknown = _('There is no method "{name}".', name=method)
        raise DataError(f"{unknown} {suggestion(method, METHODS)}")
    problem = Problem.of(_as_table(table, scenario), scenario)
    return problem.judged(problem.seen_by(method).plan(method))


def assess(table: Table | pd.DataFrame, scenario: Scenario) -> Assessment:
    """Score each unit as it is today. Only the scenario's roles and weights matter."""
    return Problem.of(_as_table(table, scenario), weights_only(scenario)).assessment()


def _as_table(table: object, scenario: object) -> Table:
    if not isinstance(table, Table | pd.DataFrame) or not isinstance(scenario, Scenario):
        raise TypeError(
            "Pass a DataFrame or read_table(path), and then Scenario.load(path) or "
            "Scenario.from_dict(settings)."
        )
    return table if isinstance(table, Table) else from_frame(table)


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

    def seen_by(self, method: Method) -> Self:
        """Without what the method ignores, so that it cannot sway a tie or spoil a cache."""
        if method == "additive":
            return self.under(weights_only(self.goals.scenario))
        return self.under(without_goals(self.goals.scenario)) if method == "centralised" else self

    def judged(self, plan: Plan) -> Plan:
        """The plan's targets, measured against this problem's goals."""
        return plan if plan._goals is self.goals else replace(plan, _goals=self.goals)

    @cached_property
    def standard(self) -> StandardForm:
        return StandardForm(self.goals, self.observations.values.index.tolist())

    def solve(self, model: Callable[..., T], *arguments: object) -> T:
        """`model(goals, *arguments)` in standard form. If it has no optimum, say why."""
        with admitted(len(self.goals.observed)):
            try:
                return model(self.standard.goals, *arguments)
            except Unbounded:
                remedy = _("Choose variable returns, or give every input some weight.")
                cause = f"{_(FREE_OUTPUT)} {remedy}"
            except Infeasible:
                nearest = self.standard.figures(nearest_to_own_bounds(self.standard.goals))
                cause = conflicts(nearest, self.goals, self.observations)
        raise OptimisationError(cause)

    def plan(self, method: Method = "lexgp") -> Plan:
        allocation = self.standard.restore(self.solve(METHODS[method]))
        stages = {}
        if method == "lexgp":
            found = allocation.stages | {"P3": allocation.targets}
            stages = {level: self._labelled(found[level]) for level in ("P1", "P2", "P3")}
        return Plan(**self._result(allocation), method=method, stages=stages)

    def assessment(self) -> Assessment:
        found = self.solve(efficiency)
        columns = {"vrs": found.vrs, "crs": found.crs, "returns_to_scale": found.returns_to_scale}
        scores = pd.DataFrame(
            {name: self.standard.in_table_order(column) for name, column in columns.items()},
            index=self.observations.values.index,
        )
        return Assessment(**self._result(self.standard.restore(found.projection)), scores=scores)

    def _result(self, allocation: Allocation) -> dict[str, Any]:
        """The fields that a Plan and an Assessment share."""
        units, peers = self.observations.values.index, allocation.peers.tocoo()
        order = np.lexsort([-peers.data, peers.row])
        order = order[peers.data[order] > SMALLEST_PEER_WEIGHT]
        unit, peer, weight = units[peers.row[order]], units[peers.col[order]], peers.data[order]
        return {
            "targets": self._labelled(allocation.targets),
            "peers": pd.DataFrame({"unit": unit, "peer": peer, "weight": weight}),
            "_observations": self.observations,
            "_goals": self.goals,
        }

    def _labelled(self, targets: Floats) -> pd.DataFrame:
        return self.observations.labelled(targets, self.goals.scenario)
