"""After Arocena et al. (2022), as Lozano & Contreras describe their adaptation of it."""

import cvxpy as cp
import numpy as np

from lexgp_core.base.arrays import Floats
from lexgp_core.models.envelope import weighted_sum
from lexgp_core.models.goals import Goals
from lexgp_core.models.levels import absolute_deviation, gain, system_shortfall, unweighted_gain
from lexgp_core.models.technology import Allocation, Technology
from lexgp_core.solver import Level


def arocena(goals: Goals) -> Allocation:
    """Minimise P1, maximise the gain, and then share those totals in proportion to outputs.

    The last level minimises Σ w·|t − reference| / T. Its reference depends on the totals, so they
    are found first. Holding them by the same levels again is exact, which an equality is not.
    """
    technology = Technology.within_limits(goals)
    targets = technology.targets
    best_totals = _best_totals(targets, goals)
    totals = technology.minimise(best_totals, break_ties=False).targets.sum(axis=0)
    distance, defined = absolute_deviation(targets, _proportional_shares(totals, goals))
    shares = Level("shares", weighted_sum(goals.weight / goals.total, distance), [defined])
    return technology.minimise([*best_totals, shares])


def _best_totals(targets: cp.Expression, goals: Goals) -> list[Level]:
    patternless = np.random.default_rng(0).uniform(1, 2, len(goals.weight))
    return [
        system_shortfall(targets, goals),
        gain(targets, goals, goals.weight),
        *unweighted_gain(targets, goals),
        gain(targets, goals, patternless, "tied totals"),
    ]


def _proportional_shares(totals: Floats, goals: Goals) -> Floats:
    """A unit keeps its share of each output, and takes that share of the change in each input."""
    share = goals.observed / goals.total
    output_weight = goals.weight * goals.is_desirable
    output_share = share @ output_weight if output_weight.any() else goals.size
    change = np.outer(output_share / output_share.sum(), totals - goals.total)
    return np.where(goals.is_desirable, share * totals, goals.observed + change)
