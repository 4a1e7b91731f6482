"""How much of a plan survives other goals and weights."""

from dataclasses import dataclass, field

import pandas as pd
from plotly.graph_objects import Figure

from lexgp_core.advice import robustness as analysis
from lexgp_core.advice.variations import around
from lexgp_core.api.arguments import at_least, study_of, unwatched, variable_of
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.report.charts.ranges import ranges
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table


@dataclass(frozen=True, eq=False)
class Robustness:
    """What `robustness` returns.

    Attributes:
        targets: by unit and variable, the plan's `target`, the `lowest` and `highest` in any
            variation, and the shares of the variations in which it `rises` and `falls` from today.
        influence: by variable and setting ("change_pct" or "weight"), how far the targets move,
            in per cent of the totals, when that alone crosses its range. Largest first.
        out_of_reach: how many variations miss a system goal.

    Example:
        >>> robustness(*load(), variations=2).figure("Publications").layout.height > 0
        True
    """

    targets: pd.DataFrame
    influence: "pd.Series[float]"
    out_of_reach: int
    _found: analysis.Robustness = field(repr=False)

    def figure(self, variable: str | None = None) -> Figure:
        """Each unit's range for an adjustable variable, by default the first."""
        return ranges(self._found, variable_of(self._found.plan.scenario, variable))


def robustness(
    table: Table | pd.DataFrame,
    scenario: Scenario,
    *,
    goal_points: float = 2,
    weight_pct: float = 25,
    variations: int = 40,
    seed: int = 0,
) -> Robustness:
    """Plan again with the goals and weights a little different, and see what moves.

    Parameters:
        table, scenario: as for `allocate`.
        goal_points: each goal varies by up to this many percentage points.
        weight_pct: each weight varies by up to this much of itself, which is less than 100.
        variations, seed: of the Latin hypercube that is drawn from those ranges.

    Errors:
        As for `allocate`, and DataError for a number out of range.

    Example:
        >>> list(robustness(*load(), variations=2).targets)
        ['target', 'lowest', 'highest', 'rises', 'falls']
    """
    study = study_of(table, scenario)
    at_least(0, goal_points=goal_points, weight_pct=weight_pct, seed=seed)
    at_least(1, variations=variations)
    if weight_pct >= 100:
        raise DataError(_("weight_pct must be less than 100."))
    spans = around(study, goal_points, weight_pct / 100)
    found = analysis.robustness(study, spans, unwatched, seed=seed, variations=variations)
    frames = {"target": found.plan.targets[scenario.adjustable]}
    frames |= {key: getattr(found, key) for key in ("lowest", "highest", "rises", "falls")}
    targets = pd.concat({key: frame.stack() for key, frame in frames.items()}, axis=1)
    settings = pd.MultiIndex.from_tuples([*found.influence], names=["variable", "setting"])
    influence = pd.Series([*found.influence.values()], settings)
    return Robustness(
        targets.rename_axis(["unit", "variable"]), influence, found.out_of_reach, found
    )
