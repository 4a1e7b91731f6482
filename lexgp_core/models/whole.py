"""Whole targets from any method: round some of them, solve again for the rest, and repeat.

Rounding to the safe side, where s·t is larger, never leaves the technology or a unit's own limits.
What it costs the totals is taken up by the targets that are still open.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import membership
from lexgp_core.models.technology import Allocation, Bounds, Technology
from lexgp_core.models.whole_exact import MOST_TARGETS, nearest_whole
from lexgp_core.models.whole_goals import WholeGoals, whole_bounds
from lexgp_core.models.whole_obstacles import NoWholePlan, obstacle
from lexgp_core.solver import Infeasible

Model = Callable[[Goals], Allocation]

NO_MISS = 1e-11
FRESH_STARTS = 5
"""With a larger reserve each time."""


def rounded_once(goals: WholeGoals, model: Model) -> Allocation:
    """For a method that keeps no limits, and so has no bounds to tighten."""
    found = model(goals)
    figures = found.targets * goals.scale
    whole = np.where(goals.rounded, _safe_side(figures, goals), figures)
    return replace(found, targets=whole / goals.scale)


def rounded_in_turn(
    goals: WholeGoals, model: Model, technology: Callable[[Goals], Technology], twins: Indices
) -> Allocation:
    """`technology` is the model's own, and `twins` numbers the runs of identical units."""
    search = _Search(goals.with_whole_groups(), model, technology, twins)
    bounds = whole_bounds(goals.limits, goals.rounded, goals.scale)
    try:
        start = search.solved(bounds)
    except Infeasible:
        raise obstacle(goals.within(*bounds)) from None
    try:
        best = search.finished(start)
    except NoWholePlan as failure:
        best = search.despite(failure, start)
    if best.miss and not start.miss:
        best = search.with_reserves(start, best)
    if best.miss and not start.miss:
        with suppress(Infeasible):
            best = search.by_branching(start, meets_goals=True) or best
    return replace(best.allocation, targets=best.figures / goals.scale)


@dataclass(frozen=True, eq=False)
class _Draft:
    """A method's plan within some bounds. All but the allocation is in the table's measure."""

    allocation: Allocation
    figures: Floats
    """The targets, with their mean for identical units whose bounds are the same."""
    bounds: Bounds
    miss: float
    """The weighted relative amount by which the totals miss the system goals."""


