"""The simplex method on a whole polyhedron, with the cone's weights priced in as needed."""

import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.solver.highs import TOLERANCE, Infeasible, Model, Status, Unbounded
from lexgp_core.solver.program import Polyhedron


class Simplex:
    """The model's columns are the polyhedron's, and then the weights in the order they came in."""

    def __init__(self, polyhedron: Polyhedron) -> None:
        self._polyhedron = p = polyhedron
        self.model = Model(p.row_lower, p.row_upper)
        self.model.add_matrix(p.matrix, p.lower, p.upper)
        self._weights: Indices = np.empty((2, 0), dtype=np.intp)  # (mix row, point) by column
        self._held_duals: list[Floats] = []
        self._add_weights(np.array(p.start.tocoo().coords))

    def minimise(self, cost: Floats) -> None:
        self.model.set_costs(cost)
        while True:
            status = self.model.run()
            if status == Status.kUnbounded:
                raise Unbounded
            feasible = status == Status.kOptimal
            # Where the weights at hand are too few, the proof of that prices the missing ones.
            duals = self.model.row_duals() if feasible else self.model.proof_of_infeasibility()
            entering = self._entering(duals)
            if entering.size:
                self._add_weights(entering)
            elif feasible:
                return
            else:
                raise Infeasible

    def hold(self, free_columns: Mask | bool = False, free_rows: Mask | bool = False) -> None:
        if (duals := self.model.row_duals()).any():
            self._held_duals.append(duals)
        self.model.hold(free_columns, free_rows)

    def optimum(self, columns: Floats | None = None) -> tuple[Floats, sparse.csr_array]:
        """The polyhedron's columns and the cone's weights, of the last run or of `columns`."""
        columns = self.model.values() if columns is None else columns
        values, weights = np.split(columns, [len(self._polyhedron.lower)])
        used = np.flatnonzero(weights)
        places = tuple(self._weights[:, used])
        return values, sparse.csr_array((weights[used], places), shape=self._polyhedron.start.shape)

    def row_values(self, columns: Floats) -> Floats:
        p, (values, weights) = self._polyhedron, self.optimum(columns)
        rows: Floats = p.matrix @ values
        rows[p.mix_row] += p.mix_coefficient * (weights @ p.points)
        return rows

    def _entering(self, row_duals: Floats) -> Indices:
        """For each row of the mix, the absent weight that would lower the cost fastest."""
        reduced = self._reduced_costs(row_duals)
        reduced[tuple(self._weights)] = 0
        for duals in self._held_duals:  # one that would raise an earlier level may never come in
            reduced[self._reduced_costs(duals) > TOLERANCE] = 0
        best = np.array([np.arange(len(reduced)), reduced.argmin(axis=1)])
        return best[:, reduced[tuple(best)] < -TOLERANCE]

    def _reduced_costs(self, row_duals: Floats) -> Floats:
        """Of every weight: mix rows × points."""
        p = self._polyhedron
        return (-row_duals[p.mix_row] * p.mix_coefficient) @ p.points.T

    def _add_weights(self, weights: Indices) -> None:
        p, (row, point) = self._polyhedron, weights
        self.model.add_columns(
            np.arange(len(row)) * p.points.shape[1],
            p.mix_row[row].ravel(),
            (p.mix_coefficient[row] * p.points[point]).ravel(),
        )
        self._weights = np.hstack([self._weights, weights])
