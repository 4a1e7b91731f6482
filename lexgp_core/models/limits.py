"""The hard limits on units and on groups of units."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, suggestion
from lexgp_core.models.negotiated import Negotiated
from lexgp_core.scenario import Scenario
from lexgp_core.tables.observations import Observations


@dataclass(frozen=True, eq=False)
class Side:
    """What bounds the targets from one side. Each is units × variables, and NaN where not set."""

    move: Floats
    """From the variable's largest cut, or rise."""
    per_head: Floats
    own: Floats
    """A unit's own bound, as it was typed. Where there is one, the other two are not set."""

    @classmethod
    def of(cls, move: Floats, per_head: Floats, own: Floats) -> Self:
        unset = np.isnan(own)
        return cls(np.where(unset, move, np.nan), np.where(unset, per_head, np.nan), own)

    def restated(self, order: Indices, scale: Floats) -> "Side":
        return Side(*(bound[order] / scale for bound in (self.move, self.per_head, self.own)))


@dataclass(frozen=True, eq=False)
class Limits:
    below: Side
    above: Side
    held: Floats
    """Today's figures for a held unit, and NaN for any other."""
    group: Indices
    """Each unit's row in the group bounds. All units share one row if no group is limited."""
    group_lower: Floats
    group_upper: Floats

    @cached_property
    def lower(self) -> Floats:
        """Zero without a limit. A hold only narrows the bounds, so a clash with it shows."""
        bounds = [self.below.move, self.below.per_head, self.below.own, self.held]
        return np.asarray(np.fmax.reduce(bounds, initial=0.0))

    @cached_property
    def upper(self) -> Floats:
        bounds = [self.above.move, self.above.per_head, self.above.own, self.held]
        return np.asarray(np.fmin.reduce(bounds, initial=np.inf))

    def exist(self) -> bool:
        floors, caps = (self.lower, self.group_lower), (self.upper, self.group_upper)
        return any(floor.any() for floor in floors) or any((cap < np.inf).any() for cap in caps)

    def restated(self, order: Indices, scale: Floats) -> "Limits":
        """For the units in another order, and each variable divided by a scale."""
        return Limits(
            below=self.below.restated(order, scale),
            above=self.above.restated(order, scale),
            held=self.held[order] / scale,
            group=self.group[order],
            group_lower=self.group_lower / scale,
            group_upper=self.group_upper / scale,
        )

    def on_groups_reached(self, targets: Floats) -> tuple[Mask, Mask]:
        """Groups × variables: where a total is at its floor, and where at its cap."""
        totals = membership(self.group) @ targets
        at_floor = (self.group_lower > 0) & (totals <= self.group_lower * (1 + 1e-8))
        return at_floor, totals >= self.group_upper * (1 - 1e-8)


def membership(group: Indices) -> sparse.csr_array:
    """The matrix that sums units into their groups."""
    starts = np.append(0, np.bincount(group).cumsum())
    return sparse.csr_array((np.ones(len(group)), np.argsort(group, kind="stable"), starts))


def set_limits(
    names: list[str], scenario: Scenario, terms: Negotiated, observations: Observations
) -> Limits:
    """On the adjustable variables, or on the links."""
    variables = [scenario.variables[name] for name in names]
    observed = observations.figures(names)
    own = np.isin(scenario.adjustable + scenario.links, names)
    cut, rise = _band(observed, [(v.max_cut_pct, v.max_rise_pct) for v in variables])
    counts = np.column_stack([heads(name, scenario, observations) for name in names])
    floor, ceiling = np.array([(v.min_per, v.max_per) for v in variables], dtype=float).T
    below = Side.of(cut, floor * counts, terms.minimum[:, own])
    above = Side.of(rise, ceiling * counts, terms.maximum[:, own])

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
    held = np.where(terms.held[:, None], observed, np.nan)
    return Limits(below, above, held, group, *group_bounds)


def heads(name: str, scenario: Scenario, observations: Observations) -> Floats:
    """Each unit's figure in the fixed variable that this one is limited per head of."""
    if (per := scenario.variables[name].per) is None:
        return np.full(len(observations.values), np.nan)
    if (found := find(per, scenario.fixed)) is None:
        raise DataError(
            _(
                '"{name}" is limited per head of "{per}", which is not a fixed variable. {hint}',
                name=name,
                per=per,
                hint=suggestion(per, scenario.fixed)
                if scenario.fixed
                else _("Make it one, or remove that limit."),
            )
        )
    return observations.values[found].to_numpy()


def _band(today: Floats, moves: list[tuple[float | None, float | None]]) -> tuple[Floats, Floats]:
    """The bounds that each variable's largest cut and rise, in per cent, put on its figures."""
    cut, rise = np.array(moves, dtype=float).T / 100
    return (
        np.where(np.isnan(cut), 0.0, today * (1 - cut)),
        np.where(np.isnan(rise), np.inf, today * (1 + rise)),
    )
