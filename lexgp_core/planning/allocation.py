"""Table + scenario → a Plan or an Assessment."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import suggestion
from lexgp_core.models.methods import METHOD_MODELS
from lexgp_core.models.methods.additive import efficiency
from lexgp_core.models.technology import Allocation
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.results import Assessment, Plan
from lexgp_core.planning.rounding import whole_allocation
from lexgp_core.scenario import METHODS, MethodKey, Scenario, Scope
from lexgp_core.tables.table import Table, from_frame

SMALLEST_PEER_WEIGHT = 1e-9


def allocate(table: Table | pd.DataFrame, scenario: Scenario, method: MethodKey = "lexgp") -> Plan:
    """Set every unit's targets. Goals out of reach are a result (P1 > 0), not an error.

    Parameters:
        table: a Table, or a DataFrame whose index or first column of text names the units.
        scenario: the roles, weights, goals and limits.
        method: "lexgp", "flat", "additive", "centralised", "wang" or "arocena".

    Errors:
        DataError if the table does not suit the scenario. LimitsClash, Interrupted or another
        OptimisationError if no plan comes of them. TypeError for arguments of another kind.

    Example:
        >>> allocate(*load()).achievement["P1"] == 0
        True
    """
    if method not in METHODS:
        unknown = _('There is no method "{name}".', name=method)
        raise DataError(f"{unknown} {suggestion(method, METHODS)}")
    problem = Problem.of(as_table(table, scenario), scenario)
    return plan_of(problem.seen_by(method), method).judged_by(problem)


def assess(table: Table | pd.DataFrame, scenario: Scenario) -> Assessment:
    """Score each unit as it is today. Only the scenario's roles and weights matter.

    Parameters:
        table, scenario: as for `allocate`.

    Errors:
        DataError if the table does not suit the scenario. Interrupted or another
        OptimisationError if the solver gives no scores.

    Example:
        >>> list(assess(*load()).scores)
        ['vrs', 'crs', 'returns_to_scale']
    """
    return assessment_of(Problem.of(as_table(table, scenario), scenario.within(Scope.EFFICIENCY)))


def as_table(table: object, scenario: object) -> Table:
    if not isinstance(table, Table | pd.DataFrame) or not isinstance(scenario, Scenario):
        raise TypeError(
            "Pass a DataFrame or read_table(path), and then Scenario.load(path) or "
            "Scenario.from_dict(settings)."
        )
    return table if isinstance(table, Table) else from_frame(table)


def plan_of(problem: Problem, method: MethodKey = "lexgp") -> Plan:
    plan = _plan(problem.standard.restore(problem.solve(METHOD_MODELS[method])), problem, method)
    if not problem.goals.scenario.whole:
        return plan
    return replace(_plan(whole_allocation(problem, method), problem, method), continuous=plan)


def _plan(allocation: Allocation, problem: Problem, method: MethodKey) -> Plan:
    stages: dict[str, pd.DataFrame] = {}
    if method == "lexgp":
        found = allocation.stages | {"P3": allocation.targets}
        links = allocation.links | {"P3": allocation.final_links}
        levels = [key for key in ("P1", "P2", "P3") if key in found]
        stages = {key: problem.labelled(found[key], links.get(key)) for key in levels}
    targets = problem.labelled(allocation.targets, allocation.final_links)
    outside = [] if allocation.unattainable is None else [*targets.index[allocation.unattainable]]
    peers = _peers(allocation, targets.index, list(problem.goals.processes))
    return Plan(targets, peers, problem, method, stages, outside)


def assessment_of(problem: Problem) -> Assessment:
    found = problem.solve(efficiency)
    projection = problem.standard.restore(found.projection)
    targets = problem.labelled(projection.targets)
    columns = {"vrs": found.vrs, "crs": found.crs, "returns_to_scale": found.returns_to_scale}
    scores = pd.DataFrame(
        {name: problem.standard.in_table_order(column) for name, column in columns.items()},
        index=targets.index,
    )
    peers = _peers(projection, targets.index, [])
    return Assessment(targets, peers, problem, scores, found.projection)


def _peers(allocation: Allocation, units: "pd.Index[str]", processes: list[str]) -> pd.DataFrame:
    mixes = allocation.peers.tocoo()
    process, peer = np.divmod(mixes.col, len(units))
    order = np.lexsort([-mixes.data, process, mixes.row])
    order = order[mixes.data[order] > SMALLEST_PEER_WEIGHT]
    columns = {"unit": units[mixes.row[order]], "peer": units[peer[order]]}
    in_process = {"process": pd.Index(processes)[process[order]]} if processes else {}
    return pd.DataFrame({**columns, "weight": mixes.data[order], **in_process}, copy=False)
