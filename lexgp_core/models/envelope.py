"""The one constraint of DEA: a point is no better than some mix of peers (14–16, 22, 23)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.solver import AnyLevel, Cone, Program


@dataclass(frozen=True, eq=False)
class Frontier:
    """The peers that each of some points may mix. As a rule there is a point for each unit."""

    units: Indices
    points: Floats
    """The peers' s·z, adjustable variables first."""
    cover: sparse.csr_array
    """Points × peers: the mix to start from, which as a rule is at least as good as the unit."""
    usable: Mask
    """Points × peers."""
    process: Indices | None = None
    """With processes, the one that each peer serves."""

    @property
    def in_process(self) -> Floats:
        """Peers × processes: 1 where it serves."""
        if self.process is None:
            return np.ones((len(self.units), 1))
        return np.asarray(np.eye(self.process.max() + 1)[self.process])

    def envelope(
        self,
        covered: cp.Expression,
        levels: Sequence[AnyLevel],
        constraints: Sequence[cp.Constraint] = (),
        *,
        variable_returns: bool,
    ) -> Program:
        """The levels, with covered[r] ≥ Σ_j λ[r,j]·s·z[j], λ ≥ 0, and Σ_j λ[r,j] = 1 under
        variable returns."""
        points, width = self.points, self.points.shape[1]
        if variable_returns:  # a coordinate of ones mixes to Σλ
            points = np.hstack([points, self.in_process])
        mix = cp.Variable((covered.shape[0], points.shape[1]))
        rows = [mix[:, :width] <= covered, *([mix[:, width:] == 1] if variable_returns else [])]
        return Program(levels, [*rows, *constraints], Cone(mix, points, self.cover, self.usable))

    def without(self, rows: Indices, peers: Indices) -> Self:
        """For these points alone, which may repeat, each of them without one peer."""
        usable = self.usable[rows] & (self.units != peers[:, None])
        cover = sparse.csr_array(self.cover[rows].multiply(usable))
        cover.eliminate_zeros()
        return type(self)(self.units, self.points, cover, usable)


def weighted_sum(weights: Floats, matrix: cp.Expression) -> cp.Expression:
    """Σ_r Σ_q weights·matrix. A vector of weights applies to every row."""
    return np.broadcast_to(weights, matrix.shape).ravel("F") @ cp.vec(matrix, order="F")
