"""The same numbers reach the solver whatever the table's row order and units of measure."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lexgp_core.base.arrays import Floats
from lexgp_core.models.frontier import column_means
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import membership
from lexgp_core.models.technology import Allocation

ROUND_OFF = 1e-11


class StandardForm:
    """Goals with the units sorted by their figures and each variable divided by its mean."""

    def __init__(self, goals: Goals, names: list[str]) -> None:
        limits = goals.limits
        own_change = np.nan_to_num(goals.own_change, nan=-np.inf)
        traits = [goals.observed, goals.fixed, own_change, limits.lower, limits.upper]
        profile = np.column_stack([limits.group, *traits, goals.importance, goals.reference.kind])
        order = np.lexsort([np.array(names), *profile.T[::-1]])
        self._position = np.argsort(order)
        profile = profile[order]
        self._twins = np.append(0, (profile[1:] != profile[:-1]).any(axis=1).cumsum())
        self._original = goals

        self._mean = mean = column_means(goals.observed)
        self.goals = replace(
            goals,
            observed=goals.observed[order] / mean,
            reference=goals.reference.in_order(order),
            change=goals.change / mean,
            own_change=goals.own_change[order] / mean,
            importance=goals.importance[order],
            limits=limits.restated(order, mean),
            score=None if goals.score is None else goals.score[order],
        )

    def restore(self, allocation: Allocation) -> Allocation:
        """Back in the table's order and units. Identical units get the mean of their targets,
        which is as good at every level, since each is convex and treats them alike."""
        mixes = self._shared(allocation.peers)[:, self._position].tocoo()
        # A barred unit can be here only in its own mix, or in that of a unit identical to it.
        peer = np.where(self._original.reference.may_be_peer[mixes.col], mixes.col, mixes.row)
        peers = sparse.csr_array((mixes.data, (mixes.row, peer)), shape=mixes.shape)
        outside = (
            None
            if allocation.unattainable is None
            else self.in_table_order(allocation.unattainable)
        )
        stages = {name: self.figures(targets) for name, targets in allocation.stages.items()}
        return Allocation(self.figures(allocation.targets), peers, stages, outside)

    def figures(self, targets: Floats) -> Floats:
        """Targets in the table's order and units. One that is a limit, a goal or today's figure
        but for round-off becomes exactly that."""
        goals = self._original
        figures: Floats = self._shared(targets) * self._mean
        for exact in (goals.unit, goals.limits.lower, goals.limits.upper, goals.observed):
            figures = np.where(abs(figures - exact) <= ROUND_OFF * self._mean, exact, figures)
        return np.maximum(figures, 0.0)

    def in_table_order(self, by_unit: NDArray[Any]) -> NDArray[Any]:
        return by_unit[self._position]

    def _shared(self, rows: Any) -> Any:
        if self._twins[-1] + 1 == len(self._twins):
            return rows[self._position]
        mean = sparse.diags_array(1 / np.bincount(self._twins)) @ membership(self._twins)
        return (mean @ rows)[self._twins[self._position]]
