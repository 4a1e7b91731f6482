"""The basic centralised model (1–7): the best totals, wherever that puts each unit."""

import cvxpy as cp

from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain, unweighted_gain
from lexgp_core.models.technology import Allocation, Technology
from lexgp_core.models.whole_goals import WholeGoals
from lexgp_core.solver import Level


def centralised(goals: Goals) -> Allocation:
    """Maximise the gain, with no total worse than today's."""
    technology = Technology.within_limits(goals)
    targets = technology.targets
    today = goals.strict(goals.total) if isinstance(goals, WholeGoals) else goals.total
    worsening = cp.multiply(goals.sign, cp.sum(targets, axis=0) - today)
    levels = [gain(targets, goals, goals.weight), *unweighted_gain(targets, goals)]
    if not isinstance(goals, WholeGoals):
        technology.constraints.append(worsening <= 0)
        return technology.minimise(levels)
    # Today's fractions may have no whole numbers as good, so the rule becomes the first level.
    worse = cp.Variable(goals.total.shape, nonneg=True)
    least = Level("P1", worse @ (1 / goals.total), [worsening <= worse])
    return technology.minimise([least, *levels])
