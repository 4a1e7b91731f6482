"""Which limits stand in the way of whole targets."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Mask
from lexgp_core.models.elastic import nearest_to_bounds
from lexgp_core.models.limits import membership
from lexgp_core.models.technology import Technology
from lexgp_core.models.whole_goals import WholeGoals, whole_group_bounds
from lexgp_core.solver import Level


class NoWholePlan(Exception):
    """The limits on these targets stopped the search, which need not prove that there is none."""

    def __init__(self, cells: Mask, *, is_proven: bool, by_groups: bool = False) -> None:
        self.cells, self.is_proven, self.by_groups = cells, is_proven, by_groups


def obstacle(goals: WholeGoals) -> NoWholePlan:
    """Where even fractions cannot keep the limits once those are drawn in to whole numbers, as the
    units' own already are in `goals`. If no limit has to give way, a method's own rule does."""
    limits, nearest = goals.limits, nearest_to_bounds(goals).targets
    breach = np.maximum(limits.lower - nearest, nearest - limits.upper) * goals.scale
    if (cells := goals.rounded & (breach > goals.noise)).any():
        return NoWholePlan(cells, is_proven=True)
    if (cells := goals.rounded & _broken_groups(goals)[limits.group]).any():
        return NoWholePlan(cells, is_proven=True, by_groups=True)
    return NoWholePlan(goals.rounded, is_proven=True)


def _broken_groups(goals: WholeGoals) -> Mask:
    """Groups × variables: the whole limits that the plan nearest to them breaks."""
    lower, upper = whole_group_bounds(goals.limits, goals.rounded, goals.scale)
    technology, groups = Technology.within_limits(goals), membership(goals.limits.group)
    totals, breach = (
        cp.vec(groups @ technology.targets, order="C"),
        cp.Variable(lower.size, nonneg=True),
    )
    rows = [totals + breach >= lower.ravel()]
    if (capped := upper.ravel() < np.inf).any():
        rows.append((totals - breach)[capped] <= upper.ravel()[capped])
    found = groups @ technology.minimise([Level("limits", cp.sum(breach), rows)]).targets
    return np.asarray(np.maximum(lower - found, found - upper) * goals.scale > goals.noise)
