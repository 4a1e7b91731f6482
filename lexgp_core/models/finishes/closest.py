"""The finish that stays closest to the goals: P3 = Σ_r ω·Σ_q w·|t − g| / N."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import Goals, ratio
from lexgp_core.models.levels import absolute_deviation
from lexgp_core.solver import Level


def levels(targets: cp.Variable, goals: Goals) -> tuple[Level, Level]:
    distance, defined = absolute_deviation(targets, goals.unit)
    return (
        Level("P3", weighted_sum(_cost(goals), distance), [defined]),
        Level("equal weights", weighted_sum(1 / goals.total, distance)),
    )


def score(targets: Floats, goals: Goals) -> float:
    return float((_cost(goals) * abs(targets - goals.unit)).sum())


def _cost(goals: Goals) -> Floats:
    return ratio(np.outer(goals.unit_weight, goals.weight), goals.divisor)
