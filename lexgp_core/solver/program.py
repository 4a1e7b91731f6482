"""How a program is stated, and its one compilation to matrices."""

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

    def reduced_costs(self, row_duals: Floats) -> Floats:
        """Of every weight: rows of the mix × points."""
        return (-row_duals[self.mix_row] * self.mix_coefficient) @ self.points.T

    def row_values(self, values: Floats, weights: sparse.csr_array) -> Floats:
        rows: Floats = self.matrix @ values
        rows[self.mix_row] += self.mix_coefficient * (weights @ self.points)
        return rows


@dataclass(frozen=True, eq=False)
class Compiled:
    polyhedron: Polyhedron
    costs: Floats
    """Levels × columns. The row of a sum of squares is zero."""
    columns: dict[int, Indices]
    """By variable id: the column of each of the variable's entries."""


def compile_program(program: Program) -> Compiled:
    cone, is_linear = program.cone, [isinstance(level, Level) for level in program.levels]
    levels = [level for level in program.levels if isinstance(level, Level)]
    # The objectives ride along as the first equality rows: one compile gives every cost vector.
    constraints = [level.objective == 0 for level in levels]
    constraints += [*program.constraints, *(c for level in levels for c in level.constraints)]
    problem = cp.Problem(cp.Minimize(0), constraints)
    data, _, _ = problem.get_problem_data(cp.HIGHS, ignore_dpp=True)

    # Private to CVXPY. Finding the columns through a tagged objective compiles a fifth slower.
    first_column = data["param_prob"].var_id_to_col
    columns = {
        variable.id: first_column[variable.id]
        + np.arange(variable.size).reshape(variable.shape, order="F")
        for variable in problem.variables()
    }
    mix = columns.pop(cone.mix.id)
    rows = sparse.csr_array(data["A"])
    ordinary = np.ones(rows.shape[1], dtype=bool)
    ordinary[mix] = False
    position = np.cumsum(ordinary) - 1
    owner = np.full(len(ordinary), SHARED)
    for index in columns.values():
        if index.ndim == 2:
            owner[index] = np.arange(len(mix))[:, None]

    matrix = rows[len(levels) :].tocsc()
    row_upper = data["b"][len(levels) :]
    is_equality = np.arange(len(row_upper)) < data["dims"].zero - len(levels)
    polyhedron = Polyhedron(
        matrix=matrix[:, ordinary],
        lower=_bounds(data["lower_bounds"], -np.inf, len(ordinary))[ordinary],
        upper=_bounds(data["upper_bounds"], np.inf, len(ordinary))[ordinary],
        row_lower=np.where(is_equality, row_upper, -np.inf),
        row_upper=row_upper,
        mix_row=matrix.indices[matrix.indptr[mix]].astype(np.intp),
        mix_coefficient=matrix.data[matrix.indptr[mix]],
        points=cone.points,
        start=cone.start,
        usable=np.broadcast_to(True if cone.usable is None else cone.usable, cone.start.shape),
        owner=owner[ordinary],
    )
    # Objectives are averages over the mix's rows, and the solver's tolerances are absolute.
    costs = np.zeros((len(is_linear), ordinary.sum()))
    costs[is_linear] = len(mix) * rows[: len(levels)].toarray()[:, ordinary]
    return Compiled(polyhedron, costs, {key: position[index] for key, index in columns.items()})


def _bounds(bounds: Floats | None, default: float, size: int) -> Floats:
    return np.full(size, default) if bounds is None else bounds
