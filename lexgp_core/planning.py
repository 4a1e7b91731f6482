"""Table + scenario → a Plan or an Assessment."""

from typing import Any

import numpy as np
import pandas as pd

from lexgp_core.arrays import Floats
from lexgp_core.errors import DataError, OptimisationError
from lexgp_core.goals import Goals, goal_warnings, set_goals, weights_only
from lexgp_core.models import METHODS, Method
from lexgp_core.models.additive import efficiency
from lexgp_core.models.lexgp import achievement
from lexgp_core.models.standard_form import StandardForm
from lexgp_core.models.technology import Allocation
from lexgp_core.observations import Observations, observe
from lexgp_core.results import Assessment, Plan
from lexgp_core.sample import ILLUSTRATIVE, is_sample
from lexgp_core.scenario import Scenario
from lexgp_core.solver import Unbounded
from lexgp_core.table import Table, from_frame
from lexgp_core.text import suggestion

SMALLEST_PEER_WEIGHT = 1e-9
FREE_OUTPUT = (
    "Under constant returns to scale, a unit that makes output from no input (or from inputs of "
    "weight zero) could be scaled up without end."
)


def allocate(table: Table | pd.DataFrame, scenario: Scenario, method: Method = "lexgp") -> Plan:
    """Set every unit's targets. Goals out of reach are a result (P1 > 0), not an error."""
    if method not in METHODS:
        raise DataError(f'There is no method "{method}". {suggestion(method, METHODS)}')
    observations, goals, standard = _prepare(table, scenario)
    try:
        allocation = standard.restore(METHODS[method](standard.goals))
    except Unbounded:
        raise OptimisationError(
            f"{FREE_OUTPUT} Choose variable returns, or give every input some weight."
        ) from None
    stages = {}
    if method == "lexgp":
        stages = {"P1": allocation.stages["P1"], "P2": allocation.stages["P2"]}
        stages["P3"] = allocation.targets
    return Plan(
        **_result(allocation, observations, goals, goal_warnings(goals, observations)),
        method=method,
        goals=_labelled(goals.unit, observations, scenario),
        achievement=achievement(allocation.targets, goals),
        stages={name: _labelled(stage, observations, scenario) for name, stage in stages.items()},
    )


def assess(table: Table | pd.DataFrame, scenario: Scenario) -> Assessment:
    """Score each unit as it is today. Only the scenario's roles and weights matter."""
    observations, goals, standard = _prepare(table, weights_only(scenario))
    found = efficiency(standard.goals)
    columns = {"vrs": found.vrs, "crs": found.crs, "returns_to_scale": found.returns_to_scale}
    scores = pd.DataFrame(
        {name: standard.in_table_order(column) for name, column in columns.items()},
        index=observations.values.index,
    )
    warnings = [f"{FREE_OUTPUT} Those scores are left out."] if np.isnan(found.crs).any() else []
    projection = standard.restore(found.projection)
    return Assessment(**_result(projection, observations, goals, warnings), scores=scores)


def _prepare(
    table: Table | pd.DataFrame, scenario: Scenario
) -> tuple[Observations, Goals, StandardForm]:
    observations = observe(table if isinstance(table, Table) else from_frame(table), scenario)
    goals = set_goals(observations, scenario)
    return observations, goals, StandardForm(goals, observations.values.index.tolist())


def _result(
    allocation: Allocation, observations: Observations, goals: Goals, warnings: list[str]
) -> dict[str, Any]:
    """The fields that a Plan and an Assessment share."""
    units, peers = observations.values.index, allocation.peers.tocoo()
    order = np.lexsort([-peers.data, peers.row])
    order = order[peers.data[order] > SMALLEST_PEER_WEIGHT]
    unit, peer, weight = units[peers.row[order]], units[peers.col[order]], peers.data[order]
    illustrative = is_sample(observations.values)
    return {
        "scenario": goals.scenario,
        "targets": _labelled(allocation.targets, observations, goals.scenario),
        "peers": pd.DataFrame({"unit": unit, "peer": peer, "weight": weight}),
        "warnings": (ILLUSTRATIVE, *warnings) if illustrative else tuple(warnings),
        "illustrative": illustrative,
        "_observations": observations,
        "_goals": goals,
    }


def _labelled(adjusted: Floats, observations: Observations, scenario: Scenario) -> pd.DataFrame:
    """The adjustable variables' figures beside the fixed ones, which stay as observed."""
    observed = observations.values
    figures = observed.to_numpy(copy=True)
    figures[:, [not variable.fixed for variable in scenario.variables.values()]] = adjusted
    return pd.DataFrame(figures, observed.index, observed.columns)