class _Search:
    def __init__(
        self,
        goals: WholeGoals,
        model: Model,
        technology: Callable[[Goals], Technology],
        twins: Indices,
    ) -> None:
        self._goals, self._model, self._technology, self._twins = goals, model, technology, twins
        self._runs = [np.flatnonzero(twins == k) for k in np.flatnonzero(np.bincount(twins) > 1)]

    def solved(self, bounds: Bounds, reserve: Floats | float = 0) -> _Draft:
        goals = self._goals
        lower, upper = bounds = self._raised(bounds[0]), self._lowered(bounds[1])
        found = self._model(replace(goals.within(lower, upper), reserve=reserve / goals.scale))
        alike = membership(runs_of(self._twins, lower, upper))
        means = alike.T @ (alike @ found.targets / alike.sum(axis=1)[:, None])
        figures = np.clip(means * goals.scale, lower, upper)
        miss = goals.weight @ (self._shortfall(figures) / goals.scale / goals.system)
        return _Draft(found, figures, bounds, float(miss))

    def finished(self, draft: _Draft, reserve: Floats | float = 0) -> _Draft:
        rounds_left = len(draft.figures).bit_length() + 1
        while (gap := self._gap(draft)).any():
            for bounds in self._choices(draft, gap, is_overdue=rounds_left <= 0):
                with suppress(Infeasible):  # only a limit on a group can refuse the safe side
                    draft = self.solved(bounds, reserve)
                    break
            else:
                stuck = (bounds[0] != draft.bounds[0]) | (bounds[1] != draft.bounds[1])
                raise NoWholePlan(stuck, is_proven=False, by_groups=True)
            rounds_left -= 1
        return draft

    def with_reserves(self, start: _Draft, best: _Draft) -> _Draft:
        """The last targets to be rounded have no others to take up the cost, so aim beyond the
        goals by what was missed, and a little more each time, as a miss can move to another."""
        last, reserve = best, np.zeros_like(self._goals.scale)
        with suppress(NoWholePlan):
            for attempt in range(FRESH_STARTS):
                reserve = reserve + self._shortfall(last.figures) + attempt * self._goals.is_whole
                last = self.finished(self.solved(start.bounds, reserve), reserve)
                with suppress(Infeasible):  # the variables that are not whole need no reserve
                    last = self.solved(_fixed(last.bounds, self._goals.rounded, self._safe(last)))
                best = min(best, last, key=lambda draft: draft.miss)
                if not best.miss:
                    break
        return best

    def despite(self, failure: NoWholePlan, start: _Draft) -> _Draft:
        try:
            found = self.by_branching(start, meets_goals=False)
        except Infeasible:  # which with twins may be only for keeping them within one
            raise NoWholePlan(failure.cells, is_proven=not self._runs, by_groups=True) from None
        if found is None:
            raise failure
        return found

    def by_branching(self, start: _Draft, *, meets_goals: bool) -> _Draft | None:
        goals = self._goals.within(*start.bounds)
        if goals.rounded.sum() > MOST_TARGETS:
            return None
        technology = self._technology(goals)
        whole = nearest_whole(
            goals, technology, start.figures, self._twins, meets_goals=meets_goals
        )
        if whole is not None:
            with suppress(Infeasible):  # by round-off, which proves nothing
                return self.solved(_fixed(start.bounds, goals.rounded, whole))
        return None

    def _choices(self, draft: _Draft, gap: Floats, *, is_overdue: bool) -> Iterator[Bounds]:
        """The next bounds, in the order to try them: every target at once if the goals can bear it,
        the nearer half in each variable that cannot, ever fewer, and one to its unsafe side."""
        goals, safe = self._goals, self._safe(draft)
        is_pressing = (gap > 0) & (self._shortfall(safe) > 0)
        if is_overdue or not is_pressing.any():
            yield _fixed(draft.bounds, goals.rounded, safe)
            is_pressing = gap > 0
        order = np.argsort(np.where(is_pressing, gap, np.inf), axis=0, kind="stable")
        share = (np.argsort(order, axis=0) + 0.5) / np.maximum(1, is_pressing.sum(axis=0))
        share = np.where(is_pressing, share, np.inf)
        nearest, count = np.argsort(share, axis=None, kind="stable"), int((share <= 0.5).sum())
        while count:
            chosen = np.zeros_like(is_pressing)
            chosen.flat[nearest[:count]] = True
            yield _beyond(draft.bounds, chosen, safe, goals.sign)
            count //= 2
        yield _beyond(draft.bounds, chosen, safe - goals.sign, -goals.sign)

    def _shortfall(self, figures: Floats) -> Floats:
        """By variable: how far the total is from a goal that counts."""
        goals = self._goals
        system = goals.system * goals.scale
        excess = goals.sign * (figures.sum(axis=0) - system)
        return np.where((excess > NO_MISS * system) & (goals.weight > 0), excess, 0.0)

    def _gap(self, draft: _Draft) -> Floats:
        """How far each open target is from its safe side, and zero for the others."""
        gap = abs(self._safe(draft) - draft.figures)
        return np.where(gap > self._goals.noise, gap, 0.0)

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
        """The mirror image of that."""
        lowered = figures.copy()
        for run in self._runs:
            ordered = np.minimum.accumulate(figures[run])
            lowered[run] = np.minimum(ordered, ordered[-1] + 1)
        return np.where(self._goals.rounded, lowered, figures)


def runs_of(twins: Indices, *figures: Floats) -> Indices:
    """The runs of identical units, parted wherever these figures differ."""
    profile = np.column_stack([twins, *figures])
    return np.append(0, (profile[1:] != profile[:-1]).any(axis=1).cumsum())


def _beyond(bounds: Bounds, cells: Mask, values: Floats, way: Floats) -> Bounds:
    """With those targets at these values or further that way, which leaves them room to help."""
    lower, upper = bounds
    return np.where(cells & (way > 0), values, lower), np.where(cells & (way < 0), values, upper)


def _fixed(bounds: Bounds, cells: Mask, values: Floats) -> Bounds:
    return np.where(cells, values, bounds[0]), np.where(cells, values, bounds[1])


def _safe_side(figures: Floats, goals: WholeGoals) -> Floats:
    whole = goals.sign * np.ceil(goals.sign * figures - goals.noise) + 0.0  # never −0
    return np.where(goals.rounded, whole, figures)
