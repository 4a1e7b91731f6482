"""Who a floor per head lifts, or a ceiling holds down, and what that means for the others."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lexgp_core.base.arrays import Mask
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import GOAL_TOLERANCE
from lexgp_core.planning.steps import limits_reached
from lexgp_core.planning.study import Study


@dataclass(frozen=True)
class PerHeadEffect:
    """Against the plan without this one limit."""

    variable: str
    limit: Literal["floor", "ceiling"]
    moved: list[str]
    """The units that it lifts, or holds down, with the one moved furthest first."""
    amount: float
    """By how much, in all."""
    others: float
    """The change in all the other units' targets together."""
    others_pct: float
    """The same, in per cent of what they have today."""


def per_head_effects(study: Study) -> list[PerHeadEffect]:
    return [
        _effect(study, name, limit, key)
        for name, variable in study.scenario.variables.items()
        for limit, key in _KEYS.items()
        if getattr(variable, key) is not None
    ]


_KEYS: dict[Literal["floor", "ceiling"], str] = {"floor": "min_per", "ceiling": "max_per"}


def _is_at(plan: Plan, name: str, limit: Literal["floor", "ceiling"]) -> Mask:
    if (links := plan.problem.goals.links) and name in plan.scenario.links:
        side = links.limits.below if limit == "floor" else links.limits.above
        bound = side.per_head[:, plan.scenario.links.index(name)]
        return np.isclose(plan.targets[name], bound, rtol=GOAL_TOLERANCE, atol=0)
    return np.asarray(limits_reached(plan)[name] == limit)


def _effect(study: Study, name: str, limit: Literal["floor", "ceiling"], key: str) -> PerHeadEffect:
    plan, without = study.plan(), study.under(study.scenario.edit("variables", name, **{key: None}))
    today, shift = plan.observed[name], plan.targets[name] - without.plan().targets[name]
    pushed = shift if limit == "floor" else -shift
    moved = _is_at(plan, name, limit) & (pushed > GOAL_TOLERANCE * today.mean())
    others, theirs = float(shift[~moved].sum()), float(today[~moved].sum())
    others *= abs(others) > GOAL_TOLERANCE * float(today.sum())
    furthest = (pushed / today)[moved].sort_index().sort_values(ascending=False, kind="stable")
    others_pct = 100 * others / theirs if theirs else 0.0
    return PerHeadEffect(
        name, limit, [*furthest.index], float(pushed[moved].sum()), others, others_pct
    )
