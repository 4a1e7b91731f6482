"""How far the goals can go, and which settings would do better."""

import pandas as pd

from lexgp_core.advice import suggestions
from lexgp_core.advice.safety import safety_margin
from lexgp_core.api.arguments import Values, at_least, ends, one_of, study_of, unwatched, varied
from lexgp_core.planning.allocation import allocate
from lexgp_core.planning.results import Plan
from lexgp_core.report.exhibits.advice import reach_figures
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table


def reach(table: Table | pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """How far each goal can go, in per cent, with a row a variable.

    `goal_pct` is the goal. `best_change_pct` is the best with the other goals met, and NaN where
    they cannot be. `best_alone_pct` ignores them. Either is infinite where there is no end. With
    margins, both come again, ending in `_without_caution`. `safety_margin_pct`, the same in every
    row, is how much worse the peers could be with the goals still met: NaN if they are missed.

    Parameters:
        table, scenario: as for `allocate`.

    Errors:
        As for `allocate`.

    Example:
        >>> bool(reach(*load()).loc["Public funding", "best_change_pct"] < -10)
        True
    """
    study = study_of(table, scenario)
    found, margin = reach_figures(study), safety_margin(study)
    found = found.assign(safety_margin_pct=float("nan") if margin is None else margin)
    return found.rename_axis("variable")


def suggest(
    table: Table | pd.DataFrame,
    scenario: Scenario,
    criterion: str = "cut",
    *,
    goals: Values | None = None,
    weights: Values | None = None,
    seed: int = 0,
) -> list[Plan]:
    """Up to three plans that do better than the scenario's, best first, each with its `scenario`.

    The rule and the limits may always change.

    Parameters:
        table, scenario: as for `allocate`.
        criterion: "cut" (the deepest), "rise" (the steepest), "singled_out", "hands" (what
            changes hands) or "ambition".
        goals, weights: those that may change too, as {variable: (low, high)}, goals in per cent.
        seed: of the search among those.

    Errors:
        As for `allocate`, and DataError for an unknown criterion or variable.

    Example:
        >>> plans = suggest(*load("data/growth.toml"), "rise")
        >>> settings = [plan.scenario.to_toml() for plan in plans]
    """
    study, criterion = (
        study_of(table, scenario),
        one_of("criterion", criterion, suggestions.CRITERIA),
    )
    at_least(0, seed=seed)
    ranges = ends(varied(study, goals, weights)) or None
    found = suggestions.suggest(study, criterion, ranges, unwatched, seed=seed)
    return [allocate(study.table, candidate.scenario) for candidate in found.candidates]
