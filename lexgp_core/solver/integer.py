"""A small program in which one variable is an integer, by HiGHS's branch and bound."""

import cvxpy as cp
import highspy
import numpy as np

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.solver.compiler import compile_program
from lexgp_core.solver.highs import TOLERANCE, Infeasible, Model, Status
from lexgp_core.solver.program import Program
from lexgp_core.solver.watch import out_of_time, seconds_left


def integer_point(program: Program, integers: cp.Variable, most_nodes: int) -> Floats | None:
    """The best found by the program's one level, or None if the search ends before it finds any.

    It ends after a count of nodes and not a time, so that a slow machine gets the same answer.
    """
    compiled = compile_program(program)
    polyhedron, columns = compiled.polyhedron, compiled.columns[integers.id]
    model = _IntegerModel(polyhedron.row_lower, polyhedron.row_upper)
    model.add_matrix(polyhedron.matrix, polyhedron.lower, polyhedron.upper)
    model.add_columns(*polyhedron.weight_columns(np.array(np.nonzero(polyhedron.usable))))
    model.set_costs(compiled.costs[0])
    return np.round(model.values()[columns]) if model.search(columns.ravel(), most_nodes) else None


class _IntegerModel(Model):
    def search(self, integers: Indices, most_nodes: int) -> bool:
        highs, kind = self._highs, int(highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(len(integers), integers, np.full(len(integers), kind, np.uint8))
        options = {
            "solver": "choose",
            "presolve": "on",
            "mip_max_nodes": most_nodes,
            "mip_feasibility_tolerance": TOLERANCE,
            "time_limit": seconds_left(),
        }
        for option, value in options.items():
            highs.setOptionValue(option, value)
        highs.run()
        if (status := highs.getModelStatus()) == Status.kTimeLimit:
            raise out_of_time()
        if status == Status.kInfeasible:
            raise Infeasible
        return bool(highs.getSolution().value_valid)
