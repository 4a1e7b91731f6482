"""Processes (network DEA): each mixes peers of its own, over its own variables."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import linalg, sparse

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.base.text import find
from lexgp_core.models.envelope import Frontier
from lexgp_core.models.frontier import ReferenceSet
from lexgp_core.models.limits import Limits
from lexgp_core.models.margins import Ends, cautious_frontier
from lexgp_core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Links:
    """What one process hands to another, where a plan may change it. Units × links."""

    observed: Floats
    limits: Limits

    def restated(self, order: Indices, scale: Floats) -> Self:
        return type(self)(self.observed[order] / scale, self.limits.restated(order, scale))


def selections(scenario: Scenario) -> dict[str, Floats]:
    """By process, the matrix that takes a unit's s·z to the process's. Its entries are 1, but for
    a link that the process makes: the whole unit counts that as an input."""
    names = scenario.in_model_order
    identity, found = np.eye(len(names)), {}
    for name, process in scenario.processes.items():
        uses, makes = (
            [find(v, names) or v for v in side] for side in (process.inputs, process.outputs)
        )
        way = [-1 if v in makes and not scenario.role_of(v).has_goal else 1 for v in names]
        found[name] = (identity * way)[:, np.isin(names, uses + makes)]
    return found


def process_reference(reference: ReferenceSet, selection: Floats) -> ReferenceSet:
    return replace(reference, points=reference.points @ selection)


def plan_frontier(reference: ReferenceSet, ends: Ends | None, processes: list[Floats]) -> Frontier:
    """The peers of every process, side by side. Without processes, the whole unit is one."""
    if not processes:
        return reference.frontier if ends is None else cautious_frontier(reference, ends.worse)
    parts = [
        plan_frontier(
            process_reference(reference, selection),
            None if ends is None else Ends.of(*(end @ selection for end in ends)),
            [],
        )
        for selection in processes
    ]
    return Frontier(
        units=np.concatenate([part.units for part in parts]),
        points=linalg.block_diag(*(part.points for part in parts)),
        cover=sparse.csr_array(sparse.hstack([part.cover for part in parts], format="csr")),
        usable=np.hstack([part.usable for part in parts]),
        process=np.arange(len(parts)).repeat([len(part.units) for part in parts]),
    )
