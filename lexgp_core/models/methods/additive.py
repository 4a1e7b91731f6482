"""The weighted additive model: how far each unit could improve alone, worsening nothing."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lexgp_core.base.arrays import Floats
from lexgp_core.models.envelope import Frontier
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain, unweighted_gain
from lexgp_core.models.technology import Allocation, Technology, no_worse_than
from lexgp_core.solver import Unbounded, solve

ZERO_SCORE = 1e-10


@dataclass(frozen=True, eq=False)
class Efficiency:
    projection: Allocation
    vrs: Floats
    crs: Floats
    returns_to_scale: NDArray[np.str_]


def additive(goals: Goals, frontier: Frontier | None = None) -> Allocation:
    """The non-centralised targets: each unit's projection under variable returns, on a plan's
    frontier unless another is given."""
    technology = _improvements(goals.observed, goals, frontier or goals.frontier, True)
    targets = technology.targets
    return technology.minimise(
        [gain(targets, goals, goals.weight), *unweighted_gain(targets, goals)]
    )


def efficiency(goals: Goals) -> Efficiency:
    """Scores under both returns to scale, and the returns to scale at each unit's projection."""
    frontier = goals.reference.frontier
    projection = additive(goals, frontier)
    vrs = _score(goals.observed, projection.targets, goals)
    from_projection = replace(frontier, cover=projection.peers[:, frontier.units])
    try:
        crs, _ = _at_constant_returns(goals.observed, goals, frontier)
        scale_slack, scale = _at_constant_returns(projection.targets, goals, from_projection)
    except Unbounded:  # some unit makes output from no input, and could be scaled without end
        return Efficiency(projection, vrs, np.full_like(vrs, np.nan), np.full(len(vrs), "unknown"))
    returns = np.select([scale_slack == 0, scale < 1], ["constant", "increasing"], "decreasing")
    return Efficiency(projection, vrs, crs, returns)


def influence(goals: Goals, projection: Allocation) -> Floats:
    """By unit: the share of the sum of all scores that goes when it may be no peer.

    Only a unit whose mix holds that peer can lose any score, so each such pair is solved again.
    """
    count = len(goals.observed)
    scores, mixes = _score(goals.observed, projection.targets, goals), projection.peers.tocoo()
    units, peers = np.array(mixes.coords)[:, (scores[mixes.row] > 0) & (mixes.row != mixes.col)]
    if not len(units):
        return np.zeros(count)
    frontier = goals.reference.with_runners_up.without(units, peers)
    pairs, point = replace(goals, reference=goals.reference.in_order(units)), goals.observed[units]
    technology = _improvements(point, pairs, frontier, True)
    best = solve(technology.program([gain(technology.targets, goals, goals.weight)]))[-1]
    lost = scores[units] - _score(point, best[technology.targets], goals)
    return np.bincount(peers, np.where(lost * count > ZERO_SCORE, lost, 0), count) / float(
        scores.sum()
    )


def _at_constant_returns(point: Floats, goals: Goals, frontier: Frontier) -> tuple[Floats, Floats]:
    """Each point's score, and its Σλ."""
    technology = _improvements(point, goals, frontier, False)
    best = technology.minimise([gain(technology.targets, goals, goals.weight)], break_ties=False)
    return _score(point, best.targets, goals), best.peers.sum(axis=1)


def _improvements(
    point: Floats, goals: Goals, frontier: Frontier, variable_returns: bool
) -> Technology:
    bounds = no_worse_than(point, goals.sign)
    return Technology(goals, bounds, variable_returns=variable_returns, frontier=frontier)


def _score(point: Floats, targets: Floats, goals: Goals) -> Floats:
    """Σ_q w·slack/T."""
    score = (point - targets) @ (goals.sign * goals.weight / goals.total)
    return np.where(score * len(score) > ZERO_SCORE, score, 0.0)
