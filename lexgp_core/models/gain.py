"""The objective that the methods without unit goals share."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals
from lexgp_core.models.technology import weighted_sum
from lexgp_core.solver import Level


def gain(targets: cp.Expression, goals: Goals, weight: Floats, name: str = "gain") -> Level:
    """Maximise Σ_q weight·s·(1 − Σ_r t / T): the relative improvement of the totals (1)."""
    return Level(name, weighted_sum(weight * goals.sign / goals.total, targets))


def unweighted_gain(targets: cp.Expression, goals: Goals) -> list[Level]:
    """A variable of weight zero would be left anywhere, so equal weights settle it afterwards."""
    if goals.weight.all():
        return []
    return [gain(targets, goals, np.ones_like(goals.weight), "equal weights")]
