"""Lexicographic linear programs, stated in CVXPY and solved by HiGHS. Nothing here knows DEA."""

from lexgp_core.solver.lexicographic import Solution, solve
from lexgp_core.solver.program import Cone, Level, Program
from lexgp_core.solver.simplex import Infeasible, Unbounded
from lexgp_core.solver.watch import Interrupted

__all__ = [
    "Cone",
    "Infeasible",
    "Interrupted",
    "Level",
    "Program",
    "Solution",
    "Unbounded",
    "solve",
]
