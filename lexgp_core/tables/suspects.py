"""Units whose figures look too good to be true. As peers they set impossible targets for others.

A flag is a question to the planner, and never changes a plan by itself.
"""

from typing import NamedTuple

import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.base.language import _
from lexgp_core.base.memo import kept_with_subject
from lexgp_core.base.text import amount, listing
from lexgp_core.scenario import Scenario
from lexgp_core.tables.observations import Observations, roles_in

RANGES_BEYOND, LEAST_FACTOR = 3, 3
ALMOST_NEVER = 0.05


class Suspect(NamedTuple):
    variable: str
    times_usual: float
    """Its figure over the usual one for a unit of its size."""

    def describe(self) -> str:
        if not self.times_usual:
            return _("{variable} is zero, as it almost never is", variable=self.variable)
        if self.times_usual > 1:
            times = amount(self.times_usual, places=0)
            return _(
                "{variable} is {times} times the usual for its size",
                variable=self.variable,
                times=times,
            )
        times = amount(1 / self.times_usual, places=0)
        return _(
            "{variable} is 1/{times} of the usual for its size", variable=self.variable, times=times
        )


@kept_with_subject(roles_in)
def suspects(observations: Observations, scenario: Scenario) -> dict[str, Suspect]:
    """By unit, its most doubtful figure. The most doubtful unit comes first."""
    figures, names = observations.values.to_numpy(), list(scenario.variables)
    sign = np.array([scenario.role_of(name).sign for name in names])
    flattery = _out_of_proportion(figures, sign)
    flattery[(figures == 0) & (sign > 0) & ((figures == 0).mean(axis=0) <= ALMOST_NEVER)] = np.inf
    log_times = sign * -flattery
    if scenario.has_links:  # too much of one flatters the process that makes it
        is_link = np.array([not scenario.role_of(name).has_goal for name in names])
        as_made = _out_of_proportion(figures, -sign) * is_link
        flattery, log_times = flattery + as_made, log_times + as_made
    rows, worst = np.flatnonzero(flattery.any(axis=1)), flattery.argmax(axis=1)
    units = observations.values.index[rows]
    found = sorted(zip(-flattery[rows, worst[rows]], units, rows, worst[rows], strict=True))
    return {unit: Suspect(names[q], float(np.exp(log_times[r, q]))) for _rank, unit, r, q in found}


def _out_of_proportion(figures: Floats, sign: Floats) -> Floats:
    """The log of the factor by which a figure flatters its unit, where that is far beyond what the
    other units show, and zero elsewhere."""
    logs = np.log(np.where(figures > 0, figures, np.nan))
    logs -= _quantile(logs, 0.5)
    sizes = [_quantile(np.delete(logs, q, axis=1).T, 0.5) for q in range(len(sign))]
    flattery = sign * (np.column_stack(sizes) - logs)
    low, usual, high = (_quantile(flattery, part) for part in (0.25, 0.5, 0.75))
    beyond = flattery > high + RANGES_BEYOND * (high - low)
    return np.where(beyond & (flattery - usual >= np.log(LEAST_FACTOR)), flattery - usual, 0.0)


def _quantile(values: Floats, part: float) -> Floats:
    """By column, of those that are not NaN. NumPy's own is slow, and warns where there are none."""
    place = part * np.maximum(np.isfinite(values).sum(axis=0) - 1, 0)
    ordered, columns = np.sort(values, axis=0), np.arange(values.shape[1])
    below, above = (ordered[end(place).astype(int), columns] for end in (np.floor, np.ceil))
    return np.asarray(below + (above - below) * (place % 1))


def named(found: dict[str, Suspect], most: int = 3) -> str:
    return listing([f"{unit} ({suspect.describe()})" for unit, suspect in found.items()], most)
