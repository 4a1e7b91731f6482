"""Whole targets by branch and bound, for a small table on which rounding in turn has failed."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import ratio
from lexgp_core.models.levels import absolute_deviation
from lexgp_core.models.technology import Technology
from lexgp_core.models.whole_goals import WholeGoals
from lexgp_core.solver import Level
from lexgp_core.solver.integer import integer_point

MOST_TARGETS = 150
NODES = 5000
"""Divided by the number of whole targets."""


def nearest_whole(
    goals: WholeGoals, technology: Technology, figures: Floats, twins: Indices, *, meets_goals: bool
) -> Floats | None:
    """Near to `figures`, and like them in the table's measure. Only the whole ones are given."""
    targets, rounded = technology.targets, goals.rounded
    counts = cp.Variable(targets.shape, bounds=[0, np.where(rounded, np.inf, 0)])
    rows = [(targets - counts @ np.diag(1 / goals.scale))[rounded] == 0]
    if (followed := np.flatnonzero(twins[1:] == twins[:-1])).size:
        first = np.searchsorted(twins, twins[followed])
        rows += [
            counts[followed] >= counts[followed + 1],
            counts[first] <= counts[followed + 1] + 1,
        ]
    if meets_goals:
        excess = cp.multiply(goals.sign, cp.sum(targets, axis=0) - goals.system)
        rows.append(excess[goals.weight > 0] <= 0)
    distance, defined = absolute_deviation(targets, figures / goals.scale)
    cost = ratio(np.outer(goals.unit_weight, goals.weight), goals.divisor)
    level = Level("whole", weighted_sum(cost, distance), [defined, *rows])
    return integer_point(technology.program([level]), counts, NODES // int(rounded.sum()))
