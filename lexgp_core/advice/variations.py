"""Scenarios that differ from one another in their goals and weights alone."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Scenario


class Slider(NamedTuple):
    """A variable's goal or its weight."""

    variable: str
    key: Literal["change_pct", "weight"]


Ranges = Mapping[Slider, tuple[float, float]]


def sliders(study: Study) -> dict[Slider, float]:
    """Where they stand: the goals, and then the weights."""
    goals, variables = (
        goal_percentages(study.observations, study.scenario),
        study.scenario.variables,
    )
    weights = {Slider(name, "weight"): variables[name].weight for name in goals}
    return {Slider(name, "change_pct"): goal for name, goal in goals.items()} | weights


def around(study: Study, points: float, fraction: float) -> dict[Slider, tuple[float, float]]:
    """Each goal give or take some percentage points, and each weight a fraction of itself."""
    return {
        slider: (max(min(-99.0, now), now - points), now + points)
        if slider.key == "change_pct"
        else (now * (1 - fraction), now * (1 + fraction))
        for slider, now in sliders(study).items()
    }


def with_sliders_at(
    scenario: Scenario, which: Iterable[Slider], values: Iterable[float]
) -> Scenario:
    for slider, value in zip(which, values, strict=True):
        scenario = scenario.edit("variables", slider.variable, **{slider.key: float(value)})
    return scenario


def sample(ranges: Ranges, count: int, seed: int) -> Floats:
    """A Latin hypercube: rows × sliders."""
    from scipy.stats import qmc  # half a second, which the first page and each worker would wait

    low, high = np.array(list(ranges.values())).T
    return np.asarray(low + (high - low) * qmc.LatinHypercube(len(ranges), rng=seed).random(count))
