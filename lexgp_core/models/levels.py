"""The objectives that the methods are made of."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import Goals, ratio
from lexgp_core.models.whole_goals import WholeGoals
from lexgp_core.solver import Level


def system_shortfall(targets: cp.Expression, goals: Goals) -> Level:
    """P1: the weighted relative amount by which the totals miss the system goals (18, 20)."""
    miss = cp.Variable(goals.system.shape, nonneg=True)
    excess = cp.multiply(goals.sign, cp.sum(targets, axis=0) - goals.system)
    cost = goals.weight / goals.system
    level = Level("P1", cost @ miss, [excess <= miss])
    return _with_minimax(level, cp.multiply(cost, miss), goals.scenario.minimax_totals)


def unit_shortfall(targets: cp.Expression, goals: Goals) -> Level:
    """P2: the same for each unit's goals, averaged with the units' weights ω (17, 19)."""
    miss = cp.Variable(goals.unit.shape, nonneg=True)
    excess = targets @ np.diag(goals.sign) - goals.sign * goals.unit
    cost = ratio(goals.weight, goals.divisor)
    rows: list[cp.Constraint] = [excess <= miss]
    if isinstance(goals, WholeGoals):
        slope, start = goals.chords
        rows.append(cp.multiply(slope, targets - start) <= miss)
    level = Level("P2", weighted_sum(goals.unit_weight[:, None] * cost, miss), rows)
    by_unit = cp.sum(cp.multiply(cost, miss), axis=1)
    return _with_minimax(level, by_unit, goals.minimax_units)


def unit_misses(targets: Floats, goals: Goals) -> Floats:
    """u: the weighted relative amount by which each unit misses its own goals."""
    miss = np.maximum(0, goals.sign * (targets - goals.unit))
    return ratio(miss, goals.divisor) @ goals.weight


def gain(targets: cp.Expression, goals: Goals, weight: Floats, name: str = "gain") -> Level:
    """Maximise Σ_q weight·s·(1 − Σ_r t / T): the relative improvement of the totals (1)."""
    return Level(name, weighted_sum(weight * goals.sign / goals.total, targets))


def unweighted_gain(targets: cp.Expression, goals: Goals) -> list[Level]:
    """A variable of weight zero would be left anywhere, so equal weights settle it afterwards."""
    if goals.weight.all():
        return []
    return [gain(targets, goals, np.ones_like(goals.weight), "equal weights")]


def absolute_deviation(
    targets: cp.Expression, reference: Floats
) -> tuple[cp.Expression, cp.Constraint]:
    """|t − reference| once it is minimised, and the constraint that makes it so."""
    above, below = (cp.Variable(reference.shape, nonneg=True) for _ in range(2))
    return above + below, targets - reference == above - below


def _with_minimax(level: Level, terms: cp.Expression, share: float) -> Level:
    """Romero's extended goal programming: (1 − share)·level + share·max(terms)."""
    if not share:
        return level
    worst = cp.Variable(nonneg=True)
    objective = (1 - share) * level.objective + share * worst
    return Level(level.name, objective, [*level.constraints, terms <= worst])
