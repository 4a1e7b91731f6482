"""What a unit could achieve: any point no better than a mix of observed units (14–16, 22, 23)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.models.envelope import Frontier, weighted_sum
from lexgp_core.models.goals import Goals
from lexgp_core.models.limits import membership
from lexgp_core.solver import AnyLevel, Infeasible, Level, Program, Squares, solve


@dataclass(frozen=True, eq=False)
class Allocation:
    targets: Floats
    peers: sparse.csr_array
    """λ: units × units."""
    stages: dict[str, Floats] = field(default_factory=dict)
    """The targets after each level, by its name."""
    unattainable: Mask | None = None
    """From a method that ignores the technology: the units whose target no mix supports."""


class Technology:
    """s·t[r] ≥ Σ_j λ[r,j]·s·z[j], for goals in standard form.

    A fixed variable has its observed value in place of t. The inequality lets a limit hold a unit
    inside the frontier, and makes it exact to take only efficient units as peers.
    """

    def __init__(
        self,
        goals: Goals,
        bounds: tuple[Floats, Floats],
        *,
        variable_returns: bool,
        frontier: Frontier | None = None,
    ) -> None:
        if (bounds[0] > bounds[1]).any():
            raise Infeasible
        self.targets = cp.Variable(bounds[0].shape, bounds=list(bounds))
        self.constraints: list[cp.Constraint] = []
        self._sign, self._fixed = goals.sign, goals.fixed
        self._frontier, self._variable_returns = (
            frontier or goals.reference.frontier,
            variable_returns,
        )

    @classmethod
    def within_limits(cls, goals: Goals, bounds: tuple[Floats, Floats] | None = None) -> Self:
        """The technology of every centralised method. `bounds` replace the units' own limits."""
        limits, returns = goals.limits, goals.scenario.variable_returns
        technology = cls(goals, bounds or (limits.lower, limits.upper), variable_returns=returns)
        group_totals = membership(limits.group) @ technology.targets
        if (floored := limits.group_lower > 0).any():
            technology.constraints.append(group_totals[floored] >= limits.group_lower[floored])
        if (capped := limits.group_upper < np.inf).any():
            technology.constraints.append(group_totals[capped] <= limits.group_upper[capped])
        return technology

    def minimise(
        self,
        levels: Sequence[AnyLevel],
        *,
        break_ties: bool = True,
        slack_weights: Sequence[Floats] = (),
    ) -> Allocation:
        """Minimise the levels in turn, and then choose one of the allocations that remain.

        Many mixes lie behind a target inside the frontier. `slack_weights` choose the one that
        leaves the most slack, as the assessment would.
        """
        is_unique = isinstance(levels[-1], Squares)
        levels = [*levels, self._tie_break()] if break_ties and not is_unique else [*levels]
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

    def program(self, levels: Sequence[AnyLevel], covered: cp.Expression | None = None) -> Program:
        """The levels, with each target, or each row of `covered`, matched by a mix of peers."""
        covered = self.targets if covered is None else covered
        count, width = len(self._sign), self._frontier.points.shape[1]
        signed = covered @ (np.eye(count, width) * self._sign[:, None])
        return self._frontier.envelope(
            signed + np.pad(self._fixed, [(0, 0), (count, 0)]),
            levels,
            self.constraints,
            variable_returns=self._variable_returns,
        )

    def _tie_break(self) -> Level:
        """Costs with no pattern have one optimum, so round-off cannot choose among tied plans."""
        costs = np.random.default_rng(0).uniform(1, 2, self.targets.shape) * self._sign
        return Level("ties", weighted_sum(costs / len(costs), self.targets))


def no_worse_than(point: Floats, sign: Floats) -> tuple[Floats, Floats]:
    """The bounds that let no input rise and no output fall."""
    return np.where(sign > 0, 0.0, point), np.where(sign > 0, point, np.inf)
