"""The most that can be asked, and the tightest limits, with every goal still met. Both exact."""

import math
from contextlib import suppress

import cvxpy as cp
import numpy as np

from lexgp_core.advice.totals import other_goals, other_goals_only, others_met
from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals
from lexgp_core.models.technology import Technology
from lexgp_core.planning.problem import Problem
from lexgp_core.solver import Infeasible, Level, solve


def most_ambitious(goals: Goals, low: Floats, high: Floats) -> list[Floats]:
    """Maximise Σ w·(−s)·c over the changes c in the ranges whose totals can all be met. Then the
    same with the savings first, and with the results first."""
    found = []
    for first in (True, goals.is_input, ~goals.is_input):
        technology, change = (
            Technology.within_limits(goals),
            cp.Variable(len(low), bounds=[low, high]),
        )
        excess = cp.sum(technology.targets, axis=0) - cp.multiply(goals.total, 1 + change / 100)
        technology.constraints.append(cp.multiply(goals.sign, excess) <= 0)
        weights = (goals.weight * first, goals.weight, np.ones(len(low)))
        levels = [Level("ambition", (goals.sign * weight / 100) @ change) for weight in weights]
        try:
            found.append(solve(technology.program(levels))[-1][change])
        except Infeasible:
            return []
    return found


def tightest_limit(problem: Problem, *, on_cuts: bool) -> float:
    """In per cent: the least limit on every input's cuts, or on every output's rises. NaN where
    the goals cannot be met under any."""
    return other_goals_only(problem, []).solve(_tightest_limit, on_cuts)


def _tightest_limit(goals: Goals, on_cuts: bool) -> float:
    """Minimise m, with s·(z − t) ≤ m·z wherever a unit has no bound of its own."""
    technology, limit = Technology.within_limits(goals), cp.Variable(nonneg=True)
    targets, side = technology.targets, goals.limits.below if on_cuts else goals.limits.above
    limited = (goals.is_input if on_cuts else goals.is_desirable) & np.isnan(side.own)
    if not limited.any():
        return math.nan
    move = (goals.observed - targets) @ np.diag(goals.sign)
    within = move[limited] <= limit * goals.observed[limited]
    levels = [other_goals(targets, goals, []), Level("limit", limit, [within])]
    with suppress(Infeasible):  # a floor per head lifts an output from zero
        if others_met((found := solve(technology.program(levels))[-1])[targets], goals, []):
            return 100 * float(found[limit])
    return math.nan
