"""How a program is stated, and the polyhedron that it compiles to."""

from collections.abc import Sequence
from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask

SHARED = -1


@dataclass(frozen=True, eq=False)
class Level:
    """One objective to minimise, and the constraints that define its deviation variables."""

    name: str
    objective: cp.Expression
    constraints: Sequence[cp.Constraint] = ()


@dataclass(frozen=True, eq=False)
class Squares:
    """A level that minimises Σ weights·(variable − centre)².

    Its optimum is unique in the entries of positive weight, and later levels find those fixed.
    """

    name: str
    variable: cp.Variable
    weights: Floats
    centre: Floats


AnyLevel = Level | Squares


@dataclass(frozen=True, eq=False)
class Cone:
    """`mix = weights @ points` for some `weights >= 0`.

    Few of those weights are ever above zero, so they are no CVXPY variable: the solver brings one
    in when its reduced cost calls for it. Each entry of `mix` must appear in exactly one
    constraint row, and in no objective.
    """

    mix: cp.Variable
    points: Floats
    start: sparse.csr_array
    """The weights to begin with are this matrix's stored entries."""
    usable: Mask | None = None
    """Rows of the mix × points: the weights that exist. By default, all do."""


@dataclass(frozen=True, eq=False)
class Program:
    """Levels in order of priority. Every CVXPY expression in them is affine.

    A variable that is a matrix has a row for each row of the mix, which tells the solver where a
    large program comes apart. All other variables are shared.
    """

    levels: Sequence[AnyLevel]
    constraints: Sequence[cp.Constraint]
    cone: Cone


@dataclass(frozen=True, eq=False)
class Polyhedron:
    """The x within its bounds for which `matrix @ x`, plus the cone's share, is within its own."""

    matrix: sparse.csc_array
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    mix_row: Indices
    """The row in which each entry of the mix appears."""
    mix_coefficient: Floats
    points: Floats
    start: sparse.csr_array
    usable: Mask
    owner: Indices
    """The row of the mix that each column belongs to, or SHARED."""

    def weight_columns(self, weights: Indices) -> tuple[Indices, Indices, Floats]:
        """The starts, rows and entries of these weights' columns. Each is (mix row, point)."""
        (row, point), width = weights, self.points.shape[1]
        entries = (self.mix_coefficient[row] * self.points[point]).ravel()
        return np.arange(len(row)) * width, self.mix_row[row].ravel(), entries

    def weight_matrix(self, weights: Indices, values: Floats) -> sparse.csr_array:
        """Rows of the mix × points, with these values. SciPy is slow to sort them itself."""
        order = np.lexsort(weights[::-1])
        starts = np.searchsorted(weights[0, order], np.arange(len(self.mix_row) + 1))
        return sparse.csr_array((values[order], weights[1, order], starts), self.start.shape)

    def reduced_costs(self, row_duals: Floats) -> Floats:
        """Of every weight: rows of the mix × points."""
        return (-row_duals[self.mix_row] * self.mix_coefficient) @ self.points.T

    def entering(self, row_duals: Floats, absent: Mask, most: int, gain: float) -> Indices:
        """For each row of the mix, the `most` absent weights that would lower the cost fastest,
        of those that would by more than `gain`."""
        reduced = self.reduced_costs(row_duals) * absent
        rows, most = np.flatnonzero(reduced.min(axis=1) < -gain), min(most, len(self.points))
        points = np.sort(reduced[rows].argpartition(most - 1)[:, :most])
        best = np.array([rows.repeat(most), points.ravel()])
        return best[:, reduced[tuple(best)] < -gain]

    def row_values(self, values: Floats, weights: sparse.csr_array) -> Floats:
        rows: Floats = self.matrix @ values
        rows[self.mix_row] += self.mix_coefficient * (weights @ self.points)
        return rows
