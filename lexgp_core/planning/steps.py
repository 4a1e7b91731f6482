"""The way from today's figure to the target, in steps that add up, and the cause of each."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.models.whole_goals import down, to_be_whole, up, whole_group_bounds
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import GOAL_TOLERANCE
from lexgp_core.scenario import FINISHES

Limit = Literal["hold", "min", "max", "floor", "ceiling", "cut", "rise", "group"]
Cause = Limit | Literal["zero", "frontier", "saving", "others", "floors", "own goals", "whole"]


@dataclass(frozen=True, eq=False)
class Steps:
    """Units × adjustable variables, with today + share + slack + rest = target."""

    share: pd.DataFrame
    """Its share of the system's change, or the goal that it has of its own."""
    slack: pd.DataFrame
    """More or less for its slack."""
    rest: pd.DataFrame
    cause: pd.DataFrame
    """The Cause of the rest, or "" where there is no rest."""


def steps(plan: Plan) -> Steps:
    """For a lexGP plan, whose optimality is what makes each cause true: a target that could move
    towards its goal, with nothing in its way and at no cost to P1, would have."""
    goals, targets = plan.problem.goals, plan.adjusted
    rest = targets - goals.observed - goals.unit_change
    below, above = _limits_on_each_side(plan)
    in_the_way = np.where(rest > 0, below, above)
    falls_short = goals.sign * (targets - goals.unit) > GOAL_TOLERANCE * goals.divisor
    floored = (goals.observed + goals.unit_change < 0) & (targets <= GOAL_TOLERANCE * goals.divisor)
    room = goals.sign * (goals.system - targets.sum(axis=0))
    has_room = room > GOAL_TOLERANCE * goals.system + _rounded(plan).any(axis=0) * (1 - 1e-6)
    causes: list[tuple[Mask | np.bool_ | bool, object]] = [
        (abs(rest) <= GOAL_TOLERANCE * goals.divisor, ""),
        (in_the_way != "", in_the_way),
        (floored, "zero"),
        (goals.sign * rest > 0, "frontier"),
        (
            ~has_room & goals.is_input & (falls_short & (in_the_way == "floor")).any(axis=0),
            "floors",
        ),
        (~has_room & (falls_short | floored).any(axis=0), "others"),
        (FINISHES[plan.scenario.finish].takes_every_saving, "saving"),
    ]
    conditions = [np.broadcast_to(applies, rest.shape) for applies, _cause in causes]
    cause = np.select(conditions, [np.asarray(cause) for _applies, cause in causes], "own goals")
    if plan.continuous:
        cause = np.where(_from_rounding(plan, rest, cause, steps(plan.continuous)), "whole", cause)
    figures = goals.share, goals.unit_change - goals.share, rest, cause.astype(object)
    return Steps(*(pd.DataFrame(f, plan.targets.index, plan.scenario.adjustable) for f in figures))


def _from_rounding(plan: Plan, rest: Floats, cause: NDArray[np.str_], unrounded: Steps) -> Mask:
    """A whole target is no optimum, so it keeps a cause only where the continuous plan has the same
    one for most of the rest, or where it stands at a limit that the rest would otherwise cross."""
    before = unrounded.rest.to_numpy()
    is_borne_out = (cause == unrounded.cause.to_numpy()) & (abs(rest - before) < abs(before))
    is_plain = np.isin(cause, ["", "zero"]) | np.isin(cause, get_args(Limit)) & (abs(rest) >= 1)
    is_in_doubt = _rounded(plan) | (cause == "own goals")
    return np.asarray(is_in_doubt & ~is_plain & ~is_borne_out)


def _rounded(plan: Plan) -> Mask:
    return to_be_whole(plan.problem.goals) & (plan.continuous is not None)


def limits_reached(plan: Plan) -> pd.DataFrame:
    """Units × adjustable variables: the Limit that a target stops at, or ""."""
    below, above = _limits_on_each_side(plan)
    keys = np.where((below == "") | (below == "group") & (above != ""), above, below)
    return pd.DataFrame(keys, plan.targets.index, plan.scenario.adjustable, dtype=object)


def _limits_on_each_side(plan: Plan) -> tuple[NDArray[np.str_], NDArray[np.str_]]:
    """The limit that keeps each target from falling, and the one that keeps it from rising."""
    goals, targets = plan.problem.goals, plan.adjusted
    limits, noise = goals.limits, 1e-9 * goals.total / len(targets)
    rounded = _rounded(plan)
    group_lower, group_upper = whole_group_bounds(limits, rounded)
    on_groups = replace(limits, group_lower=group_lower, group_upper=group_upper)
    at_floor, at_cap = (at[limits.group] for at in on_groups.on_groups_reached(targets))

    def stops(bound: Floats, is_floor: bool) -> Mask:
        bound = np.where(rounded, up(bound) if is_floor else down(bound), bound)
        return (abs(targets - bound) <= noise) & ((bound > 0) | (not is_floor))

    def side(is_floor: bool, names: tuple[Limit, Limit, Limit]) -> NDArray[np.str_]:
        bounds = limits.below if is_floor else limits.above
        reached = [stops(bound, is_floor) for bound in (bounds.own, bounds.per_head, bounds.move)]
        reached = [~np.isnan(limits.held), *reached, at_floor if is_floor else at_cap]
        return np.select(
            [at & (not plan.ignores_limits) for at in reached], ["hold", *names, "group"], ""
        )

    return side(True, ("min", "floor", "cut")), side(False, ("max", "ceiling", "rise"))
