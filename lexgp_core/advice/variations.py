"""Scenarios that differ from one another in their goals and weights alone."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import numpy as np
from scipy.stats import qmc

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario


class Dial(NamedTuple):
    """One slider."""

    variable: str
    key: Literal["change_pct", "weight"]


Ranges = Mapping[Dial, tuple[float, float]]


def dials(study: Study) -> dict[Dial, float]:
    """Where they stand: the goals, and then the weights."""
    goals, variables = (
        goal_percentages(study.observations, study.scenario),
        study.scenario.variables,
    )
    weights = {Dial(name, "weight"): variables[name].weight for name in goals}
    return {Dial(name, "change_pct"): goal for name, goal in goals.items()} | weights


def around(study: Study, points: float, fraction: float) -> dict[Dial, tuple[float, float]]:
    """Each goal give or take some percentage points, and each weight a fraction of itself."""
    return {
        dial: (max(min(-99.0, now), now - points), now + points)
        if dial.key == "change_pct"
        else (now * (1 - fraction), now * (1 + fraction))
        for dial, now in dials(study).items()
    }


def turned(scenario: Scenario, which: Iterable[Dial], values: Iterable[float]) -> Scenario:
    for dial, value in zip(which, values, strict=True):
        scenario = scenario.edit("variables", dial.variable, **{dial.key: float(value)})
    return scenario


def sample(ranges: Ranges, count: int, seed: int) -> Floats:
    """A Latin hypercube: rows × dials."""
    low, high = np.array(list(ranges.values())).T
    return np.asarray(low + (high - low) * qmc.LatinHypercube(len(ranges), rng=seed).random(count))
