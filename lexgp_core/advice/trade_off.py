"""What one total costs in another."""

import heapq
from dataclasses import dataclass, replace
from typing import NamedTuple

import cvxpy as cp
import numpy as np
import pandas as pd

from lexgp_core.advice.totals import change_pct, other_goals, other_goals_only, others_met
from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain
from lexgp_core.models.technology import Technology
from lexgp_core.planning.study import Study
from lexgp_core.solver import Solver, Unbounded

ON_THE_LINE = 1e-7
"""In percentage points."""
MOST_UNIT_SOLVES, FEWEST_SOLVES = 40_000, 12
WINDOW = 3
"""A curve with no end is cut where a total reaches this many times today's."""


@dataclass(frozen=True, eq=False)
class TradeOff:
    corners: pd.DataFrame
    """The two totals' changes in per cent, with the first rising."""
    gap: float
    """Zero if every corner was found. Otherwise, how far beyond a line the true curve can lie."""
    others_met: bool
    """If not, the other goals are held as near as they can be."""
    endless: bool = False
    """Whether it was cut at WINDOW."""
    before_rounding: bool = False
    """Whether a plan has whole targets, which the curve does not."""

    def second_at(self, first: float) -> float:
        return float(np.interp(first, self.corners.iloc[:, 0], self.corners.iloc[:, 1]))


class _Corner(NamedTuple):
    point: Floats
    """s·change, so that less is better in both."""
    normal: Floats
    """The weights that it minimises."""


def trade_off(study: Study, first: str, second: str) -> TradeOff:
    pair = tuple(map(study.scenario.adjustable.index, (first, second)))
    curve = study.solved(other_goals_only(study.problem, [first, second]), _curve, pair)
    return replace(curve, before_rounding=bool(study.scenario.whole))


def _curve(goals: Goals, pair: tuple[int, int]) -> TradeOff:
    try:
        return _trace(goals, list(pair), Technology.within_limits(goals))
    except Unbounded:
        technology = Technology.within_limits(goals)
        totals = cp.sum(technology.targets, axis=0)[list(pair)]
        technology.constraints.append(totals <= WINDOW * goals.total[list(pair)])
        return replace(_trace(goals, list(pair), technology), endless=True)


def _trace(goals: Goals, pair: list[int], technology: Technology) -> TradeOff:
    """Aneja & Nair's search: between two corners, minimise across the line that joins them. That
    finds a new corner, or proves the line. The widest gap goes first, in case the budget ends."""
    targets, sign = technology.targets, goals.sign[pair]
    gains = [gain(targets, goals, weight) for weight in np.eye(len(goals.total))[pair]]
    solver = Solver(technology.program([other_goals(targets, goals, pair), *gains]))
    met = others_met(solver.minimise(np.array([1.0, 0, 0]))[targets], goals, pair)
    solver.hold()

    def corner(normal: Floats) -> _Corner:
        best = solver.minimise(np.append(0, normal))[targets]
        return _Corner(sign * change_pct(best, goals)[pair], normal)

    corners = [corner(normal) for normal in np.eye(2)]
    gaps = [(-_gap(*corners), 0, 1)]
    for _solve in range(max(FEWEST_SOLVES, MOST_UNIT_SOLVES // len(goals.observed))):
        if not gaps or -gaps[0][0] <= ON_THE_LINE:
            break
        _widest, left, right = heapq.heappop(gaps)
        found = corner(_across(corners[left], corners[right]))
        if found.normal @ (corners[left].point - found.point) > ON_THE_LINE:
            corners.append(found)
            for ends in ((left, len(corners) - 1), (len(corners) - 1, right)):
                heapq.heappush(gaps, (-_gap(*(corners[end] for end in ends)), *ends))

    points = np.array([c.point for c in corners])
    no_worse = np.asarray((points[None] <= points[:, None] + ON_THE_LINE).all(axis=2))
    beaten = (no_worse & ~no_worse.T).any(axis=1) | np.tril(no_worse & no_worse.T, -1).any(axis=1)
    names = [goals.scenario.adjustable[q] for q in pair]
    frame = pd.DataFrame(sign * points[~beaten], columns=names).sort_values(names[0])
    widest = -gaps[0][0] if gaps else 0.0
    return TradeOff(frame.reset_index(drop=True), widest if widest > ON_THE_LINE else 0.0, met)


def _across(left: _Corner, right: _Corner) -> Floats:
    normal = abs(left.point - right.point)[::-1]
    return np.asarray(normal / np.linalg.norm(normal))


def _gap(left: _Corner, right: _Corner) -> float:
    """The curve lies between the line and the point where its ends' tangents cross."""
    normals = np.array([left.normal, right.normal])
    if abs(left.point - right.point).min() <= ON_THE_LINE or abs(np.linalg.det(normals)) < 1e-12:
        return 0.0
    crossing = np.linalg.solve(normals, np.array([0, right.normal @ (right.point - left.point)]))
    return float(-_across(left, right) @ crossing)
