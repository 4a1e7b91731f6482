"""Minimise each level among the optima of the levels before it."""

from dataclasses import dataclass

import cvxpy as cp
from scipy import sparse

from lexgp_core.arrays import Floats, Indices
from lexgp_core.solver.program import Program, compile_program
from lexgp_core.solver.simplex import Simplex


@dataclass(frozen=True, eq=False)
class Solution:
    """An optimum of one level."""

    weights: sparse.csr_array
    """The cone's weights."""
    _values: Floats
    _columns: dict[int, Indices]

    def __getitem__(self, variable: cp.Variable) -> Floats:
        return self._values[self._columns[variable.id]]


def solve(program: Program) -> list[Solution]:
    """The solution after each level. Nothing is shared between calls, so threads are safe."""
    compiled = compile_program(program)
    solver = Simplex(compiled.polyhedron)
    solutions: list[Solution] = []
    for cost in compiled.costs:
        if solutions:
            solver.hold()
        solver.minimise(cost)
        values, weights = solver.optimum()
        solutions.append(Solution(weights, values, compiled.columns))
    return solutions
