"""Goals and limits as whole targets can meet them."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import Limits, membership

ROUND_OFF = 1e-12
"""Relative: a cut of 30% leaves 7 of 10 posts, though it computes as a hair more or less."""


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeGoals(Goals):
    """Goals in standard form, as a method is given them while its plan is being made whole."""

    scale: Floats
    """By variable: what turns a figure back into the table's own measure."""
    rounded: Mask
    """Units × variables: the targets that must be whole."""
    reserve: Floats | float = 0
    """By variable: how far beyond its goal a total aims."""

    @classmethod
    def of(cls, goals: Goals, scale: Floats, *, keeps_limits: bool) -> Self:
        stated = {field.name: getattr(goals, field.name) for field in fields(Goals)}
        return cls(**stated, scale=scale, rounded=to_be_whole(goals, keeps_holds=keeps_limits))

    @cached_property
    def system(self) -> Floats:
        return self.strict(self.total + self.change)

    @property
    def noise(self) -> Floats:
        """How far the solver may leave a figure from the whole number that it is."""
        return np.minimum(2e-9 * self.scale, 1e-3)

    @property
    def chords(self) -> tuple[Floats, Floats]:
        """slope·(t − start) is a unit's miss at the whole numbers on either side of its goal.

        No whole target misses by less, so P2 gains nothing by stopping at a fractional goal.
        """
        goal = self.sign * self.unit * self.scale
        return self.rounded * self.sign * (up(goal) - goal), self.sign * down(goal) / self.scale

    def strict(self, stated: Floats) -> Floats:
        """Totals on their stricter side: whole targets could not spend a fraction to spare."""
        kept = (self.observed * ~self.rounded).sum(axis=0)
        strict = kept + self.sign * down(self.sign * (stated - kept) * self.scale) / self.scale
        aim = np.where(self.rounded.any(axis=0), strict, stated) - self.sign * self.reserve
        return np.where(aim > 0, aim, stated)  # a miss is relative to it

    def within(self, lower: Floats, upper: Floats) -> Self:
        """With these bounds, in the table's measure, on the targets that must be whole."""
        limits = self.limits
        below, above = (
            replace(side, own=np.where(self.rounded, bound / self.scale, side.own))
            for side, bound in ((limits.below, lower), (limits.above, upper))
        )
        # They take the place of the others, with which they could clash by round-off.
        below, above = (
            replace(
                side,
                move=np.where(self.rounded, np.nan, side.move),
                per_head=np.where(self.rounded, np.nan, side.per_head),
            )
            for side in (below, above)
        )
        return replace(self, limits=replace(limits, below=below, above=above))

    def with_whole_groups(self) -> Self:
        """With the limits on groups drawn in to the totals that whole targets can have."""
        lower, upper = whole_group_bounds(self.limits, self.rounded, self.scale)
        return replace(self, limits=replace(self.limits, group_lower=lower, group_upper=upper))


def to_be_whole(goals: Goals, *, keeps_holds: bool = True) -> Mask:
    """Units × variables. A held unit keeps its figures as they are."""
    return goals.is_whole & (np.isnan(goals.limits.held) | (not keeps_holds))


def whole_bounds(limits: Limits, rounded: Mask, scale: Floats | float = 1) -> tuple[Floats, Floats]:
    """The units' limits in the table's measure, drawn in to whole numbers where `rounded`."""
    lower, upper = limits.lower * scale, limits.upper * scale
    return np.where(rounded, up(lower), lower), np.where(rounded, down(upper), upper)


def whole_group_bounds(
    limits: Limits, rounded: Mask, scale: Floats | float = 1
) -> tuple[Floats, Floats]:
    """The same for groups, in the limits' own measure. Held units add their fractions."""
    groups = membership(limits.group)
    kept, applies = groups @ np.nan_to_num(limits.held), groups @ rounded > 0
    lower = kept + up((limits.group_lower - kept) * scale) / scale
    upper = kept + down((limits.group_upper - kept) * scale) / scale
    return (
        np.where(applies & (limits.group_lower > 0), lower, limits.group_lower),
        np.where(applies, upper, limits.group_upper),
    )


def down(figures: Floats) -> Floats:
    return np.floor(figures + ROUND_OFF * np.maximum(1, abs(figures)))


def up(figures: Floats) -> Floats:
    return 0.0 - down(-figures)
