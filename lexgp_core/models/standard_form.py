"""The same numbers reach the solver whatever the table's row order and units of measure."""

from copy import copy
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.models.frontier import column_means
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import Limits, membership
from lexgp_core.models.margins import Ends
from lexgp_core.models.technology import Allocation

ROUND_OFF = 1e-11


class StandardForm:
    """Goals with the units sorted by their figures and each variable divided by its mean."""

    def __init__(self, goals: Goals, names: list[str]) -> None:
        limits = goals.limits
        own_change = np.nan_to_num(goals.own_change, nan=-np.inf)
        traits: list[NDArray[Any]] = [
            goals.observed,
            goals.fixed,
            own_change,
            limits.lower,
            limits.upper,
        ]
        traits += goals.ends or []
        if links := goals.links:
            traits += [links.limits.lower, links.limits.upper, links.limits.group[:, None]]
        profile = np.column_stack([limits.group, *traits, goals.importance, goals.reference.kind])
        order = np.lexsort([np.array(names), *profile.T[::-1]])
        self._position = np.argsort(order)
        profile = profile[order]
        self.twins = np.append(0, (profile[1:] != profile[:-1]).any(axis=1).cumsum())
        """Numbers the runs of identical units, each of which is in the order of their names."""
        self._identical, self._original = self.twins, goals
        self._means = _means_of_runs(self.twins)

        self.scale = mean = column_means(goals.observed)
        self.goals = replace(
            goals,
            observed=goals.observed[order] / mean,
            reference=goals.reference.in_order(order),
            change=goals.change / mean,
            own_change=goals.own_change[order] / mean,
            importance=goals.importance[order],
            limits=limits.restated(order, mean),
            score=None if goals.score is None else goals.score[order],
            ends=goals.ends and Ends(*(end[order] for end in goals.ends)),
            links=links and links.restated(order, column_means(links.observed)),
        )

    def with_twins(self, twins: Indices) -> Self:
        """With shorter runs, where identical units must keep different targets."""
        parted = copy(self)
        parted.twins, parted._means = twins, _means_of_runs(twins)
        return parted

    def restore(self, allocation: Allocation) -> Allocation:
        """Back in the table's order and units. Identical units get the mean of their targets,
        which is as good at every level, since each is convex and treats them alike."""
        mixes, goals = self._shared(allocation.peers).tocoo(), self._original
        process, place = np.divmod(mixes.col, len(self._position))
        peer = np.argsort(self._position)[place]
        # What a unit may mix only of itself, an identical unit has mixed of itself.
        is_own = ~goals.reference.may_be_peer[peer]
        if goals.ends:
            is_own |= self._identical[place] == self._identical[self._position[mixes.row]]
        columns = np.where(is_own, mixes.row, peer) + process * len(self._position)
        peers = sparse.csr_array((mixes.data, (mixes.row, columns)), shape=mixes.shape)
        outside = (
            None
            if allocation.unattainable is None
            else self.in_table_order(allocation.unattainable)
        )
        stages = {name: self.figures(targets) for name, targets in allocation.stages.items()}
        links = {name: self._link_figures(found) for name, found in allocation.links.items()}
        return Allocation(self.figures(allocation.targets), peers, stages, outside, links)

    def figures(self, targets: Floats) -> Floats:
        """Targets in the table's order and units. One that is a limit, a goal or today's figure
        but for round-off becomes exactly that."""
        goals = self._original
        return self._snapped(targets, goals.observed, goals.limits, goals.unit)

    def _link_figures(self, targets: Floats) -> Floats:
        links = self._original.links
        return self._snapped(targets, links.observed, links.limits) if links else targets

    def _snapped(self, targets: Floats, today: Floats, limits: Limits, *goals: Floats) -> Floats:
        mean = column_means(today)
        figures: Floats = self._shared(targets) * mean
        for exact in (*goals, limits.lower, limits.upper, today):
            figures = np.where(abs(figures - exact) <= ROUND_OFF * mean, exact, figures)
        return np.maximum(figures, 0.0)

    def in_table_order(self, by_unit: NDArray[Any]) -> NDArray[Any]:
        return by_unit[self._position]

    def _shared(self, rows: Any) -> Any:
        return (rows if self._means is None else self._means @ rows)[self.twins[self._position]]


def _means_of_runs(twins: Indices) -> sparse.csr_array | None:
    """Runs × units, or None where no two units are identical."""
    if twins[-1] + 1 == len(twins):
        return None
    return sparse.csr_array(sparse.diags_array(1 / np.bincount(twins)) @ membership(twins))
