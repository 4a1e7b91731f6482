"""What a unit could achieve: any point no better than a mix of observed units (14–16, 22, 23)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.models.envelope import Frontier, weighted_sum
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import absolute_deviation
from lexgp_core.models.limits import Limits, membership
from lexgp_core.solver import AnyLevel, Infeasible, Level, Program, Squares, solve

Bounds = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class Allocation:
    targets: Floats
    peers: sparse.csr_array
    """λ: units × units, and with processes one such block for each, side by side."""
    stages: dict[str, Floats] = field(default_factory=dict)
    """The targets after each level, by its name."""
    unattainable: Mask | None = None
    """From a method that ignores the technology: the units whose target no mix supports."""
    links: dict[str, Floats] = field(default_factory=dict)
    """The links' targets after each level, where a plan may change them."""

    @property
    def final_links(self) -> Floats:
        return [np.empty((len(self.targets), 0)), *self.links.values()][-1]


class Technology:
    """s·t[r] ≥ Σ_j λ[r,j]·s·z[j], for goals in standard form.

    A fixed variable has its observed value in place of t. The inequality lets a limit hold a unit
    inside the frontier, and makes it exact to take only efficient units as peers. Each process has
    these rows for its own variables. Without a `frontier`, the peers are those of a plan.
    """

    def __init__(
        self,
        goals: Goals,
        bounds: Bounds,
        *,
        variable_returns: bool,
        frontier: Frontier | None = None,
    ) -> None:
        self.targets = _within(bounds)
        self.constraints: list[cp.Constraint] = []
        self._goals, self._variable_returns = goals, variable_returns
        self._frontier = frontier or goals.frontier
        self.links: cp.Variable | None = None
        """Where a plan may change them. Otherwise they stay at today's figures."""

    @classmethod
    def within_limits(
        cls, goals: Goals, bounds: Bounds | None = None, link_bounds: Bounds | None = None
    ) -> Self:
        """The technology of every centralised method. The bounds replace the units' own limits."""
        limits, returns = goals.limits, goals.scenario.variable_returns
        technology = cls(goals, bounds or (limits.lower, limits.upper), variable_returns=returns)
        technology.constraints += _on_groups(technology.targets, limits)
        if goals.links:
            limits = goals.links.limits
            technology.links = _within(link_bounds or (limits.lower, limits.upper))
            technology.constraints += _on_groups(technology.links, limits)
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
        levels = [*levels, *(self._tie_breaks(levels[-1]) if break_ties else [])]
        covered = self.targets
        if slack_weights:
            slack = cp.Variable(self.targets.shape, nonneg=True)
            covered = self.targets - slack @ np.diag(self._goals.sign)
            levels += [Level("peers", -weighted_sum(weight, slack)) for weight in slack_weights]
        solutions = solve(self.program(levels, covered))
        weights, count = solutions[-1].weights, self.targets.shape[0]
        in_process = self._frontier.in_process
        columns = self._frontier.units + count * in_process.argmax(axis=1)
        peers = (weights.data, columns[weights.indices], weights.indptr)
        after = {level.name: found for level, found in zip(levels, solutions, strict=True)}
        return Allocation(
            targets=solutions[-1][self.targets],
            peers=sparse.csr_array(peers, shape=(count, count * in_process.shape[1])),
            stages={name: found[self.targets] for name, found in after.items()},
            links={}
            if self.links is None
            else {n: found[self.links] for n, found in after.items()},
        )

    def program(self, levels: Sequence[AnyLevel], covered: cp.Expression | None = None) -> Program:
        """The levels, with each target, or each row of `covered`, matched by a mix of peers."""
        covered = self.targets if covered is None else covered
        goals, count = self._goals, len(self._goals.sign)
        if self._frontier.process is None:
            rows = np.eye(goals.reference.points.shape[1])
        else:
            rows = np.hstack(list(goals.processes.values()))
        signed = covered @ (rows[:count] * goals.sign[:, None])
        if self.links is not None:
            signed += self.links @ rows[count : (count := count + self.links.shape[1])]
        return self._frontier.envelope(
            signed + goals.reference.points[:, count:] @ rows[count:],
            levels,
            self.constraints,
            variable_returns=self._variable_returns,
        )

    def _tie_breaks(self, last: AnyLevel) -> list[Level]:
        """Links stay closest to today's. A sum of squares leaves no tie among the targets."""
        ties = [] if isinstance(last, Squares) else [_patternless(self.targets, self._goals.sign)]
        if self.links is None or not self._goals.links:
            return ties
        distance, defined = absolute_deviation(self.links, self._goals.links.observed)
        closest = Level("links", cp.sum(distance) / distance.shape[0], [defined])
        return [closest, *ties, replace(_patternless(self.links, 1), name="tied links")]


def _patternless(variable: cp.Variable, sign: Floats | int) -> Level:
    """Costs with no pattern have one optimum, so round-off cannot choose among tied plans."""
    costs = np.random.default_rng(0).uniform(1, 2, variable.shape) * sign
    return Level("ties", weighted_sum(costs / len(costs), variable))


def _within(bounds: Bounds) -> cp.Variable:
    if (bounds[0] > bounds[1]).any():
        raise Infeasible
    return cp.Variable(bounds[0].shape, bounds=list(bounds))


def _on_groups(targets: cp.Variable, limits: Limits) -> list[cp.Constraint]:
    if not limits.group_lower.any() and np.isinf(limits.group_upper).all():
        return []
    totals, constraints = membership(limits.group) @ targets, []
    if (floored := limits.group_lower > 0).any():
        constraints.append(totals[floored] >= limits.group_lower[floored])
    if (capped := limits.group_upper < np.inf).any():
        constraints.append(totals[capped] <= limits.group_upper[capped])
    return constraints


def no_worse_than(point: Floats, sign: Floats) -> Bounds:
    """The bounds that let no input rise and no output fall."""
    return np.where(sign > 0, 0.0, point), np.where(sign > 0, point, np.inf)
