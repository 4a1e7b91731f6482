"""After Wang (2019), as Lozano & Contreras describe their adaptation of it."""

import numpy as np

from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain, system_shortfall, unweighted_gain
from lexgp_core.models.technology import Allocation, Technology


def wang(goals: Goals) -> Allocation:
    """Within z ± 2·|δ|: minimise P1, then maximise the gain in outputs, then that in inputs."""
    reach = 2 * abs(goals.unit_change)
    lower = np.maximum(goals.limits.lower, goals.observed - reach)
    upper = np.minimum(goals.limits.upper, goals.observed + reach)
    technology = Technology.within_limits(goals, (lower, upper))
    targets = technology.targets
    return technology.minimise(
        [
            system_shortfall(targets, goals),
            gain(targets, goals, goals.weight * goals.is_desirable, "output gain"),
            gain(targets, goals, goals.weight * ~goals.is_desirable, "input gain"),
            *unweighted_gain(targets, goals),
        ]
    )
