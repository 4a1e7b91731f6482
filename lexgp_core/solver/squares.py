"""The least sum of squares over a polyhedron, with only the rows and weights that it needs.

Most rows of the mix end well inside their constraints. Such a row rests on a mix that it already
has, and its constraints are only checked. The others are solved for, with their weights priced in.
"""

import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.solver.blocks import block_of_rows
from lexgp_core.solver.highs import no_answer
from lexgp_core.solver.program import SHARED, Polyhedron
from lexgp_core.solver.quadratic import Point, Quadratic

FEW_WEIGHTS = 2000
"""Up to this many are all taken from the start, since one solve is quicker than several."""
ENTERING = 10
"""The weights that a row of the mix takes in at a time."""
STRETCH = 1000
"""Of the objective. Deviations are a few per cent, and the solver's tolerances are absolute."""
NO_GAIN, NO_BREACH = 1e-7, 1e-10


def least_squares(
    polyhedron: Polyhedron, curvature: Floats, centre: Floats, mixes: sparse.csr_array
) -> tuple[Floats, sparse.csr_array]:
    """The columns and the weights that minimise Σ curvature·(x − centre)². The polyhedron's start
    must hold a point of it, and its rows begin by resting on `mixes`."""
    p, program = polyhedron, _Program(polyhedron, STRETCH * curvature, centre)
    at_hand = p.usable.copy() if p.usable.sum() <= FEW_WEIGHTS else p.start.toarray() > 0
    mixes = sparse.csr_array(mixes.multiply(p.usable))
    solved = program.broken(program.origin, mixes) | program.uncurved
    solved |= solved.any() and (at_hand == p.usable).all()
    may_rest = True
    while True:
        values, found, duals = program.solve(solved, at_hand)
        mixes = sparse.csr_array(mixes.multiply(~solved[:, None])) + found
        entering = _entering(p, duals, p.usable & ~at_hand)
        outside = ~solved & program.broken(values, mixes)
        if not entering.size and not outside.any():
            return _checked(p, values.clip(p.lower, p.upper), mixes)
        if may_rest:  # once only, or rows could come and go for ever
            solved, may_rest = program.held_back(values, duals) | program.uncurved, False
        at_hand[tuple(entering)], solved = True, solved | outside
        solved[entering[0]] = True


def _checked(
    p: Polyhedron, values: Floats, mixes: sparse.csr_array
) -> tuple[Floats, sparse.csr_array]:
    """In the polyhedron's own scale, where no scaling can hide a broken row."""
    rows = p.row_values(values, mixes)
    if not (np.maximum(rows - p.row_upper, p.row_lower - rows) <= 1e-7 * (1 + abs(rows))).all():
        raise no_answer("Inexact")
    return values, mixes


def _entering(p: Polyhedron, duals: Floats, absent: Mask) -> Indices:
    return p.entering(-duals, absent, ENTERING, NO_GAIN)


