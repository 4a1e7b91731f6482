"""Lexicographic goal programming (13, 17–21, 24): system goals, unit goals, efficiency."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.gain import gain
from lexgp_core.models.goals import Goals, ratio
from lexgp_core.models.technology import Allocation, Technology, weighted_sum
from lexgp_core.solver import Level


def lexgp(goals: Goals) -> Allocation:
    technology = Technology.within_limits(goals)
    targets = technology.targets
    levels = [system_shortfall(targets, goals), unit_shortfall(targets, goals)]
    levels += finish(targets, goals)
    return technology.minimise(levels, slack_weights=_slack_weights(goals))


def least_shortfalls(goals: Goals) -> tuple[float, float]:
    """P1 and P2 of the plan, without the work of settling its targets."""
    technology = Technology.within_limits(goals)
    targets = technology.targets
    levels = [system_shortfall(targets, goals), unit_shortfall(targets, goals)]
    found = achievement(technology.minimise(levels, break_ties=False).targets, goals)
    return found["P1"], found["P2"]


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
    level = Level("P2", weighted_sum(goals.unit_weight[:, None] * cost, miss), [excess <= miss])
    by_unit = cp.sum(cp.multiply(cost, miss), axis=1)
    return _with_minimax(level, by_unit, goals.scenario.minimax_units)


def finish(targets: cp.Expression, goals: Goals) -> list[Level]:
    """P3: take every saving that remains, or stay closest to the goals.

    Where a zero weight leaves a target open, the same finish at equal weights settles it.
    """
    if goals.scenario.finish == "closest":
        distance, defined = absolute_deviation(targets, goals.unit)
        weighted = Level("P3", weighted_sum(_finish_cost(goals), distance), [defined])
        equal = Level("equal weights", weighted_sum(1 / goals.total, distance))
    else:
        weighted = Level("P3", weighted_sum(_finish_cost(goals) * goals.sign, targets))
        equal = gain(targets, goals, np.ones_like(goals.weight), "equal weights")
    return [weighted] if goals.weight.all() and goals.unit_weight.all() else [weighted, equal]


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


def _slack_weights(goals: Goals) -> list[Floats]:
    """Only a limit or the closest finish can leave a target inside the frontier."""
    if goals.scenario.finish == "efficient" and not goals.limits.exist():
        return []
    return [goals.weight / goals.total, *([] if goals.weight.all() else [1 / goals.total])]


def _finish_cost(goals: Goals) -> Floats:
    """ω·w/N. The paper prints the efficient finish with 1 in place of the inputs' weights."""
    as_printed = goals.scenario.p3_as_printed and goals.scenario.finish == "efficient"
    weight = np.where(as_printed & (goals.sign > 0), 1.0, goals.weight)
    return ratio(np.outer(goals.unit_weight, weight), goals.divisor)


def unit_misses(targets: Floats, goals: Goals) -> Floats:
    """u: the weighted relative amount by which each unit misses its own goals."""
    miss = np.maximum(0, goals.sign * (targets - goals.unit))
    return ratio(miss, goals.divisor) @ goals.weight


def achievement(targets: Floats, goals: Goals) -> dict[str, float]:
    """P1, P2 and P3 of given targets, whichever method set them."""
    scenario = goals.scenario
    a, b = scenario.minimax_totals, scenario.minimax_units
    excess = goals.sign * (targets.sum(axis=0) - goals.system) / goals.system
    system = goals.weight * np.where(excess > 1e-12, excess, 0)  # summing leaves round-off
    units = unit_misses(targets, goals)
    left = abs(targets - goals.unit) if scenario.finish == "closest" else goals.sign * targets
    return {
        "P1": float((1 - a) * system.sum() + a * system.max()),
        "P2": float((1 - b) * goals.unit_weight @ units + b * units.max()),
        "P3": float((_finish_cost(goals) * left).sum()),
    }
