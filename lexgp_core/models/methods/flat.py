"""The flat cut: every unit changes by the same percentage, whether or not it can."""

from dataclasses import replace

import cvxpy as cp
import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import gain
from lexgp_core.models.radial import NO_BREACH
from lexgp_core.models.technology import Allocation, Technology
from lexgp_core.models.whole_goals import WholeGoals, down
from lexgp_core.solver import Level


def flat(goals: Goals) -> Allocation:
    """t = z·A/T. The attainable point that falls least short of it shows who could not get there,
    and gives the others their peers."""
    targets = goals.observed * ((goals.total + goals.change) / goals.total)
    if isinstance(goals, WholeGoals):
        targets = _by_largest_remainder(targets, goals)
    anywhere = np.zeros_like(targets), np.full_like(targets, np.inf)
    technology = Technology(goals, anywhere, variable_returns=goals.scenario.variable_returns)
    breach = cp.Variable(targets.shape, nonneg=True)
    excess = (technology.targets - targets) @ np.diag(goals.sign)
    least = Level("breach", cp.sum(breach) / len(targets), [excess <= breach])
    most_slack = gain(technology.targets, goals, goals.weight, "peers")
    nearest = technology.minimise([least, most_slack], break_ties=False)
    outside = (goals.sign * (nearest.targets - targets)).max(axis=1) > NO_BREACH
    peers = sparse.csr_array(nearest.peers.multiply(~outside[:, None]))
    return replace(nearest, targets=targets, peers=peers, unattainable=outside)


def _by_largest_remainder(targets: Floats, goals: WholeGoals) -> Floats:
    """The nearest whole numbers that add up to the system goal, taken on its stricter side."""
    figures = targets * goals.scale
    least = down(figures)
    left = goals.sign * down(goals.sign * figures.sum(axis=0)) - least.sum(axis=0)
    rank = np.argsort(np.argsort(least - figures, axis=0, kind="stable"), axis=0)
    return np.where(goals.rounded, (least + (rank < left)) / goals.scale, targets)
