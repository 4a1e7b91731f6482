"""The hard limits on units and on groups of units."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.models.negotiated import Negotiated
from lexgp_core.scenario import Variable
from lexgp_core.tables.observations import Observations


@dataclass(frozen=True, eq=False)
class Limits:
    """Without a limit, a lower bound is zero and an upper bound is infinite."""

    lower: Floats
    upper: Floats
    group: Indices
    """Each unit's row in the group bounds. All units share one row if no group is limited."""
    group_lower: Floats
    group_upper: Floats
    minimum: Floats
    """A unit's own bound as it was typed, and NaN elsewhere. `lower` and `upper` include these."""
    maximum: Floats
    held: Mask

    def exist(self) -> bool:
        floors, caps = (self.lower, self.group_lower), (self.upper, self.group_upper)
        return any(floor.any() for floor in floors) or any((cap < np.inf).any() for cap in caps)

    def restated(self, order: Indices, scale: Floats) -> "Limits":
        """For the units in another order, and each variable divided by a scale."""
        return Limits(
            lower=self.lower[order] / scale,
            upper=self.upper[order] / scale,
            group=self.group[order],
            group_lower=self.group_lower / scale,
            group_upper=self.group_upper / scale,
            minimum=self.minimum[order] / scale,
            maximum=self.maximum[order] / scale,
            held=self.held[order],
        )

    def on_groups_reached(self, targets: Floats) -> tuple[Mask, Mask]:
        """Groups × variables: where a total is at its floor, and where at its cap."""
        totals = membership(self.group) @ targets
        at_floor = (self.group_lower > 0) & (totals <= self.group_lower * (1 + 1e-8))
        return at_floor, totals >= self.group_upper * (1 - 1e-8)


def membership(group: Indices) -> sparse.csr_array:
    """The matrix that sums units into their groups."""
    return sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))))


def set_limits(
    observed: Floats, variables: list[Variable], terms: Negotiated, observations: Observations
) -> Limits:
    lower, upper = _band(observed, [(v.max_cut_pct, v.max_rise_pct) for v in variables])
    lower = np.where(np.isnan(terms.minimum), lower, terms.minimum)
    upper = np.where(np.isnan(terms.maximum), upper, terms.maximum)
    # A hold narrows the bounds, so that a minimum or maximum against it shows as a conflict.
    lower[terms.held] = np.maximum(lower, observed)[terms.held]
    upper[terms.held] = np.minimum(upper, observed)[terms.held]

    group_moves = [(v.group_max_cut_pct, v.group_max_rise_pct) for v in variables]
    if all(move == (None, None) for move in group_moves):
        group = np.zeros(len(observed), dtype=np.intp)
    elif observations.groups is None:
        raise DataError(
            _(
                "The scenario limits groups, but does not say which column holds them. Choose a "
                "group column (group_column in [data]), or remove the group limits."
            )
        )
    else:
        group = pd.factorize(observations.groups, sort=True)[0]
    group_bounds = _band(membership(group) @ observed, group_moves)
    return Limits(lower, upper, group, *group_bounds, terms.minimum, terms.maximum, terms.held)


def _band(today: Floats, moves: list[tuple[float | None, float | None]]) -> tuple[Floats, Floats]:
    """The bounds that each variable's largest cut and rise, in per cent, put on its figures."""
    cut, rise = np.array(moves, dtype=float).T / 100
    return (
        np.where(np.isnan(cut), 0.0, today * (1 - cut)),
        np.where(np.isnan(rise), np.inf, today * (1 + rise)),
    )
