"""A problem's whole targets, or why its limits leave none."""

from dataclasses import replace

import numpy as np

from lexgp_core.base.arrays import Mask
from lexgp_core.base.errors import LimitsClash, OptimisationError, one_message
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import amount, listing
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import Side
from lexgp_core.models.methods import METHOD_MODELS
from lexgp_core.models.methods.wang import within_band
from lexgp_core.models.technology import Allocation, Technology
from lexgp_core.models.whole import rounded_in_turn, rounded_once, runs_of
from lexgp_core.models.whole_goals import (
    WholeGoals,
    to_be_whole,
    whole_bounds,
    whole_group_bounds,
)
from lexgp_core.models.whole_obstacles import NoWholePlan
from lexgp_core.planning.problem import Problem
from lexgp_core.scenario import METHODS, MethodKey

_FROM_BELOW = N_("a minimum of its own"), N_("the floor per head"), N_("the limit on cuts")
_FROM_ABOVE = N_("a maximum of its own"), N_("the ceiling per head"), N_("the limit on rises")
_ON_GROUPS = N_("the limits on groups")
_NONE_EXISTS = N_(
    "Whole numbers in {variables} cannot hold together with {limits} at {names}. Loosen what "
    "limits them, or allow fractions."
)
_NONE_FOUND = N_(
    "No plan was found that has whole numbers in {variables} and keeps {limits} at {names}, though "
    "there may be one. Loosen what limits them, or allow fractions."
)


def whole_allocation(problem: Problem, method: MethodKey) -> Allocation:
    """In the table's order and measure, for a problem that has a continuous plan."""
    standard, keeps_limits = problem.standard, METHODS[method].keeps_limits
    if keeps_limits and (problems := _between_units(problem) + _between_groups(problem)):
        raise LimitsClash(one_message(problems))

    def solved(goals: Goals) -> Allocation:
        whole = WholeGoals.of(goals, standard.scale, keeps_limits=keeps_limits)
        if keeps_limits:
            technology = within_band if method == "wang" else Technology.within_limits
            return rounded_in_turn(whole, METHOD_MODELS[method], technology, standard.twins)
        return rounded_once(whole, METHOD_MODELS[method])

    try:
        found = problem.solve(solved)
    except NoWholePlan as failure:
        error = LimitsClash if failure.is_proven else OptimisationError
        raise error(_no_plan(failure, problem, method)) from None
    counts = np.round(found.targets * standard.scale)[:, problem.goals.is_whole]
    found = standard.with_twins(runs_of(standard.twins, counts)).restore(found)
    rounded = to_be_whole(problem.goals, keeps_holds=keeps_limits)
    return replace(found, targets=np.where(rounded, np.round(found.targets), found.targets))


def _between_units(problem: Problem) -> list[str]:
    goals, units = problem.goals, problem.observations.values.index
    limits, messages = goals.limits, []
    lower, upper = whole_bounds(limits, to_be_whole(goals))
    for r, q in np.argwhere(lower > upper).tolist():
        name = goals.scenario.adjustable[q]
        message = _(
            '"{variable}" is in whole numbers, but {name} has none between {lower} ({floor}) and '
            "{upper} ({cap}). Give it a minimum of {below} or a maximum of {above}, or allow "
            "fractions.",
            variable=name,
            name=units[r],
            lower=amount(limits.lower[r, q], places=4),
            floor=_(_FROM_BELOW[_tightest(limits.below, r, q, limits.lower[r, q])]),
            upper=amount(limits.upper[r, q], places=4),
            cap=_(_FROM_ABOVE[_tightest(limits.above, r, q, limits.upper[r, q])]),
            below=f"{upper[r, q]:.0f}",
            above=f"{lower[r, q]:.0f}",
        )
        messages.append(message)
    return messages


def _tightest(side: Side, r: int, q: int, bound: float) -> int:
    return [side.own[r, q], side.per_head[r, q], side.move[r, q]].index(bound)


def _between_groups(problem: Problem) -> list[str]:
    goals, groups = problem.goals, problem.observations.groups
    limits = goals.limits
    lower, upper = whole_group_bounds(limits, to_be_whole(goals))
    return [
        _(
            '"{variable}" is in whole numbers, but the limits on groups keep the total of {group} '
            "between {lower} and {upper}, which no whole targets add up to. Widen those limits, or "
            "allow fractions.",
            variable=goals.scenario.adjustable[q],
            group="" if groups is None else groups[limits.group == k].iloc[0],
            lower=amount(limits.group_lower[k, q], places=4),
            upper=amount(limits.group_upper[k, q], places=4),
        )
        for k, q in np.argwhere(lower > upper).tolist()
    ]


def _no_plan(failure: NoWholePlan, problem: Problem, method: MethodKey) -> str:
    cells: Mask = problem.standard.in_table_order(failure.cells)
    rows, columns = np.nonzero(cells)
    goals, units = problem.goals, problem.observations.values.index
    limits, names = goals.limits, goals.scenario.adjustable
    bounds = [
        (label, bound[cells])
        for side, labels in ((limits.below, _FROM_BELOW), (limits.above, _FROM_ABOVE))
        for label, bound in zip(labels, (side.own, side.per_head, side.move), strict=True)
    ]
    bounds += [
        (_ON_GROUPS, on[limits.group[rows]]) for on in (limits.group_lower, limits.group_upper)
    ]
    in_force = [_(label) for label, bound in bounds if ((bound > 0) & (bound < np.inf)).any()]
    if failure.by_groups:
        in_force = [_(_ON_GROUPS)]
    if method == "wang":
        in_force.append(_("this method's own band"))
    in_force = in_force or [_("the limits")]
    return _(
        _NONE_EXISTS if failure.is_proven else _NONE_FOUND,
        variables=listing([f'"{names[q]}"' for q in np.unique(columns)]),
        limits=listing([*dict.fromkeys(in_force)]),
        names=listing([*units[np.unique(rows)]]),
    )
