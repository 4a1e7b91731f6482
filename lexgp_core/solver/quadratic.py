"""A convex quadratic program with a diagonal objective, solved to round-off.

Clarabel's interior point only nears the optimum: where a constraint is tight and has no price, a
figure is still off in its fifth digit. It does show which constraints are tight, and with those as
equalities the optimum is the solution of one linear system.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.solver.highs import no_answer
from lexgp_core.solver.watch import out_of_time, seconds_left

GAP, ROUND_OFF = 1e-10, 1e-11
IN_DOUBT = 1e4
"""A slack and its price within this factor of each other do not show which of them is zero."""
MOST_GUESSES, MOST_STEPS = 60, 12
PROXIMITY, DUAL_PROXIMITY = 1e-6, 1e-8
LONG_ROW = 2000
"""The entries past which a row is worth padding. Shorter ones are ordered quickly as they are."""


class Point(NamedTuple):
    x: Floats
    duals: Floats
    """Of the rows: not negative, unless the row is an equality."""


@dataclass(frozen=True, eq=False)
class Quadratic:
    """Minimise ½·Σ curvature·x², with matrix @ x ≤ limit, and lower ≤ x ≤ upper."""

    curvature: Floats
    matrix: sparse.csr_array
    limit: Floats
    is_equality: Mask
    lower: Floats
    upper: Floats

    def solve(self, is_enough: Callable[[Point], bool]) -> Point:
        """An optimum that its duals prove, or else one that Clarabel vouches for in full. The
        proof is spared where the caller says that a point near the optimum `is_enough`."""
        for with_care in (False, True):
            near, status = self._interior_point(with_care)
            if not np.isfinite(np.append(*near)).all():
                continue
            if is_enough(near):
                return near
            if point := self._exact(near):
                return point
            if status == clarabel.SolverStatus.Solved:
                return near
        raise no_answer(str(status))

    def _interior_point(self, with_care: bool) -> tuple[Point, object]:
        identity = sparse.eye_array(len(self.lower), format="csr")
        floored, capped = np.isfinite(self.lower), np.isfinite(self.upper)
        order, equalities = np.argsort(~self.is_equality, kind="stable"), self.is_equality.sum()
        parts = [self.matrix[order], -identity[floored], identity[capped]]
        rows = _padded(sparse.vstack(parts, format="csr"))
        limits = np.concatenate([self.limit[order], -self.lower[floored], self.upper[capped]])
        cones = [
            clarabel.ZeroConeT(equalities),
            clarabel.NonnegativeConeT(len(limits) - equalities),
        ]

        settings = clarabel.DefaultSettings()
        settings.verbose, settings.time_limit = False, seconds_left()
        settings.direct_solve_method = "qdldl"  # one thread, and so the same figures every time
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = GAP
        settings.iterative_refinement_enable = settings.equilibrate_enable = with_care
        settings.max_iter = 300 if with_care else 80
        objective = sparse.diags_array(self.curvature, format="csc"), np.zeros(len(self.lower))
        found = clarabel.DefaultSolver(*objective, rows, limits, cones, settings).solve()
        if found.status == clarabel.SolverStatus.MaxTime:
            raise out_of_time()
        duals = np.empty(len(order))
        duals[order] = found.z[: len(order)]
        return Point(np.array(found.x), duals), found.status

    def _exact(self, point: Point) -> Point | None:
        """Guess the tight constraints, and go towards the optimum of that guess until a slack or a
        dual reaches zero: the guess was wrong there. None if a few guesses do not settle it."""
        slack, price = self._slacks_and_prices(point)
        tight, rows = price > slack / IN_DOUBT, len(self.limit)
        tight[:rows] |= self.is_equality
        # Where both are next to nothing, as for a unit that stays on the frontier, both are zero.
        is_priced = np.where(
            self.is_equality, abs(price[:rows]) > GAP**0.4, price[:rows] > IN_DOUBT * slack[:rows]
        )
        point = Point(point.x, point.duals * is_priced)
        price = self._slacks_and_prices(point)[1]
        may_change = np.append(~self.is_equality, np.ones(2 * len(self.lower), dtype=bool))
        for _guess in range(MOST_GUESSES):
            seconds_left()
            best, error = self._with_equalities(point, tight)
            best_slack, best_price = self._slacks_and_prices(best)
            now, then = np.where(tight, price, slack), np.where(tight, best_price, best_slack)
            if not (wrong := np.flatnonzero(may_change & (then < -ROUND_OFF))).size:
                return best if error < 100 * ROUND_OFF else None
            ahead = now[wrong].clip(0)
            step = (steps := ahead / (ahead - then[wrong])).min()
            tight[wrong[steps <= step]] ^= True
            point = Point(*(a + step * (b - a) for a, b in zip(point, best, strict=True)))
            slack, price = self._slacks_and_prices(point)
        return None

    def _slacks_and_prices(self, point: Point) -> tuple[Floats, Floats]:
        """Of the rows, then the lower bounds, then the upper ones."""
        reduced = self.curvature * point.x + point.duals @ self.matrix
        slacks = [self.limit - self.matrix @ point.x, point.x - self.lower, self.upper - point.x]
        return np.concatenate(slacks), np.concatenate([point.duals, reduced, -reduced])

    def _with_equalities(self, near: Point, tight: Mask) -> tuple[Point, float]:
        """The optimum with just these constraints, and its error. Where it or its duals are not
        unique, proximal steps stay near the point given."""
        rows, at_lower, at_upper = np.split(tight, [len(self.limit), -len(self.lower)])
        x = np.where(at_lower, self.lower, np.where(at_upper, self.upper, near.x))
        free, duals, part = ~(at_lower | at_upper), near.duals * rows, self.matrix[rows]
        transposed = part.T  # once: SciPy takes longer to make it than to multiply by it
        inverse = free / np.where(self.curvature > 0, self.curvature, PROXIMITY)
        normal = (part * inverse) @ transposed + DUAL_PROXIMITY * sparse.eye_array(rows.sum())
        factors = splu(
            normal.tocsc(), "NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
        for _step in range(MOST_STEPS):
            reduced = self.curvature * x + transposed @ duals[rows]
            excess = part @ x - self.limit[rows]
            if (error := abs(np.append(excess, reduced[free])).max(initial=0)) < ROUND_OFF / 100:
                break
            change = factors.solve(excess - part @ (inverse * reduced))
            duals[rows] += change
            x -= inverse * (reduced + transposed @ change)
        return Point(x, duals), error


def _padded(rows: sparse.csr_array) -> sparse.csc_array:
    """With stored zeros in its long rows. Clarabel's ordering sets a row aside as dense only past
    15·√size entries, and takes quadratic time over a total that falls short of that."""
    dense = min(int(15 * np.sqrt(sum(rows.shape))) + 1, rows.shape[1])
    lengths = np.diff(rows.indptr)
    if not (long := np.flatnonzero((lengths > LONG_ROW) & (lengths < dense))).size:
        return rows.tocsc()
    entries = rows.tocoo()
    row, column = np.repeat(long, dense), np.tile(np.arange(dense), len(long))
    places = np.concatenate([entries.row, row]), np.concatenate([entries.col, column])
    return sparse.csc_array((np.append(entries.data, np.zeros(len(row))), places), rows.shape)
