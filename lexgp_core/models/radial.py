"""Radial scores: the one factor by which a unit could scale all of its inputs, or its outputs.

Charnes, Cooper & Rhodes (1978) under constant returns, Banker, Charnes & Cooper (1984) under
variable ones, fixed variables as in Banker & Morey (1986), and Andersen & Petersen (1993).
"""

from threading import Lock

import cvxpy as cp
import numpy as np
from cachetools import LRUCache, cached

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.models.envelope import Frontier
from lexgp_core.models.frontier import ReferenceSet
from lexgp_core.solver import Level, Unbounded, admitted, solve

SAME_SCORE = 1e-7
NO_BREACH = 1e-9


@cached(
    LRUCache(16_000_000, getsizeof=lambda scores: 40 * scores.nbytes),
    key=lambda reference, scaled, returns: (*reference.key, scaled.tobytes(), returns),
    lock=Lock(),
)
def radial_scores(reference: ReferenceSet, scaled: Mask, variable_returns: bool) -> Floats:
    """θ where inputs are `scaled`, and 1/φ where outputs are. NaN with nothing to scale."""
    with admitted(len(reference.points)):
        scores = scores_against(reference.points, reference.frontier, scaled, variable_returns)
    profile = np.column_stack([reference.points, reference.kind])
    _profiles, first, same = np.unique(profile, True, True, axis=0)
    scores = scores[first[same]]  # so that round-off cannot tell identical units apart
    return np.where(scores > 1 - SAME_SCORE, 1.0, scores)


def super_efficiency(reference: ReferenceSet, scaled: Mask, variable_returns: bool) -> Floats:
    """The same with each unit left out of its own mix, and NaN where no mix then exists."""
    scores = radial_scores(reference, scaled, variable_returns).copy()
    rows = np.flatnonzero(scores == 1)  # any other does better without itself
    scores[rows] = among_others(reference.points[rows], rows, reference, scaled, variable_returns)
    return scores


def among_others(
    points: Floats, units: Indices, reference: ReferenceSet, scaled: Mask, variable_returns: bool
) -> Floats:
    """The score of each unit's point against a mix without that unit, or NaN if none exists."""
    scores = np.full(len(units), np.nan)
    with admitted(len(reference.points)):
        frontier = reference.with_runners_up
        if (some := frontier.without(units, units).usable.any(axis=1)).any():
            others = frontier.without(units[some], units[some])
            scores[some] = scores_against(
                points[some], others, scaled, variable_returns, may_be_outside=True
            )
    return scores


def scores_against(
    points: Floats,
    frontier: Frontier,
    scaled: Mask,
    variable_returns: bool,
    *,
    may_be_outside: bool = False,
) -> Floats:
    """Minimise θ, or maximise φ. A breach, minimised first, keeps a point that no mix can match
    from making the whole program infeasible."""
    count, ray = len(points), points * scaled
    way = np.sign(ray.sum(axis=1))  # +1 to shrink inputs, −1 to grow outputs
    factor = cp.Variable((count, 1), nonneg=True)
    covered = points - ray + cp.multiply(ray, factor)
    levels = [Level("scores", way / count @ factor[:, 0])]
    if may_be_outside:
        breach = cp.Variable((count, 1), nonneg=True)
        covered += breach @ np.ones((1, points.shape[1]))
        levels.insert(0, Level("scores", cp.sum(breach) / count))
    try:
        found = solve(frontier.envelope(covered, levels, variable_returns=variable_returns))[-1]
    except Unbounded:  # some unit makes output from no input, and could be scaled without end
        return np.full(count, np.nan)
    best = found[factor][:, 0]
    exists = (way > 0) | ((way < 0) & (best > NO_BREACH))
    if may_be_outside:
        exists &= found[breach][:, 0] <= NO_BREACH
    return np.asarray(np.where(exists, best, np.nan) ** np.where(way < 0, -1, 1))
