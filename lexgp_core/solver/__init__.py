"""Lexicographic programs, stated in CVXPY, for HiGHS and Clarabel. Nothing here knows DEA."""

from lexgp_core.base.errors import Interrupted
from lexgp_core.solver.highs import Infeasible, Unbounded
from lexgp_core.solver.lexicographic import Solution, Solver, solve
from lexgp_core.solver.program import AnyLevel, Cone, Level, Program, Squares
from lexgp_core.solver.watch import Progress, admitted, watching

__all__ = [
    "AnyLevel",
    "Cone",
    "Infeasible",
    "Interrupted",
    "Level",
    "Program",
    "Progress",
    "Solution",
    "Solver",
    "Squares",
    "Unbounded",
    "admitted",
    "solve",
    "watching",
]
