"""The paper's finish (13), which takes every saving: P3 = Σ_r ω·Σ_q w·s·t / N."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import Goals, ratio
from lexgp_core.models.levels import gain
from lexgp_core.solver import Level


def levels(targets: cp.Variable, goals: Goals) -> tuple[Level, Level]:
    return (
        Level("P3", weighted_sum(_cost(goals), targets)),
        gain(targets, goals, np.ones_like(goals.weight), "equal weights"),
    )


def score(targets: Floats, goals: Goals) -> float:
    return float((_cost(goals) * targets).sum())


def _cost(goals: Goals) -> Floats:
    """The paper prints it with 1 in place of the inputs' weights."""
    weight = np.where(goals.scenario.p3_as_printed & ~goals.is_desirable, 1.0, goals.weight)
    return ratio(np.outer(goals.unit_weight, weight), goals.divisor) * goals.sign
