"""One HiGHS model, kept across the levels, with the cone's weights priced in as needed."""

from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

from lexgp_core.arrays import Floats, Indices
from lexgp_core.errors import OptimisationError
from lexgp_core.solver.program import Polyhedron

TOLERANCE = 1e-9
Status = highspy.HighsModelStatus


class Infeasible(OptimisationError):
    """No point meets every constraint."""


class Unbounded(OptimisationError):
    """The objective can fall without end."""


@dataclass(frozen=True, eq=False)
class Point:
    """The values of the columns, with the cone's weights last, and of the rows."""

    columns: Floats
    rows: Floats


class Simplex:
    """Minimises one cost after another, each among the optima of those before it."""

    def __init__(self, polyhedron: Polyhedron) -> None:
        self._polyhedron = p = polyhedron
        self._width = len(p.lower)
        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        none = np.empty(0, dtype=np.int32)
        self._highs.addRows(len(p.row_lower), p.row_lower, p.row_upper, 0, none, none, np.empty(0))
        self._add_columns(p.lower, p.upper, p.matrix.indptr[:-1], p.matrix.indices, p.matrix.data)
        self._weights: Indices = np.empty((2, 0), dtype=np.intp)  # (mix row, point) by column
        self._held_prices: list[Floats] = []
        self._add_weights(np.array(p.start.tocoo().coords))

    def minimise(self, cost: Floats) -> None:
        self._highs.changeColsCost(self._width, np.arange(self._width, dtype=np.int32), cost)
        while True:
            status = self._run()
            if status == Status.kUnbounded:
                raise Unbounded
            feasible = status == Status.kOptimal
            # Where the weights at hand are too few, the proof of that prices the missing ones.
            duals = self._highs.getSolution().row_dual if feasible else self._highs.getDualRay()[2]
            entering = self._price(np.asarray(duals))
            if entering.size:
                self._add_weights(entering)
            elif feasible:
                return
            else:
                raise Infeasible

    def hold(self, optimum: Point | None = None) -> None:
        """Keep to the optima of the last cost from now on, by complementary slackness.

        A column with a reduced cost stays at its bound, and a row with a dual stays tight. Unlike
        a bound on the objective, this needs no allowance that later levels could spend. What
        `optimum` has off its bound stays free whatever its dual, so round-off cannot cut it off.
        """
        solution, lp, optimum = (
            self._highs.getSolution(),
            self._highs.getLp(),
            optimum or self.point(),
        )
        row_duals = np.asarray(solution.row_dual)
        columns, bounds = _pinned(solution.col_dual, optimum.columns, lp.col_lower_, lp.col_upper_)
        self._highs.changeColsBounds(len(columns), columns, bounds, bounds)
        rows, bounds = _pinned(row_duals, optimum.rows, lp.row_lower_, lp.row_upper_)
        self._highs.changeRowsBounds(len(rows), rows, bounds, bounds)
        self._held_prices.append(self._prices(row_duals))

    def point(self) -> Point:
        solution = self._highs.getSolution()
        return Point(np.asarray(solution.col_value), np.asarray(solution.row_value))

    def optimum(self, point: Point | None = None) -> tuple[Floats, sparse.csr_array]:
        """The ordinary columns, and the cone's weights."""
        values, weights = np.split((point or self.point()).columns, [self._width])
        used = weights > 0
        shape = len(self._polyhedron.mix_row), len(self._polyhedron.points)
        return values, sparse.csr_array((weights[used], tuple(self._weights[:, used])), shape=shape)

    def _run(self) -> Status:
        self._highs.run()
        status = self._highs.getModelStatus()
        if status not in (Status.kOptimal, Status.kInfeasible, Status.kUnbounded):
            raise OptimisationError(
                f"The solver stopped without an answer ({self._highs.modelStatusToString(status)})."
                " Look for a figure or a weight that is millions of times the others."
            )
        return status

    def _prices(self, row_duals: Floats) -> Floats:
        """The reduced cost of each entry of the mix."""
        return -row_duals[self._polyhedron.mix_row] * self._polyhedron.mix_coefficient

    def _price(self, row_duals: Floats) -> Indices:
        """For each row of the mix, the absent weight that would lower the cost fastest."""
        points = self._polyhedron.points.T
        reduced = self._prices(row_duals) @ points
        reduced[tuple(self._weights)] = 0
        for prices in self._held_prices:
            reduced[prices @ points > TOLERANCE] = 0
        best = np.array([np.arange(len(reduced)), reduced.argmin(axis=1)])
        return best[:, reduced[tuple(best)] < -TOLERANCE]

    def _add_weights(self, weights: Indices) -> None:
        p, (row, point) = self._polyhedron, weights
        self._add_columns(
            np.zeros(len(row)),
            np.full(len(row), np.inf),
            np.arange(len(row)) * p.points.shape[1],
            p.mix_row[row].ravel(),
            (p.mix_coefficient[row] * p.points[point]).ravel(),
        )
        self._weights = np.hstack([self._weights, weights])

    def _add_columns(
        self, lower: Floats, upper: Floats, starts: Indices, rows: Indices, values: Floats
    ) -> None:
        self._highs.addCols(
            len(lower), np.zeros(len(lower)), lower, upper, len(values), starts, rows, values
        )


def _pinned(duals: Floats, values: Floats, lower: Floats, upper: Floats) -> tuple[Indices, Floats]:
    """Which columns or rows complementary slackness pins, and to what."""
    duals = np.asarray(duals)
    bound = np.where(duals > 0, lower, upper)
    pinned = (abs(duals) > TOLERANCE) & (abs(values - bound) <= TOLERANCE)
    return np.flatnonzero(pinned), bound[pinned]


_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",  # it would discard the basis that each run hands to the next
    "simplex_strategy": 0,  # primal from a feasible basis, and dual otherwise
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
    "small_matrix_value": 1e-12,
}
