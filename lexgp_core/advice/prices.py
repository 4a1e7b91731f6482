"""What asking more of each system goal would cost the units' own goals."""

import numpy as np
import pandas as pd

from lexgp_core.models.goals import SIGN, goal_percentages
from lexgp_core.models.methods.lexgp import least_shortfalls
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.results import SAME_P1


def prices(problem: Problem, now: tuple[float, float]) -> pd.DataFrame:
    """By variable: the goal one point tighter (`goal_pct`), whether P1 stays as it is `now`
    (`attainable`), the `P2` there, and its rise (`price`). At a worse P1 there is no price.

    Each is solved again. A dual would price the total alone, and only at the margin, whereas the
    slider also moves every unit's goal and divisor.
    """
    scenario, rows = problem.goals.scenario, {}
    for name, goal in goal_percentages(problem.observations, scenario).items():
        tighter = goal - SIGN[scenario.variables[name].role]
        p1, p2 = np.inf, np.nan
        if tighter > -99.999:
            changed = problem.under(scenario.edit("variables", name, change_pct=tighter))
            p1, p2 = changed.solve(least_shortfalls)
        attainable = p1 <= now[0] + SAME_P1
        rows[name] = (tighter, attainable, p2, p2 - now[1] if attainable else np.nan)
    return pd.DataFrame(rows.values(), list(rows), ["goal_pct", "attainable", "P2", "price"])
