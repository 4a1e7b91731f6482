"""The targets that break the least of the limits that today's figures may already break.

Those are the units' own minima and maxima, and the limits per head. Today's figures meet every
other kind, so limits can only clash through one of these.
"""

import cvxpy as cp
import numpy as np

from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import Limits
from lexgp_core.models.technology import Allocation, Bounds, Technology
from lexgp_core.solver import Level


def nearest_to_bounds(goals: Goals) -> Allocation:
    """Minimise Σ (max(0, min − t) + max(0, t − max)) / scale, within all other limits. A unit's
    own bound counts for more, so that a limit per head is the one to give way to it."""
    link_bounds = _kept_today(goals.links.limits) if goals.links else None
    technology = Technology.within_limits(goals, _kept_today(goals.limits), link_bounds)
    limited = [(technology.targets, goals.observed, goals.limits)]
    if goals.links and technology.links is not None:
        limited.append((technology.links, goals.links.observed, goals.links.limits))
    cost, constraints = cp.Constant(0), []
    for targets, observed, limits in limited:
        below, above = limits.below, limits.above
        scale = len(observed) * observed + 0.01 * observed.sum(axis=0)
        for weight, least, most in ((2, below.own, above.own), (1, below.per_head, above.per_head)):
            breach = cp.Variable(observed.shape, nonneg=True)
            cost += weighted_sum(weight / scale, breach)
            if (floored := ~np.isnan(least)).any():
                constraints.append((targets + breach)[floored] >= least[floored])
            if (capped := ~np.isnan(most)).any():
                constraints.append((targets - breach)[capped] <= most[capped])
    return technology.minimise([Level("limits", cost, constraints)])


def _kept_today(limits: Limits) -> Bounds:
    return (
        np.fmax.reduce([limits.below.move, limits.held], initial=0.0),
        np.fmin.reduce([limits.above.move, limits.held], initial=np.inf),
    )
