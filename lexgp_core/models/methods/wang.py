"""After Wang (2019), as Lozano & Contreras describe their adaptation of it."""

import numpy as np

from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain, system_shortfall, unweighted_gain
from lexgp_core.models.technology import Allocation, Bounds, Technology
from lexgp_core.models.whole_goals import WholeGoals, down, up


def wang(goals: Goals) -> Allocation:
    """Within z ± 2·|δ|: minimise P1, then maximise the gain in outputs, then that in inputs."""
    technology = within_band(goals)
    targets = technology.targets
    return technology.minimise(
        [
            system_shortfall(targets, goals),
            gain(targets, goals, goals.weight * goals.is_desirable, "output gain"),
            gain(targets, goals, goals.weight * ~goals.is_desirable, "input gain"),
            *unweighted_gain(targets, goals),
        ]
    )


def within_band(goals: Goals) -> Technology:
    least, most = _band(goals)
    lower, upper = np.maximum(goals.limits.lower, least), np.minimum(goals.limits.upper, most)
    return Technology.within_limits(goals, (lower, upper))


def _band(goals: Goals) -> Bounds:
    """It may hold no whole number, or none that is attainable. So a whole target may always be one
    of the two on either side of today's figure."""
    today, reach = goals.observed, 2 * abs(goals.unit_change)
    least, most = today - reach, today + reach
    if not isinstance(goals, WholeGoals):
        return least, most
    scale = goals.scale
    return (
        np.where(goals.rounded, np.minimum(up(least * scale), down(today * scale)) / scale, least),
        np.where(goals.rounded, np.maximum(down(most * scale), up(today * scale)) / scale, most),
    )
