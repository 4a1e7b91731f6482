"""How wrong the peers' figures could be, with the goals still met."""

from bisect import bisect_left
from contextlib import suppress

import pandas as pd

from lexgp_core.advice.reach import reach
from lexgp_core.advice.totals import others_met
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import system_shortfall
from lexgp_core.models.technology import Technology
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario
from lexgp_core.solver import Infeasible, solve

STEPS_IN_A_POINT = 100


def safety_margin(study: Study) -> float | None:
    """In per cent: the largest margin, on every variable at once, under which P1 is still 0.
    None where goals are missed with no margin."""
    return study.answer(_safety_margin)


def _safety_margin(problem: Problem) -> float | None:
    """The technology only shrinks as the margin grows, so bisection finds it."""

    def is_too_wide(steps: int) -> bool:
        scenario = with_margin(problem.goals.scenario, steps / STEPS_IN_A_POINT)
        return not problem.under(scenario).solve(_goals_can_be_met)

    if is_too_wide(0):
        return None
    margins = range(1, 100 * STEPS_IN_A_POINT + 1)
    return bisect_left(margins, True, key=is_too_wide) / STEPS_IN_A_POINT


def with_margin(scenario: Scenario, margin: float) -> Scenario:
    """With that margin on every variable, in place of any others, and at full caution."""
    settings = scenario.edit(caution=1.0).to_dict()
    for variable in settings["variables"].values():
        variable |= {"margin_pct": margin, "low": None, "high": None}
    return Scenario.from_dict(settings)


def _goals_can_be_met(goals: Goals) -> bool:
    with suppress(Infeasible):  # a unit's own minimum can be out of cautious reach
        technology = Technology.within_limits(goals)
        found = solve(technology.program([system_shortfall(technology.targets, goals)]))[-1]
        unweighted = [q for q, weight in enumerate(goals.weight) if not weight]
        return others_met(found[technology.targets], goals, unweighted)
    return False


def is_missed_for_caution(study: Study) -> bool:
    """Whether the goals are out of reach at the scenario's caution, and within it at none."""
    if not study.problem.goals.ends or study.solved(study.problem, _goals_can_be_met):
        return False
    return study.solved(_as_reported(study).problem, _goals_can_be_met)


def reach_without_caution(study: Study) -> pd.DataFrame:
    """`reach` with every figure taken as reported."""
    return reach(_as_reported(study))


def _as_reported(study: Study) -> Study:
    return study.under(study.scenario.edit(caution=0.0))
