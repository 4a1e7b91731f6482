"""Minimise each level among the optima of the levels before it."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.solver.decomposition import Decomposition
from lexgp_core.solver.program import Program, compile_program
from lexgp_core.solver.simplex import Simplex
from lexgp_core.solver.watch import at_level

BLOCK_SIZE = 64
"""Rows of the mix in a block. Up to two blocks' worth are solved whole."""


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
        whole = self._compiled.polyhedron
        is_small = len(whole.mix_row) <= 2 * BLOCK_SIZE
        self._method = Simplex(whole) if is_small else Decomposition(whole, BLOCK_SIZE)

    def minimise(self, priority: Floats) -> Solution:
        """A weighted sum of the levels."""
        self._method.minimise(priority @ self._compiled.costs)
        values, weights = self._method.optimum()
        return Solution(weights, values, self._compiled.columns)

    def hold(self) -> None:
        """From now on, keep to the optima of what was last minimised."""
        self._method.hold()


def solve(program: Program) -> list[Solution]:
    """The solution after each level."""
    solver, count, solutions = Solver(program), len(program.levels), []
    for done, (level, priority) in enumerate(zip(program.levels, np.eye(count), strict=True)):
        if done:
            solver.hold()
        with at_level(level.name, done / count):
            solutions.append(solver.minimise(priority))
    return solutions
