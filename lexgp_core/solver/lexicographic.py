"""Minimise each level among the optima of the levels before it."""

from dataclasses import dataclass, replace

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.solver.compiler import compile_program
from lexgp_core.solver.decomposition import Decomposition
from lexgp_core.solver.program import Polyhedron, Program, Squares
from lexgp_core.solver.simplex import Simplex
from lexgp_core.solver.squares import least_squares
from lexgp_core.solver.watch import at_level

BLOCK_SIZE = 64
"""The most rows of the mix in a block."""
NARROW = 7
"""A mix with more columns than this gets smaller blocks."""
FEW_BLOCKS, MANY_BLOCKS = 12, 150
"""Of those smaller blocks: a few are solved whole, and they shrink no further once many."""


@dataclass(frozen=True, eq=False)
class Solution:
    """An optimum of one level."""

    weights: sparse.csr_array
    """The cone's weights."""
    _values: Floats
    _columns: dict[int, Indices]

    def __getitem__(self, variable: cp.Variable) -> Floats:
        return self._values[self._columns[variable.id]]


class Solver:
    """One compiled program. Nothing is shared between solvers, so each thread can have its own."""

    def __init__(self, program: Program) -> None:
        self._compiled = compile_program(program)
        self._polyhedron = self._compiled.polyhedron
        self._method: Simplex | Decomposition | None = None

    def minimise(self, priority: Floats) -> Solution:
        """A weighted sum of the linear levels."""
        if self._method is None:
            self._method = _method_for(self._polyhedron)
        self._method.minimise(priority @ self._compiled.costs)
        values, weights = self._method.optimum()
        return Solution(weights, values, self._compiled.columns)

    def hold(self) -> None:
        """From now on, keep to the optima of the linear level that was last minimised."""
        if self._method:
            self._method.hold()

    def settle(self, level: Squares) -> Solution:
        """Minimise a sum of squares, and keep to its optimum from now on."""
        face = self._method.face() if self._method else self._polyhedron
        columns = self._compiled.columns[level.variable.id]
        curvature, centre = np.zeros((2, len(face.lower)))
        curvature[columns], centre[columns] = len(face.mix_row) * level.weights, level.centre
        values, weights = least_squares(face, curvature, centre, self._polyhedron.start)
        self._polyhedron, self._method = _fixed(face, curvature > 0, values, weights), None
        return Solution(weights, values, self._compiled.columns)


def _method_for(whole: Polyhedron) -> Simplex | Decomposition:
    """A row's share of the basis grows with the square of the mix's width. Smaller blocks make a
    pivot cheaper, and give the master more proposals a round to meet its many rows with."""
    count, width = whole.mix_row.shape
    size = min(BLOCK_SIZE, max(BLOCK_SIZE * NARROW**2 // width**2, count // MANY_BLOCKS, 1))
    is_small = count <= min(2 * BLOCK_SIZE, FEW_BLOCKS * size)
    return Simplex(whole) if is_small else Decomposition(whole, size)


def _fixed(face: Polyhedron, which: Mask, values: Floats, weights: sparse.csr_array) -> Polyhedron:
    """With some columns fixed at a point of it. The rows give way by that point's round-off."""
    rows, is_equality = face.row_values(values, weights), np.isfinite(face.row_lower)
    return replace(
        face,
        lower=np.where(which, values, face.lower),
        upper=np.where(which, values, face.upper),
        row_lower=np.where(is_equality, rows, -np.inf),
        row_upper=np.where(is_equality, rows, np.maximum(face.row_upper, rows)),
        start=weights,
    )


def solve(program: Program) -> list[Solution]:
    """The solution after each level."""
    solver, count, solutions = Solver(program), len(program.levels), []
    for done, (level, priority) in enumerate(zip(program.levels, np.eye(count), strict=True)):
        solver.hold()
        with at_level(level.name, done / count):
            solutions.append(
                solver.settle(level) if isinstance(level, Squares) else solver.minimise(priority)
            )
    return solutions
