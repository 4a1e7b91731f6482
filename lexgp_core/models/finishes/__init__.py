"""A file a finish: the third level of lexGP."""

from collections.abc import Callable
from typing import NamedTuple

import cvxpy as cp

from lexgp_core.base.arrays import Floats
from lexgp_core.models.finishes import closest, efficient, even
from lexgp_core.models.goals import Goals
from lexgp_core.scenario import FinishKey
from lexgp_core.solver import AnyLevel


class FinishModel(NamedTuple):
    levels: Callable[[cp.Variable, Goals], tuple[AnyLevel, AnyLevel]]
    """P3, and the same at equal weights."""
    score: Callable[[Floats, Goals], float]
    """P3 of given targets."""


FINISH_MODELS: dict[FinishKey, FinishModel] = {
    "efficient": FinishModel(efficient.levels, efficient.score),
    "closest": FinishModel(closest.levels, closest.score),
    "even": FinishModel(even.levels, even.score),
}
