"""Where a plan does far more than was asked, and the control that would prevent it."""

import math
from typing import NamedTuple

import numpy as np

from lexgp_core.base.language import _
from lexgp_core.base.text import listing, percent, typed_percent
from lexgp_core.planning.results import Plan
from lexgp_core.scenario import FINISHES, Scenario

WELL_PAST = 3
"""Percentage points by which a total passes its goal."""
VERY_FAR, VERY_FAR_FOR_A_RESULT = 15, 75
"""Percentage points by which one unit moves further than the total is asked to."""


class Surprise(NamedTuple):
    sentence: str
    remedy: str
    scenario: Scenario
    """The same scenario with the remedy."""


def surprises(plan: Plan) -> list[Surprise]:
    return [found for found in (_past_goals(plan), _far_move(plan)) if found]


def _past_goals(plan: Plan) -> Surprise | None:
    totals = plan.totals
    past = totals[totals["met"] & ((totals["plan_pct"] - totals["goal_pct"]).abs() > WELL_PAST)]
    if past.empty or not FINISHES[plan.scenario.finish].takes_every_saving:
        return None
    cases = [
        _(
            "{variable} ({plan} for a goal of {goal})",
            variable=name,
            plan=percent(round(total["plan_pct"], 6)),
            goal=percent(total["goal_pct"]),
        )
        for name, total in past.iterrows()
    ]
    return Surprise(
        _("Taking every saving goes well past the goal in {cases}.", cases=listing(cases, most=3)),
        _("Stay closest to the goals"),
        plan.scenario.edit(finish="closest"),
    )


def _far_move(plan: Plan) -> Surprise | None:
    """The deepest cut in an input comes first, since that is what a ministry has to defend."""
    limits, found = plan.problem.goals.limits, []
    for q, name in enumerate(plan.scenario.adjustable):
        variable, is_input = plan.scenario.variables[name], plan.scenario.role_of(name).is_input
        for way, key, own in (
            (-1, "max_cut_pct", limits.minimum),
            (1, "max_rise_pct", limits.maximum),
        ):
            unagreed = np.isnan(own[:, q]) & np.isnan(plan.problem.goals.own_change[:, q])
            move = (way * plan.change_pct[name][unagreed]).dropna()
            asked = max(0, way * plan.totals["goal_pct"][name])
            far = VERY_FAR if is_input or way < 0 else VERY_FAR_FOR_A_RESULT
            if len(move) and getattr(variable, key) is None and move.max() > asked + far:
                cap = min(100.0 if way < 0 else math.inf, 5.0 * math.ceil((asked + far / 3) / 5))
                first = is_input and way < 0
                found.append((first, move.max(), str(move.idxmax()), name, way, key, cap))
    if not found:
        return None
    _first, furthest, unit, name, way, key, cap = max(found)
    limit = typed_percent(cap)
    return Surprise(
        _(
            "The plan asks a very large change of {name}: {change} in {variable}.",
            name=unit,
            change=percent(way * furthest),
            variable=name,
        ),
        _("Limit cuts to {limit}", limit=limit)
        if way < 0
        else _("Limit rises to {limit}", limit=limit),
        plan.scenario.edit("variables", name, **{key: cap}),
    )
