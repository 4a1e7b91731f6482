"""Whether each unit did more with less between two years, and why."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.models.frontier import ReferenceSet, column_means
from lexgp_core.models.goals import signed_points
from lexgp_core.models.malmquist import malmquist
from lexgp_core.models.negotiated import negotiated_terms
from lexgp_core.planning.years import Year, matched


@dataclass(frozen=True, eq=False)
class Trend:
    first: Year
    later: Year
    units: pd.DataFrame
    """By unit: `malmquist` = `catching_up` × `frontier_shift`. Above 1 is progress."""
    left_out: dict[str, str]
    """The units that cannot be compared, each with the reason. They still shape the frontier of
    a year in which their figures are complete."""

    @cached_property
    def typical(self) -> "pd.Series[float]":
        """The geometric means over the units that have an index, which also multiply out."""
        return self.units.dropna().map(np.log).mean().map(np.exp)

    @property
    def missing(self) -> dict[str, str]:
        """Why a compared unit has no index."""
        nothing = _("it uses none of the inputs that can be scaled, or needs none")
        outside = _("no mix of one year's peers matches its figures of the other year")
        lacking = self.units[self.units["malmquist"].isna()]
        return {
            str(unit): nothing if np.isnan(caught_up) else outside
            for unit, caught_up in lacking["catching_up"].items()
        }


def trend(first: Year, later: Year) -> Trend:
    match = matched([*first.figures.index], first.label, first.gaps, later)
    scenario, means = first.study.scenario, column_means(first.figures.to_numpy())

    def reference(year: Year) -> ReferenceSet:
        observations = year.study.observations
        points = signed_points(year.figures.to_numpy() / means, scenario)
        may_be_peer = negotiated_terms(observations, year.study.scenario).may_be_peer
        return ReferenceSet(points, observations.kind_numbers, may_be_peer)

    units = pd.Index([*match.units], name=first.figures.index.name)
    rows = (
        first.figures.index.get_indexer(units),
        later.figures.index.get_indexer(pd.Index([*match.units.values()])),
    )
    scaled = np.isin(scenario.in_model_order, scenario.adjustable_inputs)
    found = malmquist((reference(first), reference(later)), rows, scaled)
    return Trend(first, later, pd.DataFrame(found._asdict(), units), match.left_out)
