"""One HiGHS model that is kept, with its basis, while its costs and columns change."""

from typing import Any

import highspy
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.base.errors import OptimisationError
from lexgp_core.base.language import _
from lexgp_core.solver.watch import out_of_time, seconds_left

TOLERANCE = 1e-9
Status = highspy.HighsModelStatus

_ANSWERS = (Status.kOptimal, Status.kInfeasible, Status.kUnbounded)
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",  # it would discard the basis that each run hands to the next
    "simplex_strategy": 0,  # primal from a feasible basis, and dual otherwise
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
    "small_matrix_value": 1e-12,
}


class Infeasible(OptimisationError):
    """No point meets every constraint."""


class Unbounded(OptimisationError):
    """The objective can fall without end."""


def no_answer(status: str) -> OptimisationError:
    return OptimisationError(
        _(
            "The solver stopped without an answer ({status}). Look for a figure or a weight that "
            "is millions of times the others.",
            status=status,
        )
    )


class Model:
    def __init__(self, row_lower: Floats, row_upper: Floats) -> None:
        self._highs: Any = highspy.Highs()  # its type stubs lack some of its methods
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        none = np.empty(0, dtype=np.int32)
        self._highs.addRows(len(row_lower), row_lower, row_upper, 0, none, none, np.empty(0))
        self.row_bounds = np.array([row_lower, row_upper])
        self.bounds = np.empty((2, 0))

    def add_matrix(self, matrix: sparse.csc_array, lower: Floats, upper: Floats) -> None:
        self.add_columns(matrix.indptr[:-1], matrix.indices, matrix.data, np.array([lower, upper]))

    def add_columns(
        self, starts: Indices, rows: Indices, values: Floats, bounds: Floats | None = None
    ) -> None:
        """At no cost, and without `bounds` not negative."""
        count = len(starts)
        bounds = np.repeat([[0], [np.inf]], count, axis=1) if bounds is None else bounds
        self._highs.addCols(count, np.zeros(count), *bounds, len(values), starts, rows, values)
        self.bounds = np.hstack([self.bounds, bounds])

    def set_costs(self, costs: Floats) -> None:
        """Those of the first columns."""
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def fix(self, columns: Indices, values: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns, values, values)
        self.bounds[:, columns] = values

    def run(self) -> Status:
        """Optimal, infeasible or unbounded. Anything else is an error, whatever values it left."""
        for _attempt in range(2):
            # HiGHS counts its time limit from the model's first run.
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds_left())
            self._highs.run()
            status: Status = self._highs.getModelStatus()
            if status in _ANSWERS:
                return status
            if status == Status.kTimeLimit:
                raise out_of_time()
            self._highs.clearSolver()  # a basis gone bad from round-off: start afresh
        raise no_answer(self._highs.modelStatusToString(status))

    def values(self) -> Floats:
        return np.fromiter(self._highs.getSolution().col_value, float)

    def row_duals(self) -> Floats:
        return np.fromiter(self._highs.getSolution().row_dual, float)

    def proof_of_infeasibility(self) -> Floats:
        return np.asarray(self._highs.getDualRay()[2])

    def unbounded_direction(self) -> Floats:
        return np.asarray(self._highs.getPrimalRay()[2])

    def hold(self, free_columns: Mask | bool = False, free_rows: Mask | bool = False) -> None:
        """Keep to the optima of the last run from now on, by complementary slackness.

        A column with a reduced cost stays at its bound, and a row with a dual stays tight. Unlike
        a bound on the objective, this needs no allowance that later levels could spend.
        """
        found = self._highs.getSolution()
        columns = _pinned(found.col_dual, found.col_value, self.bounds, free_columns)
        rows, values = _pinned(found.row_dual, found.row_value, self.row_bounds, free_rows)
        self.fix(*columns)
        self._highs.changeRowsBounds(len(rows), rows, values, values)
        self.row_bounds[:, rows] = values


def _pinned(
    duals: list[float], values: list[float], bounds: Floats, free: Mask | bool
) -> tuple[Indices, Floats]:
    dual = np.asarray(duals)
    bound = np.where(dual > 0, bounds[0], bounds[1])
    pinned = (abs(dual) > TOLERANCE) & (abs(values - bound) <= TOLERANCE) & np.logical_not(free)
    return np.flatnonzero(pinned), bound[pinned]
