"""Uncertain figures: triangular fuzzy numbers, cut at α = 1 − caution."""

from dataclasses import replace
from threading import Lock
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from cachetools import LRUCache, cached
from scipy import sparse

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.models.envelope import Frontier
from lexgp_core.models.frontier import ReferenceSet
from lexgp_core.models.radial import among_others, radial_scores
from lexgp_core.scenario import Scenario
from lexgp_core.solver import Level, solve
from lexgp_core.tables.observations import Observations

COVERED = 1e-12


class Ends(NamedTuple):
    """Of s·z, so that the better end is the smaller."""

    better: Floats
    worse: Floats

    @classmethod
    def of(cls, one: Floats, other: Floats) -> "Ends":
        return cls(np.minimum(one, other), np.maximum(one, other))


def figure_ends(observations: Observations, scenario: Scenario) -> tuple[Floats, Floats]:
    """z + c·(low − z) and z + c·(high − z), for every variable."""
    figures = observations.values.to_numpy()
    margin = np.array([v.margin_pct or 0 for v in scenario.variables.values()]) / 100
    low, high = figures * (1 - margin), figures * (1 + margin)
    for q, variable in enumerate(scenario.variables.values()):
        for end, column in ((low, variable.low), (high, variable.high)):
            if column:
                end[:, q] = observations.ends[column]
    caution = scenario.caution
    return figures + caution * (low - figures), figures + caution * (high - figures)


@cached(
    LRUCache(64_000_000, getsizeof=lambda found: found.usable.nbytes + 200 * found.cover.nnz),
    key=lambda reference, worse: (*reference.key, worse.tobytes()),
    lock=Lock(),
)
def cautious_frontier(reference: ReferenceSet, worse: Floats) -> Frontier:
    """Every peer at its worse ends, and each unit at its own figures for itself alone.

    A unit that those peers still match needs no point of its own, and most are so.
    """
    peers, count = replace(reference, points=worse).frontier, len(worse)
    breach = cp.Variable(worse.shape, nonneg=True)
    level = Level("efficient peers", cp.sum(breach) / count)
    found = solve(peers.envelope(reference.points + breach, [level], variable_returns=True))[-1]
    is_covered = found[breach].max(axis=1) <= COVERED
    alone = np.flatnonzero(~is_covered)
    itself = sparse.eye_array(count, format="csc")[:, alone]
    cover = sparse.hstack([found.weights.multiply(is_covered[:, None]), itself], format="csr")
    cover.eliminate_zeros()
    return Frontier(
        units=np.append(peers.units, alone),
        points=np.vstack([peers.points, reference.points[alone]]),
        cover=sparse.csr_array(cover),
        usable=np.hstack([peers.usable, np.arange(count)[:, None] == alone]),
    )


def score_range(
    reference: ReferenceSet, ends: Ends, scaled: Mask, variable_returns: bool
) -> tuple[Floats, Floats]:
    """Each unit at its worse ends among the others at their better ones, and then the reverse
    (Kao & Liu, 2000). Its mix with itself scores 1, so only the others can give it less."""
    exists = ~np.isnan(radial_scores(reference, scaled, variable_returns))
    rows = np.arange(len(exists))

    def score(own: Floats, others: Floats) -> Floats:
        peers = replace(reference, points=others)
        found = np.fmin(1, among_others(own, rows, peers, scaled, variable_returns))
        return np.where(exists, found, np.nan)

    return score(ends.worse, ends.better), score(ends.better, ends.worse)
