"""What the assistant's programs share: totals in per cent, and goals made of them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import system_shortfall
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.scorecard import GOAL_TOLERANCE
from lexgp_core.scenario import Role, Scenario, Scope
from lexgp_core.solver import Level

Step = Callable[[int, int], None]
"""Told how many solves of how many are done. It cancels the work by raising."""


def change_pct(targets: Floats, goals: Goals) -> Floats:
    return np.asarray(100 * (targets.sum(axis=0) / goals.total - 1))


def other_goals(targets: cp.Expression, goals: Goals, free: list[int]) -> Level:
    """P1 over every goal but the `free` ones. A goal of weight zero is a goal here too."""
    weight = np.ones(len(goals.total))
    weight[free] = 0
    return system_shortfall(targets, replace(goals, weight=weight))


def others_met(targets: Floats, goals: Goals, free: list[int]) -> bool:
    miss = goals.sign * (targets.sum(axis=0) / goals.system - 1)
    return bool((np.delete(miss, free) <= GOAL_TOLERANCE).all())


def other_goals_only(problem: Problem, free: list[str]) -> Problem:
    """Only what decides which totals are attainable beside the goals that are not `free`."""
    scenario = problem.goals.scenario
    settings = scenario.within(Scope.LIMITS).to_dict()
    for name in scenario.adjustable:
        goal = scenario.variables[name].model_dump(include={"change", "change_pct"})
        settings["variables"][name] |= {"weight": 1.0} | ({} if name in free else goal)
    return problem.under(Scenario.from_dict(settings))


def within_reach(change: float, role: Role, places: int = 2) -> float:
    """Rounded towards asking less, so that what was attainable stays so."""
    steps = round(role.sign * change * 10**places, 7 - places)
    return float(role.sign * math.ceil(steps) / 10**places) + 0.0


def with_goals(scenario: Scenario, goals: Mapping[str, float]) -> Scenario:
    """With these attainable changes, in per cent, as its goals."""
    for name, change in goals.items():
        goal = max(-99.99, within_reach(change, scenario.role_of(name)))
        scenario = scenario.edit("variables", name, change_pct=goal)
    return scenario
