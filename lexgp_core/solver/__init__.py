"""Lexicographic linear programs, stated in CVXPY and solved by HiGHS. Nothing here knows DEA."""

from lexgp_core.solver.lexicographic import Solution, solve
from lexgp_core.solver.program import Cone, Level, Program
from lexgp_core.solver.simplex import Infeasible, Unbounded

__all__ = ["Cone", "Infeasible", "Level", "Program", "Solution", "Unbounded", "solve"]
