"""Whole targets from any method: fix some of them, solve again for the rest, and repeat.

Rounding to the safe side, where s·t is larger, never leaves the technology or a unit's own limits.
What it costs the totals is taken up by the targets that are still open.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import membership
from lexgp_core.models.technology import Allocation
from lexgp_core.models.whole_goals import WholeGoals, whole_bounds
from lexgp_core.solver import Infeasible

Model = Callable[[Goals], Allocation]

SAME_MISS = 1e-10
SECOND_TRIES = 24


class NoWholePlan(Exception):
    """The limits on these targets stopped the search, which need not prove that there is none."""

    def __init__(self, cells: Mask, *, is_proven: bool) -> None:
        self.cells, self.is_proven = cells, is_proven


def rounded_once(goals: WholeGoals, model: Model) -> Allocation:
    """For a method that keeps no limits, and so has no bounds to tighten."""
    found = model(goals)
    figures = found.targets * goals.scale
    whole = np.where(goals.rounded, _safe_side(figures, goals), figures)
    return replace(found, targets=whole / goals.scale)


def rounded_in_turn(goals: WholeGoals, model: Model, twins: Indices) -> Allocation:
    """`twins` numbers the runs of identical units."""
    search = _Search(goals.with_whole_groups(), model, twins)
    try:
        draft = search.solved(*whole_bounds(goals.limits, goals.rounded, goals.scale))
    except Infeasible:
        raise NoWholePlan(goals.rounded, is_proven=True) from None
    while (is_open := search.open(draft)).any():
        draft = search.advanced(draft, is_open)
    return draft.allocation


@dataclass(frozen=True, eq=False)
class _Draft:
    """A method's plan within some bounds. All but the allocation is in the table's measure."""

    allocation: Allocation
    figures: Floats
    lower: Floats
    upper: Floats
    miss: float


class _Search:
    def __init__(self, goals: WholeGoals, model: Model, twins: Indices) -> None:
        self._goals, self._model, self._twins = goals, model, twins
        self._runs = [np.flatnonzero(twins == k) for k in np.flatnonzero(np.bincount(twins) > 1)]
        self._second_tries = SECOND_TRIES

    def solved(self, lower: Floats, upper: Floats) -> _Draft:
        goals = self._goals
        found = self._model(goals.within(lower, upper))
        alike = membership(runs_of(self._twins, lower, upper))
        figures = alike.T @ (alike @ found.targets / alike.sum(axis=1)[:, None]) * goals.scale
        excess = goals.sign * (found.targets.sum(axis=0) / goals.system - 1)
        miss = float(goals.weight @ np.maximum(0, excess))
        return _Draft(found, np.clip(figures, lower, upper), lower, upper, miss)

    def open(self, draft: _Draft) -> Mask:
        gap = abs(self._safe(draft) - draft.figures)
        return self._goals.rounded & (gap > _noise(self._goals))

    def advanced(self, draft: _Draft, is_open: Mask) -> _Draft:
        safe = self._safe(draft)
        cost = abs(safe - draft.figures)
        tried: list[_Draft] = []
        for cells, values in self._choices(is_open, safe, cost):
            try:
                found = self._fixed(draft, cells, values)
            except Infeasible:
                continue
            if found.miss <= SAME_MISS or draft.miss > SAME_MISS:
                return found
            tried.append(found)
            self._second_tries -= 1
            if self._second_tries < 0:
                break
        if not tried:
            raise NoWholePlan(cells, is_proven=False)
        return min(tried, key=lambda found: found.miss)

    def _choices(self, is_open: Mask, safe: Floats, cost: Floats) -> Iterator[tuple[Mask, Floats]]:
        goals = self._goals
        cost = np.where(is_open, cost, np.inf)
        rank = np.argsort(np.argsort(cost, axis=0, kind="stable"), axis=0)
        place = np.where(is_open, (rank + 0.5) / np.maximum(1, is_open.sum(axis=0)), np.inf)
        cells = np.argsort(place, axis=None, kind="stable")
        count = int((place <= 0.5).sum())
        while count:
            chosen = np.zeros_like(is_open)
            chosen.flat[cells[:count]] = True
            yield chosen, safe
            count //= 2
        yield chosen, safe - goals.sign

    def _fixed(self, draft: _Draft, cells: Mask, values: Floats) -> _Draft:
        lower = np.where(cells, np.maximum(values, draft.lower), draft.lower)
        upper = np.where(cells, np.minimum(values, draft.upper), draft.upper)
        return self.solved(self._raised(lower), self._lowered(upper))

    def _safe(self, draft: _Draft) -> Floats:
        safe = _safe_side(draft.figures, self._goals)
        return np.where(self._goals.sign > 0, self._raised(safe), self._lowered(safe))

    def _raised(self, figures: Floats) -> Floats:
        """As little as will put identical units within one of each other, the first the largest."""
        raised = figures.copy()
        for run in self._runs:
            ordered = np.maximum.accumulate(figures[run[::-1]])[::-1]
            raised[run] = np.maximum(ordered, ordered[0] - 1)
        return np.where(self._goals.rounded, raised, figures)

    def _lowered(self, figures: Floats) -> Floats:
        lowered = figures.copy()
        for run in self._runs:
            ordered = np.minimum.accumulate(figures[run])
            lowered[run] = np.minimum(ordered, ordered[-1] + 1)
        return np.where(self._goals.rounded, lowered, figures)


def runs_of(twins: Indices, *figures: Floats) -> Indices:
    """The runs of identical units, parted wherever these figures differ."""
    profile = np.column_stack([twins, *figures])
    return np.append(0, (profile[1:] != profile[:-1]).any(axis=1).cumsum())


def _safe_side(figures: Floats, goals: WholeGoals) -> Floats:
    return goals.sign * np.ceil(goals.sign * figures - _noise(goals)) + 0.0


def _noise(goals: WholeGoals) -> Floats:
    """How far the solver may leave a figure from the whole number that it is."""
    return np.minimum(2e-9 * goals.scale, 1e-3)
