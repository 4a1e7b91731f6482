"""The simplex method on a whole polyhedron, with the cone's weights priced in as needed."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.solver.highs import TOLERANCE, Infeasible, Model, Status, Unbounded
from lexgp_core.solver.program import Polyhedron

ENTERING = 8
"""The weights that a row of the mix takes in at a time."""


class Simplex:
    """The model's columns are the polyhedron's, and then the weights in the order they came in."""

    def __init__(self, polyhedron: Polyhedron) -> None:
        self._polyhedron = p = polyhedron
        self.model = Model(p.row_lower, p.row_upper)
        self.model.add_matrix(p.matrix, p.lower, p.upper)
        self._weights: Indices = np.empty((2, 0), dtype=np.intp)  # (mix row, point) by column
        self._absent = p.usable.copy()  # those that may yet come in
        self._entering: Indices = np.array(p.start.tocoo().coords)

    def minimise(self, cost: Floats, *, roughly: bool = False) -> bool:
        """Whether it reached the optimum. To minimise `roughly` is to stop at the first feasible
        run, and leave the weights that it calls for until the next."""
        self.model.set_costs(cost)
        while True:
            self._take_in_weights()
            status = self.model.run()
            if status == Status.kUnbounded:
                raise Unbounded
            feasible = status == Status.kOptimal
            # Where the weights at hand are too few, the proof of that prices the missing ones.
            duals = self.model.row_duals() if feasible else self.model.proof_of_infeasibility()
            self._entering = self._polyhedron.entering(duals, self._absent, ENTERING, TOLERANCE)
            if feasible and (roughly or not self._entering.size):
                return not self._entering.size
            if not self._entering.size:
                raise Infeasible

    def hold(self, free_columns: Mask | bool = False, free_rows: Mask | bool = False) -> None:
        if (duals := self.model.row_duals()).any():
            # A weight that would raise this level may never come in.
            self._absent &= self._polyhedron.reduced_costs(duals) <= TOLERANCE
        self.model.hold(free_columns, free_rows)

    def optimum(self, columns: Floats | None = None) -> tuple[Floats, sparse.csr_array]:
        """The polyhedron's columns and the cone's weights, of the last run or of `columns`."""
        columns = self.model.values() if columns is None else columns
        values, weights = np.split(columns, [len(self._polyhedron.lower)])
        used = np.flatnonzero(weights)
        return values, self._polyhedron.weight_matrix(self._weights[:, used], weights[used])

    def row_values(self, columns: Floats) -> Floats:
        return self._polyhedron.row_values(*self.optimum(columns))

    def face(self) -> Polyhedron:
        """The points that the holds so far have left, starting from the weights now at hand."""
        p, (lower, upper) = self._polyhedron, self.model.bounds
        width, (row_lower, row_upper) = len(p.lower), self.model.row_bounds
        usable, at_hand = self._absent.copy(), upper[width:] > 0
        usable[tuple(self._weights)] = at_hand
        return replace(
            p,
            lower=lower[:width],
            upper=upper[:width],
            row_lower=row_lower,
            row_upper=row_upper,
            start=p.weight_matrix(self._weights[:, at_hand], np.ones(at_hand.sum())),
            usable=usable,
        )

    def _take_in_weights(self) -> None:
        if (weights := self._entering).size:
            self.model.add_columns(*self._polyhedron.weight_columns(weights))
            self._weights, self._entering = np.hstack([self._weights, weights]), weights[:, :0]
            self._absent[tuple(weights)] = False
