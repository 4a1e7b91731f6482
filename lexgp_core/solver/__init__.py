"""Lexicographic linear programs, stated in CVXPY and solved by HiGHS. Nothing here knows DEA."""

from lexgp_core.solver.highs import Infeasible, Unbounded
from lexgp_core.solver.lexicographic import Solution, Solver, solve
from lexgp_core.solver.program import Cone, Level, Program
from lexgp_core.solver.watch import Interrupted, Progress, admitted, watching

__all__ = [
    "Cone",
    "Infeasible",
    "Interrupted",
    "Level",
    "Program",
    "Progress",
    "Solution",
    "Solver",
    "Unbounded",
    "admitted",
    "solve",
    "watching",
]
