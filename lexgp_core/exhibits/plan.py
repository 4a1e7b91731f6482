"""The tables of one plan."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from lexgp_core.exhibits.exhibit import (
    AMOUNT,
    CHANGE,
    DIFFERENCE,
    SCORE,
    SHARE,
    Column,
    Exhibit,
    amounts_like,
    unit_columns,
    yes_or_no,
)
from lexgp_core.language import _
from lexgp_core.results import Plan
from lexgp_core.scenario import Scenario
from lexgp_core.series import Series, series_name
from lexgp_core.text import with_measure


def variable_column(names: Iterable[str], scenario: Scenario) -> Column:
    return Column(_("Variable"), [with_measure(n, scenario.variables[n].measure) for n in names])


def totals(plan: Plan) -> Exhibit:
    totals = plan.totals
    return Exhibit(
        _("Totals against goals"),
        [
            variable_column(totals.index, plan.scenario),
            Column(_("Today"), totals["today"], AMOUNT),
            Column(_("Goal"), totals["goal"], AMOUNT),
            Column(_("Plan"), totals["plan"], AMOUNT),
            Column(_("Goal, %"), totals["goal_pct"], CHANGE),
            Column(_("Plan, %"), totals["plan_pct"], CHANGE),
            Column(_("Goal met"), yes_or_no(totals["met"])),
            Column(_("Shortfall"), totals["shortfall"], AMOUNT),
        ],
    )


def levels(plan: Plan) -> Exhibit:
    closest = plan.scenario.finish == "closest"
    names = [
        _("System goals missed (P1)"),
        _("Goals of {unit.the_many} missed (P2)", unit=plan._observations.noun),
        _("Distance from the goals (P3)") if closest else _("Remaining slack (P3)"),
    ]
    values = Column(_("Value"), list(plan.achievement.values()), replace(SCORE, places=7))
    return Exhibit(_("The three levels"), [Column(_("Level"), names), values])


def allocation(plan: Plan, variable: str) -> Exhibit:
    """One variable, a row a unit."""
    today, target = plan.observed[variable], plan.targets[variable]
    style = amounts_like(today)
    return Exhibit(
        with_measure(variable, plan.scenario.variables[variable].measure),
        [
            *unit_columns(plan._observations),
            Column(_("Today"), today, style, summed=True),
            Column(_("Goal"), plan.goals[variable], style, summed=True),
            Column(_("Target"), target, style, summed=True),
            Column(_("Change"), target - today, replace(style, signed=True), summed=True),
            Column(_("Change, %"), plan.change_pct[variable], CHANGE),
            Column(_("Goal met"), yes_or_no(plan.goals_met[variable])),
        ],
    )


def targets(plan: Plan) -> Exhibit:
    """Every adjustable variable at a glance, a row a unit."""
    columns = unit_columns(plan._observations)[:1]
    for name in plan.scenario.adjustable:
        heading = with_measure(name, plan.scenario.variables[name].measure)
        columns += [
            Column(heading, plan.targets[name], amounts_like(plan.observed[name]), summed=True),
            Column(_("Change, %"), plan.change_pct[name], CHANGE),
        ]
    return Exhibit(_("Targets"), columns)


def one_unit(plan: Plan, unit: str) -> Exhibit:
    """One unit, a row a variable."""
    names = plan.scenario.adjustable
    today, goal, target, change, met = (
        frame[names].to_numpy()[plan.observed.index.get_loc(unit)]
        for frame in (plan.observed, plan.goals, plan.targets, plan.change_pct, plan.goals_met)
    )
    return Exhibit(
        _("Today, goal and target"),
        [
            variable_column(names, plan.scenario),
            Column(_("Today"), today, AMOUNT),
            Column(_("Goal"), goal, AMOUNT),
            Column(_("Target"), target, AMOUNT),
            Column(_("Change"), target - today, DIFFERENCE),
            Column(_("Change, %"), change, CHANGE),
            Column(_("Goal met"), yes_or_no(met)),
        ],
    )


def against_today(series: Series, unit: str | None = None) -> Exhibit:
    """The figures behind Fig. 3 and 4."""
    shares = series.shares_of_today(unit)
    columns = [Column(series_name(key), shares[key], SHARE) for key in shares.columns]
    return Exhibit(_("Share of today's figure"), [Column(_("Variable"), shares.index), *columns])


def against_goals(series: Series) -> Exhibit:
    """The figures behind Fig. 5."""
    shares = series.shares_of_goals()
    described = pd.concat({series_name(key): frame.describe().T for key, frame in shares.items()})
    headings = {
        "min": _("Lowest"),
        "25%": _("Lower quartile"),
        "50%": _("Median"),
        "mean": _("Mean"),
        "75%": _("Upper quartile"),
        "max": _("Highest"),
    }
    method, variable = np.array(described.index.tolist()).T
    return Exhibit(
        _("Target as a share of the goal"),
        [
            Column(_("Method"), method),
            Column(_("Variable"), variable),
            *(Column(heading, described[key], SHARE) for key, heading in headings.items()),
        ],
    )
