"""The Malmquist index (Färe, Grosskopf, Norris & Zhang, 1994), from input scores under constant
returns. With θ_a(b) the score of year b's figures against year a's frontier:

    index       = √(θ_1(2)/θ_1(1) · θ_2(2)/θ_2(1))
    catching up = θ_2(2)/θ_1(1)
    shift       = index / catching up
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.models.frontier import ReferenceSet
from lexgp_core.models.radial import NO_BREACH, scores_against
from lexgp_core.solver import admitted


class Malmquist(NamedTuple):
    malmquist: Floats
    catching_up: Floats
    frontier_shift: Floats


def malmquist(
    years: tuple[ReferenceSet, ReferenceSet], rows: tuple[Indices, Indices], inputs: Mask
) -> Malmquist:
    """For the units at these rows of each year. The two years' points are in one scale."""

    def score(frontier_year: int, year: int) -> Floats:
        frontier, own = years[frontier_year].frontier, rows[frontier_year]
        frontier = replace(frontier, cover=frontier.cover[own], usable=frontier.usable[own])
        points = years[year].points[rows[year]]
        found = scores_against(points, frontier, inputs, False, may_be_outside=True)
        return np.where(found > NO_BREACH, found, np.nan)

    with admitted(max(len(year.points) for year in years)):
        before, after = score(0, 0), score(1, 1)
        index = np.sqrt(score(0, 1) / before * after / score(1, 0))
    return Malmquist(index, after / before, index * before / after)
