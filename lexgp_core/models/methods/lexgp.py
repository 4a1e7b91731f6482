"""Lexicographic goal programming (13, 17–21, 24): system goals, unit goals, efficiency."""

import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.finishes import FINISH_MODELS
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import system_shortfall, unit_misses, unit_shortfall
from lexgp_core.models.technology import Allocation, Technology
from lexgp_core.scenario import FINISHES
from lexgp_core.solver import AnyLevel


def lexgp(goals: Goals) -> Allocation:
    technology = Technology.within_limits(goals)
    targets = technology.targets
    levels: list[AnyLevel] = [system_shortfall(targets, goals)]
    if FINISHES[goals.scenario.finish].holds_p2:
        levels.append(unit_shortfall(targets, goals))
    p3, at_equal_weights = FINISH_MODELS[goals.scenario.finish].levels(targets, goals)
    # A weight or a size of zero leaves a target open.
    levels += [p3] if goals.weight.all() and goals.unit_weight.all() else [p3, at_equal_weights]
    return technology.minimise(levels, slack_weights=_slack_weights(goals))


def shortfalls(goals: Goals) -> tuple[float, float]:
    """P1 and P2 of the plan, with no more work than they need."""
    if FINISHES[goals.scenario.finish].holds_p2:
        return least_shortfalls(goals)
    found = achievement(lexgp(goals).targets, goals)
    return found["P1"], found["P2"]


def least_shortfalls(goals: Goals) -> tuple[float, float]:
    """The least P1, and the least P2 beside it."""
    technology = Technology.within_limits(goals)
    targets = technology.targets
    levels = [system_shortfall(targets, goals), unit_shortfall(targets, goals)]
    found = achievement(technology.minimise(levels, break_ties=False).targets, goals)
    return found["P1"], found["P2"]


def _slack_weights(goals: Goals) -> list[Floats]:
    """None, where no target can lie inside the frontier."""
    if FINISHES[goals.scenario.finish].takes_every_saving and not goals.limits.exist():
        return []
    return [goals.weight / goals.total, *([] if goals.weight.all() else [1 / goals.total])]


def achievement(targets: Floats, goals: Goals) -> dict[str, float]:
    """P1, P2 and P3 of given targets, whichever method set them."""
    scenario = goals.scenario
    a, b = scenario.minimax_totals, goals.minimax_units
    excess = goals.sign * (targets.sum(axis=0) - goals.system) / goals.system
    system = goals.weight * np.where(excess > 1e-12, excess, 0)  # summing leaves round-off
    units = unit_misses(targets, goals)
    return {
        "P1": float((1 - a) * system.sum() + a * system.max()),
        "P2": float((1 - b) * goals.unit_weight @ units + b * units.max()),
        "P3": FINISH_MODELS[scenario.finish].score(targets, goals),
    }
