"""The scenario's [units] sections, matched to the table's rows."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.language import _
from lexgp_core.base.text import find, finder, suggestion
from lexgp_core.scenario import Scenario, Unit, UnitVariable
from lexgp_core.tables.observations import Observations

MOST_SOUGHT = 20
"""Unknown names, for each of which the nearest is sought among all the units."""


@dataclass(frozen=True, eq=False)
class Negotiated:
    """Matrices are units × adjustable variables and links, and NaN where nothing was negotiated."""

    held: Mask
    may_be_peer: Mask
    importance: Floats
    change: Floats
    minimum: Floats
    maximum: Floats


def negotiated_terms(observations: Observations, scenario: Scenario) -> Negotiated:
    variables = scenario.adjustable + scenario.links
    rows = {unit: r for r, unit in enumerate(observations.values.index.tolist())}
    held, importance = np.zeros(len(rows), dtype=bool), np.ones(len(rows))
    may_be_peer = np.ones(len(rows), dtype=bool)
    change, minimum, maximum = np.full((3, len(rows), len(variables)), np.nan)
    problems, seen = list[str](), set()
    spelling, left_out = finder(rows), finder(scenario.data.leave_out)
    for name, terms in scenario.units.items():
        if len(problems) >= MOST_SOUGHT:
            break
        if (unit := spelling(name)) is None and left_out(name) is not None:
            continue
        if unit is None:
            problems.append(
                _(
                    'The scenario has settings for "{name}", which is not in the table. {hint}',
                    name=name,
                    hint=suggestion(name, rows),
                )
            )
            continue
        if unit in seen:
            problems.append(_('The scenario has two sections for "{name}". Merge them.', name=unit))
        seen.add(unit)
        r = rows[unit]
        held[r], may_be_peer[r], importance[r] = terms.hold, terms.peer, terms.importance
        for key, own in islice(terms.variables.items(), len(variables) + MOST_SOUGHT):
            if (variable := find(key, variables)) is None:
                problems.append(
                    _(
                        'The scenario sets "{variable}" for {name}, but that is not an adjustable '
                        "variable. {hint}",
                        variable=key,
                        name=unit,
                        hint=suggestion(key, variables),
                    )
                )
                continue
            q = variables.index(variable)
            wanted = own.change_from(observations.values[variable][unit])
            if wanted is not None and variable in scenario.links:
                message = _(
                    '{name} has a goal for "{variable}", but a link has none. Remove that goal, '
                    "or set a minimum or a maximum.",
                    name=unit,
                    variable=variable,
                )
                problems.append(message)
            change[r, q], minimum[r, q], maximum[r, q] = np.array([wanted, own.min, own.max], float)
    if problems:
        raise DataError(one_message(problems))
    return Negotiated(held, may_be_peer, importance, change, minimum, maximum)


def terms_of(scenario: Scenario, unit: str) -> Unit:
    return scenario.units.get(find(unit, scenario.units) or "", Unit())


def terms_for(scenario: Scenario, unit: str, variable: str) -> UnitVariable:
    variables = terms_of(scenario, unit).variables
    return variables.get(find(variable, variables) or "", UnitVariable())
