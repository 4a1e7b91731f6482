"""What asking more of a system goal would cost the units' own goals.

Each answer is solved again. A dual would price the total alone, and only at the margin, whereas
the slider also moves every unit's goal and divisor.
"""

import math

import numpy as np
import pandas as pd

from lexgp_core.advice.reach import best_change
from lexgp_core.models.goals import goal_percentages
from lexgp_core.models.methods.lexgp import shortfalls
from lexgp_core.planning.results import SAME_P1
from lexgp_core.planning.study import Study


def prices(study: Study) -> pd.DataFrame:
    """By variable: the goal one point tighter (`goal_pct`), whether P1 stays as it is
    (`attainable`), the `P2` there, and its rise (`price`). At a worse P1 there is no price.
    Both sides are before rounding, whose own ups and downs would drown a price."""
    plan = study.plan()
    now, rows = (plan.continuous or plan).achievement, {}
    for name, goal in goal_percentages(study.observations, study.scenario).items():
        tighter = goal - study.scenario.role_of(name).sign
        p1, p2 = _shortfalls_at(study, name, tighter) if tighter > -99.999 else (np.inf, np.nan)
        attainable = p1 <= now["P1"] + SAME_P1
        rows[name] = (tighter, attainable, p2, p2 - now["P2"] if attainable else np.nan)
    return pd.DataFrame(rows.values(), list(rows), ["goal_pct", "attainable", "P2", "price"])


def tightening(study: Study, name: str, points: int = 9) -> pd.DataFrame:
    """`P1`, `P2` and `attainable` as one goal (`goal_pct`) goes from no change to its edge."""
    goal = goal_percentages(study.observations, study.scenario)[name]
    best, sign = best_change(study, name), study.scenario.role_of(name).sign
    edge = best if math.isfinite(best) else goal - 10 * sign
    low, high = min(0, goal, edge), max(0, goal, edge)
    rows = [
        (change, *_shortfalls_at(study, name, change), sign * (change - best) >= 0)
        for change in np.unique([*np.linspace(max(low, -99), high, points), goal]).tolist()
    ]
    return pd.DataFrame(rows, columns=["goal_pct", "P1", "P2", "attainable"])


def _shortfalls_at(study: Study, name: str, change_pct: float) -> tuple[float, float]:
    """P1 and P2 of the plan with this one goal moved."""
    problem = study.problem.under(study.scenario.edit("variables", name, change_pct=change_pct))
    return study.solved(problem, shortfalls)
