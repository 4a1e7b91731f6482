"""The targets that break the units' own minima and maxima the least.

Today's figures meet every other kind of limit, so limits can only clash through one of these.
"""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals
from lexgp_core.models.technology import Technology, weighted_sum
from lexgp_core.solver import Level


def nearest_to_own_bounds(goals: Goals) -> Floats:
    """Minimise Σ (max(0, min − t) + max(0, t − max)) / scale, within all other limits."""
    limits, held = goals.limits, goals.limits.held[:, None]
    floored, capped = ~np.isnan(limits.minimum), ~np.isnan(limits.maximum)
    lower = np.where(held, goals.observed, np.where(floored, 0.0, limits.lower))
    upper = np.where(held, goals.observed, np.where(capped, np.inf, limits.upper))
    technology = Technology.within_limits(goals, (lower, upper))
    targets, breach = technology.targets, cp.Variable(lower.shape, nonneg=True)
    constraints = []
    if floored.any():
        constraints.append((targets + breach)[floored] >= limits.minimum[floored])
    if capped.any():
        constraints.append((targets - breach)[capped] <= limits.maximum[capped])
    scale = len(lower) * goals.observed + 0.01 * goals.total
    level = Level("limits", weighted_sum(1 / scale, breach), constraints)
    return technology.minimise([level]).targets
