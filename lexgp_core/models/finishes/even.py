"""The even finish: P3 = Σ_r ω·Σ_q w·((t − g) / N)².

A sum of absolute values puts a burden on whichever unit carries it most cheaply, and jumps when a
figure changes. A sum of squares spreads it, and its optimum is unique.
"""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals, ratio
from lexgp_core.solver import Squares


def levels(targets: cp.Variable, goals: Goals) -> tuple[Squares, Squares]:
    equal = np.broadcast_to(len(goals.observed) / goals.total**2, goals.unit.shape)
    return (
        Squares("P3", targets, _cost(goals), goals.unit),
        Squares("equal weights", targets, equal, goals.unit),
    )


def score(targets: Floats, goals: Goals) -> float:
    return float((_cost(goals) * (targets - goals.unit) ** 2).sum())


def _cost(goals: Goals) -> Floats:
    return ratio(np.outer(goals.unit_weight, goals.weight), goals.divisor**2)
