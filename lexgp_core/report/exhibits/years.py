"""The tables of the path, the follow-up and the trend."""

import math
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.planning.follow_up import FollowUp
from lexgp_core.planning.measures import planned
from lexgp_core.planning.path import Path
from lexgp_core.planning.results import Plan
from lexgp_core.planning.trend import Trend
from lexgp_core.report.exhibits.exhibit import (
    AMOUNT,
    CHANGE,
    COUNT,
    SHARE,
    Column,
    Exhibit,
    Style,
    amounts_like,
    by_unit,
    variable_title,
)
from lexgp_core.report.exhibits.plan import variable_column
from lexgp_core.report.explain.years import STANDINGS, fixed_move
from lexgp_core.scenario import Scenario

INDEX = Style("number", 3)


def path_of(plan: Plan) -> Path:
    """A plan with no path of its own is due in one year."""
    return plan.path or Path(plan.observed, plan.targets, plan.scenario, 1)


def year_name(year: int) -> str:
    return _("Year {number}", number=year) if year else _("Today")


def system_path(plan: Plan) -> Exhibit:
    path = path_of(plan)
    return _by_variable(_("The system's path"), plan, path.totals, path.largest_total_step_pct)


def unit_path(plan: Plan, unit: str) -> Exhibit:
    path = path_of(plan)
    largest = path.largest_step_pct.T[unit]
    return _by_variable(_("The path to the targets"), plan, path.of_unit(unit), largest)


def milestones(exhibit: Exhibit, years: int, most: int) -> Exhibit:
    """A path's table with its first year, its last, and up to `most` evenly spaced."""
    every = math.ceil(years / most)
    skipped = {1 + year for year in range(2, years) if year % every}
    columns = [column for c, column in enumerate(exhibit.columns) if c not in skipped]
    return replace(exhibit, columns=columns)


def _by_variable(
    title: str, plan: Plan, figures: pd.DataFrame, largest: "pd.Series[float]"
) -> Exhibit:
    names = planned(plan)
    years = [Column(year_name(k), row, AMOUNT) for k, row in enumerate(figures[names].to_numpy())]
    return Exhibit(title, [variable_column(names, plan.scenario), *years, *_steps(largest[names])])


def path_by_unit(plan: Plan, variable: str) -> Exhibit:
    path = path_of(plan)
    figures = pd.DataFrame({k: path.at(k)[variable] for k in range(1, path.years + 1)})
    figures.insert(0, 0, path.today[variable])
    style = _style(figures, variable, plan.scenario)
    years = [Column(year_name(k), figures[k], style, summed=True) for k in range(path.years + 1)]
    return by_unit(
        variable_title(variable, plan.scenario),
        plan.problem.observations,
        [*years, *_steps(path.largest_step_pct[variable])],
    )


def _steps(largest: "pd.Series[float]") -> list[Column]:
    from_zero = dict.fromkeys(
        largest.index[largest.isna()], _("a rise from zero has no percentage")
    )
    column = Column(_("Largest yearly change, %"), largest.round(9), CHANGE)
    return [column, *_notes(largest.index, from_zero)]


def _style(figures: pd.DataFrame, variable: str, scenario: Scenario) -> Style:
    """What is held as it is today may keep its fractions, even in a whole variable."""
    if variable not in scenario.whole:
        return amounts_like(figures.iloc[:, 0])
    return AMOUNT if (figures % 1).any(axis=None) else COUNT


def follow_up_totals(found: FollowUp) -> Exhibit:
    totals = found.totals
    return Exhibit(
        _("The system against the plan"),
        [
            variable_column(totals.index, found.path.scenario),
            *_figures(found, totals, AMOUNT),
            *_progress(totals),
        ],
    )


def follow_up_units(found: FollowUp) -> Exhibit:
    """Over all adjustable variables."""
    dated: dict[str, list[str]] = {}
    for move in found.dated:
        dated.setdefault(move.unit, []).append(fixed_move(move))
    notes = {
        unit: _("target may be out of date: {moves}", moves=", ".join(moves))
        for unit, moves in dated.items()
    }
    rows = with_left_out(found.units, found.left_out)
    columns = [*_progress(rows), *_notes(rows.index, notes | found.left_out)]
    return by_unit(
        _("Progress towards the targets"), found.later.study.observations, columns, rows.index
    )


def follow_up_by_unit(found: FollowUp, variable: str) -> Exhibit:
    rows, scenario = with_left_out(found.of(variable), found.left_out), found.path.scenario
    style = _style(rows[["today", "target", "due", "now"]], variable, scenario)
    columns = [
        *(replace(column, summed=True) for column in _figures(found, rows, style)),
        *_progress(rows),
        *_notes(rows.index, found.left_out),
    ]
    title = variable_title(variable, scenario)
    return by_unit(title, found.later.study.observations, columns, rows.index)


def _figures(found: FollowUp, rows: pd.DataFrame, style: Style) -> list[Column]:
    headings = {
        "today": _("At the start"),
        "target": _("Target"),
        "due": _("Due in {year}", year=found.later.label),
        "now": _("Actual in {year}", year=found.later.label),
    }
    return [Column(heading, rows[key], style) for key, heading in headings.items()]


def _progress(rows: pd.DataFrame) -> list[Column]:
    standings = [
        _(STANDINGS[key]).capitalize() if key in STANDINGS else "–" for key in rows["standing"]
    ]
    return [
        Column(_("Way covered, %"), rows["progress_pct"].round(6), SHARE),
        Column(_("Way due, %"), rows["due_pct"].round(6), SHARE),
        Column(_("Progress"), standings),
    ]


def index_names() -> dict[str, str]:
    return {
        "malmquist": _("Doing more with less"),
        "catching_up": _("Catching up with the best"),
        "frontier_shift": _("Shift of the best"),
    }


def trend_by_unit(found: Trend) -> Exhibit:
    rows = with_left_out(found.units, found.left_out)
    columns = [
        Column(_("Change, %"), (100 * (rows["malmquist"] - 1)).round(6), CHANGE),
        *(Column(heading, rows[key], INDEX) for key, heading in index_names().items()),
        *_notes(rows.index, found.missing | found.left_out),
    ]
    title = _("The trend from {first} to {later}", first=found.first.label, later=found.later.label)
    return by_unit(title, found.first.study.observations, columns, rows.index)


def with_left_out(rows: pd.DataFrame, left_out: Mapping[str, str]) -> pd.DataFrame:
    return rows.reindex([*dict.fromkeys([*rows.index, *left_out])])


def _notes(names: "pd.Index[str]", notes: Mapping[str, str]) -> list[Column]:
    return [Column(_("Note"), [notes.get(name, "") for name in names])] if notes else []
