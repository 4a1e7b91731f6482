"""What a unit could achieve: any point no better than a mix of observed units (14–16, 22, 23)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from threading import Lock
from typing import Self

import cvxpy as cp
import numpy as np
from cachetools import LRUCache, cached
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import membership
from lexgp_core.solver import Cone, Infeasible, Level, Program, solve

BATCH_SIZE = 700
"""The units among which the frontier is sought at a time."""


@dataclass(frozen=True, eq=False)
class Allocation:
    targets: Floats
    peers: sparse.csr_array
    """λ: units × units."""
    stages: dict[str, Floats] = field(default_factory=dict)
    """The targets after each level, by its name."""


@dataclass(frozen=True, eq=False)
class Frontier:
    """The units that may serve as peers."""

    units: Indices
    points: Floats
    """Their s·z, adjustable variables first."""
    cover: sparse.csr_array
    """All units × peers: for each unit, a mix that is at least as good as it."""


class Technology:
    """s·t[r] ≥ Σ_j λ[r,j]·s·z[j], with λ ≥ 0, and Σ_j λ[r,j] = 1 under variable returns.

    A fixed variable has its observed value in place of t. The inequality lets a limit hold a unit
    inside the frontier, and makes it exact to take only efficient units as peers.
    """

    def __init__(
        self,
        sign: Floats,
        fixed: Floats,
        bounds: tuple[Floats, Floats],
        frontier: Frontier,
        *,
        variable_returns: bool,
    ) -> None:
        if (bounds[0] > bounds[1]).any():
            raise Infeasible
        self.targets = cp.Variable(bounds[0].shape, bounds=list(bounds))
        self.constraints: list[cp.Constraint] = []
        self._sign, self._fixed, self._frontier = sign, fixed, frontier
        self._variable_returns = variable_returns

    @classmethod
    def within_limits(cls, goals: Goals, bounds: tuple[Floats, Floats] | None = None) -> Self:
        """The technology of every centralised method. `bounds` replace the units' own limits."""
        limits = goals.limits
        technology = cls(
            goals.sign,
            goals.fixed,
            bounds or (limits.lower, limits.upper),
            efficient_frontier(goals),
            variable_returns=goals.scenario.returns_to_scale == "variable",
        )
        group_totals = membership(limits.group) @ technology.targets
        if (floored := limits.group_lower > 0).any():
            technology.constraints.append(group_totals[floored] >= limits.group_lower[floored])
        if (capped := limits.group_upper < np.inf).any():
            technology.constraints.append(group_totals[capped] <= limits.group_upper[capped])
        return technology

    def minimise(
        self,
        levels: Sequence[Level],
        *,
        break_ties: bool = True,
        slack_weights: Sequence[Floats] = (),
    ) -> Allocation:
        """Minimise the levels in turn, and then choose one of the allocations that remain.

        Many mixes lie behind a target inside the frontier. `slack_weights` choose the one that
        leaves the most slack, as the assessment would.
        """
        levels = [*levels, self._tie_break()] if break_ties else [*levels]
        covered = self.targets
        if slack_weights:
            slack = cp.Variable(self.targets.shape, nonneg=True)
            covered = self.targets - slack @ np.diag(self._sign)
            levels += [Level("peers", -weighted_sum(weight, slack)) for weight in slack_weights]
        solutions = solve(self.program(levels, covered))
        weights, count = solutions[-1].weights, self.targets.shape[0]
        peers = (weights.data, self._frontier.units[weights.indices], weights.indptr)
        return Allocation(
            targets=solutions[-1][self.targets],
            peers=sparse.csr_array(peers, shape=(count, count)),
            stages={lv.name: s[self.targets] for lv, s in zip(levels, solutions, strict=True)},
        )

    def program(self, levels: Sequence[Level], covered: cp.Expression | None = None) -> Program:
        """The levels, with each target, or each row of `covered`, matched by a mix of peers."""
        covered = self.targets if covered is None else covered
        points, count = self._frontier.points, len(self._sign)
        width = points.shape[1]
        if self._variable_returns:  # a coordinate of ones mixes to Σλ
            points = np.column_stack([points, np.ones(len(points))])
        mix = cp.Variable((len(self._fixed), points.shape[1]))
        signed = covered @ (np.eye(count, width) * self._sign[:, None])
        envelope = [mix[:, :width] <= signed + np.pad(self._fixed, [(0, 0), (count, 0)])]
        if self._variable_returns:
            envelope.append(mix[:, width] == 1)
        cone = Cone(mix, points, self._frontier.cover)
        return Program(levels, [*envelope, *self.constraints], cone)

    def _tie_break(self) -> Level:
        """Costs with no pattern have one optimum, so round-off cannot choose among tied plans."""
        costs = np.random.default_rng(0).uniform(1, 2, self.targets.shape) * self._sign
        return Level("ties", weighted_sum(costs / len(costs), self.targets))


def weighted_sum(weights: Floats, matrix: cp.Expression) -> cp.Expression:
    """Σ_r Σ_q weights·matrix. A vector of weights applies to every row."""
    return np.broadcast_to(weights, matrix.shape).ravel("F") @ cp.vec(matrix, order="F")


def no_worse_than(point: Floats, sign: Floats) -> tuple[Floats, Floats]:
    """The bounds that let no input rise and no output fall."""
    return np.where(sign > 0, 0.0, point), np.where(sign > 0, point, np.inf)


def efficient_frontier(goals: Goals) -> Frontier:
    """It depends on the table and the roles alone, so every scenario on them shares it."""
    return _frontier(np.hstack([goals.sign * goals.observed, goals.fixed]))


@cached(
    LRUCache(64_000_000, getsizeof=lambda frontier: 64 * frontier.cover.nnz),
    key=lambda points: (points.shape, points.tobytes()),
    lock=Lock(),
)
def _frontier(points: Floats) -> Frontier:
    """In batches, and then among their peers: pricing each unit against all takes n² time."""
    if (count := len(points) // BATCH_SIZE) < 2:
        return _peers_used(points)
    parts = np.array_split(np.arange(len(points)), count)
    batches = [_peers_used(points[part]) for part in parts]
    candidates = np.concatenate(
        [part[batch.units] for part, batch in zip(parts, batches, strict=True)]
    )
    merged = _peers_used(points[candidates])
    cover = sparse.block_diag([batch.cover for batch in batches], format="csr") @ merged.cover
    return Frontier(candidates[merged.units], merged.points, sparse.csr_array(cover))


def _peers_used(points: Floats) -> Frontier:
    """Improve every unit in every variable as far as possible, and keep the peers that this uses.

    They are efficient, and each unit is matched or beaten by a mix of them, so they span the whole
    technology under either returns to scale.
    """
    count, width = points.shape
    everyone = Frontier(np.arange(count), points, sparse.eye_array(count, format="csr"))
    bounds = np.full_like(points, -np.inf), points
    technology = Technology(np.ones(width), points[:, :0], bounds, everyone, variable_returns=True)
    slack = Level("efficient peers", cp.sum(technology.targets) / count)
    cover = technology.minimise([slack], break_ties=False).peers
    units = np.unique(cover.indices).astype(np.intp)
    return Frontier(units, points[units], cover[:, units])
