"""How far each goal can go, and the attainable goals nearest to ones that are not."""

import math
from contextlib import suppress

import cvxpy as cp
import numpy as np
import pandas as pd

from lexgp_core.advice.totals import (
    change_pct,
    other_goals,
    other_goals_only,
    others_met,
    with_goals,
    within_reach,
)
from lexgp_core.models.goals import Goals, goal_percentages
from lexgp_core.models.levels import gain
from lexgp_core.models.technology import Technology
from lexgp_core.planning.study import Study
from lexgp_core.scenario import FINISHES, Scenario, Scope
from lexgp_core.solver import Infeasible, Level, Unbounded, solve

NEAR, ROOMY = 0.75, 0.5
"""Shares of what can be attained. Past the first, small errors in the data move targets far."""
NOTICEABLE = 0.02
WHOLE_TRIES = 3


def reach(study: Study) -> pd.DataFrame:
    """By variable, in per cent: the goal, the best with the other goals met, and the best alone."""
    goals = goal_percentages(study.observations, study.scenario)
    rows = [(goals[n], best_change(study, n), best_change(study, n, alone=True)) for n in goals]
    return pd.DataFrame(rows, list(goals), ["goal_pct", "best_change_pct", "best_alone_pct"])


def best_change(study: Study, name: str, *, alone: bool = False) -> float:
    """NaN where the other goals cannot be met together, and infinite where there is no end."""
    problem = other_goals_only(study.problem, study.scenario.adjustable if alone else [name])
    best = study.solved(problem, _furthest, study.scenario.adjustable.index(name), alone)
    role = study.scenario.role_of(name)
    return within_reach(best, role, 6) if math.isfinite(best) else best


def _furthest(goals: Goals, q: int, alone: bool) -> float:
    technology = Technology.within_limits(goals)
    targets, free = technology.targets, [*range(len(goals.total))] if alone else [q]
    levels = [] if alone else [other_goals(targets, goals, free)]
    levels.append(gain(targets, goals, np.eye(len(goals.total))[q]))
    try:
        best = solve(technology.program(levels))[-1][targets]
    except Unbounded:
        return math.inf
    return float(change_pct(best, goals)[q]) if others_met(best, goals, free) else math.nan


def with_missed_goals_weighed(study: Study) -> tuple[list[str], Scenario]:
    """The goals that the plan misses at a weight of zero, and the least weight given to them."""
    scenario, met = study.scenario, study.plan().totals["met"]
    weights = {name: scenario.variables[name].weight for name in scenario.adjustable}
    names = [name for name, weight in weights.items() if not weight and not met[name]]
    for name in names:
        scenario = scenario.edit("variables", name, weight=min(filter(None, weights.values())))
    return names, scenario


def nearest_attainable(study: Study) -> Scenario:
    """Each missed goal moves to the plan's total, which is as near as P1 allows. New goals are
    rounded anew and may be missed again, so a whole plan gets a few tries."""
    for _try in range(WHOLE_TRIES if study.scenario.whole else 1):
        if study.plan().totals["met"].all():
            break
        study = study.under(_at_the_plans_totals(study))
    return study.scenario


def _at_the_plans_totals(study: Study) -> Scenario:
    totals = study.plan().totals
    return with_goals(study.scenario, totals["plan_pct"][~totals["met"]].to_dict())  # type: ignore[arg-type]


def common_fraction(study: Study) -> tuple[float, Scenario] | None:
    """The largest share of all the goals that can be met at once, and the goals at that share."""
    fraction = study.solved(other_goals_only(study.problem, []), _largest_fraction)
    if not fraction > 1e-6:
        return None
    goals = goal_percentages(study.observations, study.scenario)
    return fraction, with_goals(study.scenario, {n: fraction * goal for n, goal in goals.items()})


def _largest_fraction(goals: Goals, most: float = 1, improvements_only: bool = False) -> float:
    """Maximise θ ≤ most, with s·(Σ_r t − T − θ·Δ) ≤ 0."""
    technology, fraction = Technology.within_limits(goals), cp.Variable(bounds=[0, most])
    kept = goals.change * (improvements_only & (goals.sign * goals.change > 0))
    change = kept + fraction * (goals.change - kept)
    excess = cp.sum(technology.targets, axis=0) - goals.total - change
    level = Level("fraction", -fraction, [cp.multiply(goals.sign, excess) <= 0])
    with suppress(Infeasible):  # the units' own bounds can rule out even today's totals
        return float(solve(technology.program([level]))[-1][fraction])
    return math.nan


def near_reach(study: Study) -> float | None:
    """Where the goals keep an even plan from being even: how much of what can be attained they
    ask for. That is 1/θ, for the largest θ that all their improvements can be multiplied by."""
    plan, goals = study.plan().continuous or study.plan(), study.problem.goals
    is_uneven = (abs(plan.adjusted - goals.unit) > NOTICEABLE * goals.divisor).any()
    if FINISHES[study.scenario.finish].holds_p2 or not is_uneven:
        return None
    limited = other_goals_only(study.problem, [])
    # Where it is only a limit that brings the edge so near, the goals are not to blame.
    for problem in (limited.under(_without_limits(limited.goals.scenario)), limited):
        most = study.solved(problem, _largest_fraction, 1 / NEAR, True)
        if not 1e-6 < most < 1 / NEAR - 1e-9:
            return None
    return 1 / most


def _without_limits(scenario: Scenario) -> Scenario:
    bare = scenario.within(Scope.EFFICIENCY).edit(returns_to_scale=scenario.returns_to_scale)
    for name in scenario.adjustable:
        goal = scenario.variables[name].model_dump(include={"change", "change_pct"})
        bare = bare.edit("variables", name, **goal)
    return bare


def with_room(study: Study, share_of_reach: float) -> Scenario:
    """With the improvements that it asks for scaled down to ROOMY of what can be attained."""
    scenario, factor = study.scenario, ROOMY / share_of_reach
    for name, goal in goal_percentages(study.observations, study.scenario).items():
        if (role := scenario.role_of(name)).sign * goal < 0:
            scenario = with_goals(scenario, {name: within_reach(factor * goal, role, 1)})
    return scenario
