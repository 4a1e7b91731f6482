"""A program's one compilation to matrices."""

from collections.abc import Sequence
from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from cvxpy.cvxcore.python.canonInterface import get_problem_matrix
from cvxpy.lin_ops.lin_op import CONSTANT_ID
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.solver.program import SHARED, Level, Polyhedron, Program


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
    constraints = [*program.constraints, *(c for level in levels for c in level.constraints)]
    equalities = [c.expr for c in constraints if isinstance(c, cp.constraints.Equality)]
    inequalities = [c.expr for c in constraints if not isinstance(c, cp.constraints.Equality)]
    # The objectives ride along as the first rows: one compile gives every cost vector.
    expressions = [*(level.objective for level in levels), *equalities, *inequalities]
    found = {variable.id: variable for e in expressions for variable in e.variables()}
    variables = [variable for variable in found.values() if variable is not cone.mix]

    columns, width = {}, 0
    for variable in [*variables, cone.mix]:
        columns[variable.id] = width + np.arange(variable.size).reshape(variable.shape, order="F")
        width += variable.size
    coefficients, constants = _coefficients(expressions, columns, width)
    mix = columns.pop(cone.mix.id)
    width -= mix.size
    owner = np.full(width, SHARED)
    for index in columns.values():
        if index.ndim == 2:
            owner[index] = np.arange(len(mix))[:, None]

    matrix, row_upper = coefficients[len(levels) :], -constants[len(levels) :]
    is_equality = np.arange(len(row_upper)) < sum(e.size for e in equalities)
    lower, upper = np.hstack([_bounds(variable) for variable in variables])
    polyhedron = Polyhedron(
        matrix=matrix[:, :width],
        lower=lower,
        upper=upper,
        row_lower=np.where(is_equality, row_upper, -np.inf),
        row_upper=row_upper,
        mix_row=matrix.indices[matrix.indptr[mix]].astype(np.intp),
        mix_coefficient=matrix.data[matrix.indptr[mix]],
        points=cone.points,
        start=cone.start,
        usable=np.broadcast_to(True if cone.usable is None else cone.usable, cone.start.shape),
        owner=owner,
    )
    # Objectives are averages over the mix's rows, and the solver's tolerances are absolute.
    costs = np.zeros((len(is_linear), width))
    costs[is_linear] = len(mix) * coefficients[: len(levels), :width].toarray()
    return Compiled(polyhedron, costs, columns)


def _coefficients(
    expressions: Sequence[cp.Expression], columns: dict[int, Indices], width: int
) -> tuple[sparse.csc_array, Floats]:
    """A and b, where A·x + b is the entries of the expressions.

    This last step of `get_problem_data` is private to CVXPY. The steps before it leave an affine
    program as it is, and take three quarters of the time.
    """
    height = sum(e.size for e in expressions)
    first_column = {key: index.flat[0] for key, index in columns.items()}
    trees = [e.canonical_form[0] for e in expressions]
    flat = get_problem_matrix(
        trees, width, first_column, {CONSTANT_ID: 1}, {CONSTANT_ID: 0}, height, cp.CPP_CANON_BACKEND
    )
    flat.eliminate_zeros()
    column, row = np.divmod(flat.indices, height)
    starts = np.searchsorted(column, np.arange(width + 1))
    end = starts[-1]  # b is one more column
    matrix = sparse.csc_array((flat.data[:end], row[:end], starts), shape=(height, width))
    return matrix, np.bincount(row[end:], flat.data[end:], height).astype(float)


def _bounds(variable: cp.Variable) -> Floats:
    """Lower and upper × its entries."""
    bounds = variable.bounds or (0 if variable.is_nonneg() else -np.inf, np.inf)
    return np.array([np.broadcast_to(end, variable.shape).ravel("F") for end in bounds], float)
