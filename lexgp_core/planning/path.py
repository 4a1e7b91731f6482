"""From today to the targets, a year at a time. From the figures alone, so saved plans have one."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.planning.scorecard import Move, furthest
from lexgp_core.scenario import MAX_YEARS, Scenario

ROUND_OFF = 1e-9


@dataclass(frozen=True, eq=False)
class Path:
    """Frames are units × variables, as a plan's are."""

    today: pd.DataFrame
    targets: pd.DataFrame
    scenario: Scenario
    years: int

    def at(self, year: int) -> pd.DataFrame:
        """z + (k/H)·(t − z), which mixes two attainable points. After year H it stays the plan."""
        return self._labelled(self._figures(year))

    @cached_property
    def by_year(self) -> dict[int, pd.DataFrame]:
        """From year 1 to year H."""
        return {year: self.at(year) for year in range(1, self.years + 1)}

    @cached_property
    def totals(self) -> pd.DataFrame:
        """Years × variables, with today as year 0."""
        years = range(self.years + 1)
        return pd.DataFrame(
            [self._figures(k).sum(axis=0) for k in years], years, self.today.columns
        )

    def of_unit(self, unit: str) -> pd.DataFrame:
        """The same for one unit."""
        row = self.today.index.get_loc(unit)
        figures = [frame.to_numpy()[row] for frame in (self.today, *self.by_year.values())]
        return pd.DataFrame(figures, range(self.years + 1), self.today.columns)

    @cached_property
    def largest_step_pct(self) -> pd.DataFrame:
        """The largest change in any one year, in per cent of today's figure. NaN from zero."""
        return self._labelled(_largest_step(np.array([*map(self._figures, range(self.years + 1))])))

    @cached_property
    def largest_total_step_pct(self) -> "pd.Series[float]":
        """The same for each total."""
        return pd.Series(_largest_step(self.totals.to_numpy()), self.today.columns)

    @property
    def deepest_yearly_cut(self) -> Move | None:
        return furthest(self.largest_step_pct, self.is_cut_from, -1)

    @property
    def steepest_yearly_rise(self) -> Move | None:
        return furthest(self.largest_step_pct, self._sign < 0, 1)

    @property
    def is_cut_from(self) -> Mask:
        """By variable: whether a fall in it is a cut."""
        return self.today.columns.isin(self.scenario.adjustable_inputs)

    def _figures(self, year: int) -> Floats:
        today, target = self.today.to_numpy(), self.targets.to_numpy()
        if not 0 < year < self.years:
            return target if year else today
        figures = today + year / self.years * (target - today)
        safe = self._sign * np.ceil(self._sign * figures - ROUND_OFF) + 0.0
        # A fractional figure stays as it is until rounding would move it towards its target.
        whole = np.where((safe - today) * (target - today) > 0, safe, today)
        return np.where(self._is_whole, whole, figures)

    @cached_property
    def _sign(self) -> Floats:
        return np.array([self.scenario.role_of(name).sign for name in self.today.columns], float)

    @cached_property
    def _is_whole(self) -> Mask:
        return self.today.columns.isin(self.scenario.whole)

    def _labelled(self, figures: Floats) -> pd.DataFrame:
        return pd.DataFrame(figures, self.today.index, self.today.columns)


def _largest_step(figures: Floats) -> Floats:
    """Along the first axis, which begins with today."""
    steps = np.diff(figures, axis=0)
    largest = np.take_along_axis(steps, abs(steps).argmax(axis=0)[None], axis=0)[0]
    return np.where(largest == 0, 0.0, 100 * largest / np.where(figures[0] > 0, figures[0], np.nan))


class YearsNeeded(NamedTuple):
    years: int
    """The fewest that keep every other unit's yearly cut within the limit."""
    beyond: list[Move]
    """The cuts that not even the longest path keeps within it, each at its largest in a year of
    that path, and the deepest first. One post of three is such a cut."""


def years_needed(
    today: pd.DataFrame, targets: pd.DataFrame, scenario: Scenario, cut_pct: float
) -> YearsNeeded:
    """How long a path must be if no unit is to lose more than `cut_pct` of an input in a year."""

    def yearly_cuts(years: int) -> Floats:
        path = Path(today, targets, scenario, years)
        return np.asarray(-np.nan_to_num(path.largest_step_pct.to_numpy()) * path.is_cut_from)

    limit, least = cut_pct + ROUND_OFF, yearly_cuts(MAX_YEARS)
    can_be = least <= limit
    years = next(h for h in range(1, MAX_YEARS + 1) if (yearly_cuts(h)[can_be] <= limit).all())
    beyond = [
        Move(today.index[r], today.columns[q], -float(least[r, q]))
        for r, q in np.argwhere(~can_be).tolist()
    ]
    return YearsNeeded(years, sorted(beyond, key=lambda move: (move.change_pct, move.unit)))
