"""The basic centralised model (1–7): the best totals, wherever that puts each unit."""

import cvxpy as cp

from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain, unweighted_gain
from lexgp_core.models.technology import Allocation, Technology


def centralised(goals: Goals) -> Allocation:
    """Maximise the gain, with no total worse than today's."""
    technology = Technology.within_limits(goals)
    targets = technology.targets
    worsening = cp.multiply(goals.sign, cp.sum(targets, axis=0) - goals.total)
    technology.constraints.append(worsening <= 0)
    return technology.minimise(
        [gain(targets, goals, goals.weight), *unweighted_gain(targets, goals)]
    )