class _Program:
    """In the deviations of the columns that can move, scaled to a curvature of one. Its rows are
    scaled to match, since a table's smallest unit can be a millionth of its largest."""

    def __init__(self, polyhedron: Polyhedron, curvature: Floats, centre: Floats) -> None:
        self._polyhedron = p = polyhedron
        self._row_owner = block_of_rows(p, np.arange(len(p.mix_row)), p.owner)
        self._free = free = (p.lower < p.upper) & ~(_only_tightens(p) & (curvature == 0))
        self.origin, self._is_curved = np.where(free, centre, p.lower), curvature[free] > 0
        self._scale = np.where(self._is_curved, curvature[free], STRETCH) ** -0.5
        self._matrix = matrix = p.matrix[:, free]  # a copy, scaled in place
        matrix.data *= self._scale.repeat(np.diff(matrix.indptr))
        limit = p.row_upper - p.matrix @ self.origin
        self._row_scale = _row_scales(matrix, limit, p.mix_row)
        matrix.data *= self._row_scale[matrix.indices]
        self._limit = self._row_scale * limit
        self.uncurved = self._owners(np.zeros(len(limit), dtype=bool), free & (curvature == 0))
        """The rows of the mix with a column that only their constraints keep in place."""

    def solve(self, solved: Mask, at_hand: Mask) -> tuple[Floats, sparse.csr_array, Floats]:
        """Values, weights and duals, with only these rows of the mix kept to their constraints."""
        p, weights = self._polyhedron, np.array((at_hand & solved[:, None]).nonzero())
        rows, bounded = (np.append(solved, True)[owner] for owner in (self._row_owner, p.owner))
        columns, sizes = self._weight_columns(weights)
        lower, upper = (
            (np.where(bounded, bound, none) - self.origin)[self._free] / self._scale
            for bound, none in ((p.lower, -np.inf), (p.upper, np.inf))
        )

        def duals_of(point: Point) -> Floats:
            duals = np.zeros(len(rows))
            duals[rows] = point.duals * self._row_scale[rows]
            return duals

        point = Quadratic(
            curvature=np.append(self._is_curved, np.zeros(len(sizes))),
            matrix=sparse.hstack([self._matrix, columns], format="csc").tocsr()[rows],
            limit=self._limit[rows],
            is_equality=np.isfinite(p.row_lower[rows]),
            lower=np.append(lower, np.zeros(len(sizes))),
            upper=np.append(upper, np.full(len(sizes), np.inf)),
        ).solve(lambda near: bool(_entering(p, duals_of(near), p.usable & ~at_hand).size))

        values = self.origin.copy()
        moves, amounts = np.split(point.x, [len(lower)])
        values[self._free] += moves * self._scale
        used = amounts > 0
        return values, p.weight_matrix(weights[:, used], (amounts / sizes)[used]), duals_of(point)

    def broken(self, values: Floats, mixes: sparse.csr_array) -> Mask:
        """The rows of the mix that break a constraint of their own."""
        p, rows = self._polyhedron, self._polyhedron.row_values(values, mixes)
        breach = np.maximum(rows - p.row_upper, p.row_lower - rows)
        return self._owners(
            breach > NO_BREACH, np.maximum(values - p.upper, p.lower - values) > NO_BREACH
        )

    def held_back(self, values: Floats, duals: Floats) -> Mask:
        """Those that a constraint of their own stops."""
        p = self._polyhedron
        at_a_bound = np.minimum(p.upper - values, values - p.lower) <= NO_GAIN
        return self._owners(abs(duals) > NO_GAIN, at_a_bound & self._free)

    def _owners(self, rows: Mask, columns: Mask) -> Mask:
        owners = np.append(self._row_owner[rows], self._polyhedron.owner[columns])
        return np.bincount(owners[owners != SHARED], minlength=len(self._polyhedron.mix_row)) > 0

    def _weight_columns(self, weights: Indices) -> tuple[sparse.csc_array, Floats]:
        """Each divided by its largest entry, and those."""
        starts, rows, entries = self._polyhedron.weight_columns(weights)
        entries = (entries * self._row_scale[rows]).reshape(
            len(starts), self._polyhedron.points.shape[1]
        )
        sizes = np.where(entries.any(axis=1), abs(entries).max(axis=1), 1)
        data = (entries / sizes[:, None]).ravel(), rows, np.append(starts, len(rows))
        return sparse.csc_array(data, shape=(len(self._limit), len(starts))), sizes


def _only_tightens(p: Polyhedron) -> Mask:
    """The columns that every row would rather have at their lower bound."""
    entries = p.matrix.tocoo()
    loosens = (entries.data < 0) | np.isfinite(p.row_lower)[entries.row]
    return np.isfinite(p.lower) & ~np.isin(np.arange(len(p.lower)), entries.col[loosens])


def _row_scales(matrix: sparse.csc_array, limit: Floats, mix_row: Indices) -> Floats:
    """A row's largest entry becomes one. A row with nothing but weights in it gets the limit that
    is usual among the other rows of its mix."""
    largest = np.zeros(len(limit))
    np.maximum.at(largest, matrix.indices, abs(matrix.data))
    scale, has_entries = 1 / np.where(largest > 0, largest, 1), largest[mix_row] > 0
    limits = abs(limit * scale)[mix_row]
    usual = (limits * has_entries).sum(axis=1) / np.maximum(1, has_entries.sum(axis=1))
    to_usual = np.where(usual > 1e-6, usual, 1)[:, None] / np.where(limits > 1e-9, limits, 1)
    scale[mix_row] *= np.where(has_entries, 1, to_usual)
    return scale
