"""What a caller passed, checked and in the core's own terms."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from lexgp_core.advice.variations import Slider
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, suggestion
from lexgp_core.planning.allocation import as_table
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table

Values = Mapping[str, Sequence[float]]


def study_of(table: Table | pd.DataFrame, scenario: Scenario) -> Study:
    return Study(as_table(table, scenario), scenario)


def one_of(parameter: str, given: str, choices: Iterable[str]) -> str:
    if (found := find(str(given), choices := list(choices))) is None:
        unknown = _('{parameter} cannot be "{given}".', parameter=parameter, given=given)
        raise DataError(f"{unknown} {suggestion(str(given), choices)}")
    return found


def variable_of(scenario: Scenario, given: str | None) -> str:
    names = scenario.adjustable
    return names[0] if given is None else one_of("variable", given, names)


def at_least(least: float, **numbers: float | None) -> None:
    for parameter, given in numbers.items():
        if given is not None and not least <= given < np.inf:
            message = _("{parameter} must be at least {least}.", parameter=parameter, least=least)
            raise DataError(message)


def varied(study: Study, goals: Values | None, weights: Values | None) -> dict[Slider, list[float]]:
    names, found = study.scenario.adjustable, {}
    for name, values in (goals or {}).items():
        found[Slider(one_of("goals", name, names), "change_pct")] = _numbers(name, values)
    for name, values in (weights or {}).items():
        found[Slider(one_of("weights", name, names), "weight")] = _numbers(name, values)
    return found


def ends(values: Mapping[Slider, list[float]]) -> dict[Slider, tuple[float, float]]:
    return {slider: (min(each), max(each)) for slider, each in values.items()}


def _numbers(name: str, values: Sequence[float]) -> list[float]:
    with suppress(TypeError, ValueError):
        numbers = np.asarray(values, float)
        if numbers.ndim == 1 and numbers.size and np.isfinite(numbers).all():
            return [float(number) for number in numbers]
    raise DataError(_('Give "{name}" a list of numbers, such as [0, 5].', name=name))


def unwatched(_done: int, _total: int) -> None:
    """In place of a page's progress bar."""
