"""Why the limits cannot all hold, and the nearest ones that can."""

import math

import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.base.errors import one_message
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import amount, decimals, typed_percent
from lexgp_core.models.goals import Goals
from lexgp_core.tables.observations import Observations


def conflicts(nearest: Floats, goals: Goals, observations: Observations) -> str:
    """`nearest` are the targets that break the units' own bounds the least."""
    limits, noise = goals.limits, 1e-10 * goals.total / len(nearest)
    too_high = np.argwhere(limits.minimum > nearest + noise).tolist()
    too_low = np.argwhere(limits.maximum < nearest - noise).tolist()
    problems = [_conflict(r, q, True, nearest, goals, observations) for r, q in too_high]
    problems += [_conflict(r, q, False, nearest, goals, observations) for r, q in too_low]
    if not problems:
        return _(
            "This method's own rules cannot hold together with the minima and maxima that are "
            "set for single {unit.many}. Loosen those, or use LexGP.",
            unit=observations.noun,
        )
    return one_message(problems)


def _conflict(
    r: int, q: int, is_minimum: bool, nearest: Floats, goals: Goals, observations: Observations
) -> str:
    name = goals.scenario.adjustable[q]
    measure, places = goals.scenario.variables[name].measure, decimals(nearest[r, q]) + 2
    inwards = math.floor if is_minimum else math.ceil  # so that the value works as it is printed
    message = N_(
        '{name} cannot have a maximum of {typed} for "{variable}": {cause}. The nearest maximum '
        "that works is {nearest}."
    )
    if is_minimum:
        message = N_(
            '{name} cannot have a minimum of {typed} for "{variable}": {cause}. The nearest '
            "minimum that works is {nearest}."
        )
    typed = (goals.limits.minimum if is_minimum else goals.limits.maximum)[r, q]
    return _(
        message,
        name=observations.values.index[r],
        variable=name,
        typed=amount(typed, measure, places=places),
        cause=_cause(r, q, is_minimum, nearest, goals, observations),
        nearest=amount(
            inwards(round(nearest[r, q] * 10**places, 6)) / 10**places, measure, places=places
        ),
    )


def _cause(
    r: int, q: int, is_minimum: bool, nearest: Floats, goals: Goals, observations: Observations
) -> str:
    limits, variable = goals.limits, goals.scenario.variables[goals.scenario.adjustable[q]]
    if limits.held[r]:
        return _("it is held as it is today")
    if limits.minimum[r, q] > limits.maximum[r, q]:
        return _("its minimum is above its maximum")
    at_floor, at_cap = (at[limits.group[r]] for at in limits.on_groups_reached(nearest))
    group = "" if observations.groups is None else observations.groups.iloc[r]
    if is_minimum:
        causes = [
            (nearest[r, q] >= limits.upper[r, q], N_("the largest rise allowed is {limit}")),
            (at_cap[q], N_("the total of {group} may rise by {limit} at most")),
        ]
        moves = variable.max_rise_pct, variable.group_max_rise_pct
    else:
        causes = [
            (nearest[r, q] <= limits.lower[r, q], N_("the largest cut allowed is {limit}")),
            (at_floor[q], N_("the total of {group} may fall by {limit} at most")),
        ]
        moves = variable.max_cut_pct, variable.group_max_cut_pct
    for (applies, cause), move in zip(causes, moves, strict=True):
        if applies and move is not None:
            return _(cause, limit=typed_percent(move), group=group)
    if at_floor.any() or at_cap.any():
        cause = N_("no mix of today's {unit.many} achieves that within the limits on {group}")
    else:
        cause = N_("no mix of today's {unit.many} achieves that within its other limits")
    return _(cause, unit=observations.noun, group=group)
