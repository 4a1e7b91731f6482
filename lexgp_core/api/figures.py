"""The dashboard's figures, by name."""

from collections.abc import Callable

import pandas as pd
from plotly.graph_objects import Figure

from lexgp_core.advice.prices import tightening
from lexgp_core.advice.trade_off import trade_off
from lexgp_core.api.arguments import one_of, study_of, variable_of
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.study import Study
from lexgp_core.report.charts import trade_off as curves
from lexgp_core.report.charts.against_goals import against_goals
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.changes import changes, spread_of_changes
from lexgp_core.report.charts.inefficiency import inefficiency
from lexgp_core.report.charts.path import path
from lexgp_core.report.charts.processes import processes
from lexgp_core.report.charts.scores import input_scores
from lexgp_core.report.charts.slacks import slacks
from lexgp_core.report.charts.steps import steps
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.series import Series, plans_by
from lexgp_core.scenario import METHODS, Scenario
from lexgp_core.tables.table import Table


def figure(
    table: Table | pd.DataFrame,
    scenario: Scenario,
    name: str,
    *,
    variable: str | None = None,
    against: str | None = None,
    unit: str | None = None,
) -> Figure:
    """One of the dashboard's figures, as a Plotly figure.

    Parameters:
        table, scenario: as for `allocate`.
        name: "changes", "spread", "levels", "methods", "own_goals", "steps", "path", "scores",
            "inefficiency", "slacks", "trade_off", "tightening" or "processes".
        variable: for "changes", "spread", "trade_off" and "tightening". By default the first.
        against: the second variable, which "trade_off" needs.
        unit: which "steps" needs. "levels", "methods" and "path" show it in place of the totals.

    Errors:
        As for `allocate`, and DataError for an unknown name, variable or unit, or a figure that
        lacks what it needs.

    Example:
        >>> chart = figure(*load(), "changes", variable="Publications")
        >>> chart.data[0].type
        'bar'
    """
    study = study_of(table, scenario).checked()
    first = variable_of(scenario, variable)
    others = [other for other in scenario.adjustable if other != first]
    second = against and one_of("against", against, others)
    unit = unit and one_of("unit", unit, study.observations.values.index)
    goals = goal_percentages(study.observations, scenario)
    figures: dict[str, Callable[[], Figure]] = {
        "changes": lambda: changes(study.plan(), first),
        "spread": lambda: spread_of_changes(study.plan(), first),
        "levels": lambda: against_today(Series.of_levels(study), unit),
        "methods": lambda: against_today(_rivals(study), unit),
        "own_goals": lambda: against_goals(_rivals(study)),
        "steps": lambda: steps(Reasons(study.plan()), str(unit)),
        "path": lambda: path(study.plan(), unit),
        "scores": lambda: input_scores(_scores(study), study.observations),
        "inefficiency": lambda: inefficiency(study.assessment()),
        "slacks": lambda: slacks(study.assessment()),
        "trade_off": lambda: curves.trade_off(trade_off(study, first, str(second)), goals),
        "tightening": lambda: curves.tightening(tightening(study, first), first, goals[first]),
        "processes": lambda: processes(scenario),
    }
    needs: dict[str, tuple[str, object]] = {
        "steps": ("unit", unit),
        "trade_off": ("against", second),
        "path": ("scenario.years", scenario.years),
        "processes": ("scenario.processes", scenario.processes),
    }
    if (name := one_of("name", name, figures)) in needs and not needs[name][1]:
        raise DataError(_('The figure "{name}" needs {what}.', name=name, what=needs[name][0]))
    return figures[name]()


def _rivals(study: Study) -> Series:
    study.plan()  # so that limits that clash are an error, and not a method left out
    return Series.of_rivals(plans_by(study, METHODS)[0])


def _scores(study: Study) -> "pd.Series[float]":
    return study.assessment().radial[
        "input_vrs" if study.scenario.variable_returns else "input_crs"
    ]
