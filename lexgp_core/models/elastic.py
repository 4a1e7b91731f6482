"""The targets that break the least of the limits that today's figures may already break.

Those are the units' own minima and maxima, and the limits per head. Today's figures meet every
other kind, so limits can only clash through one of these.
"""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import Goals
from lexgp_core.models.technology import Technology
from lexgp_core.solver import Level


def nearest_to_bounds(goals: Goals) -> Floats:
    """Minimise Σ (max(0, min − t) + max(0, t − max)) / scale, within all other limits. A unit's
    own bound counts for more, so that a limit per head is the one to give way to it."""
    limits, below, above = goals.limits, goals.limits.below, goals.limits.above
    lower = np.fmax.reduce([below.move, limits.held], initial=0.0)
    upper = np.fmin.reduce([above.move, limits.held], initial=np.inf)
    technology = Technology.within_limits(goals, (lower, upper))
    targets, scale = technology.targets, len(lower) * goals.observed + 0.01 * goals.total
    cost, constraints = cp.Constant(0), []
    for weight, least, most in ((2, below.own, above.own), (1, below.per_head, above.per_head)):
        breach = cp.Variable(lower.shape, nonneg=True)
        cost += weighted_sum(weight / scale, breach)
        if (floored := ~np.isnan(least)).any():
            constraints.append((targets + breach)[floored] >= least[floored])
        if (capped := ~np.isnan(most)).any():
            constraints.append((targets - breach)[capped] <= most[capped])
    return technology.minimise([Level("limits", cost, constraints)]).targets
