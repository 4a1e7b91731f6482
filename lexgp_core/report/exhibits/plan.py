"""The tables of one plan."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lexgp_core.base.language import _
from lexgp_core.base.text import shortened
from lexgp_core.planning.measures import moves, planned
from lexgp_core.planning.results import Plan
from lexgp_core.planning.steps import limits_reached
from lexgp_core.report.exhibits.exhibit import (
    AMOUNT,
    CHANGE,
    COUNT,
    SCORE,
    SHARE,
    Column,
    Exhibit,
    Style,
    amounts_like,
    by_unit,
    variable_names,
    variable_title,
    yes_or_no,
)
from lexgp_core.report.explain.binding import STANDINGS, standings
from lexgp_core.report.explain.captions import level_names, price_of_evenness
from lexgp_core.report.explain.why import as_results, limit_names
from lexgp_core.report.series import Series, series_name
from lexgp_core.scenario import Scenario


def variable_column(names: Iterable[str], scenario: Scenario) -> Column:
    return Column(_("Variable"), [variable_title(name, scenario) for name in names])


def continuous_column(figures: ArrayLike, style: Style, *, summed: bool = False) -> Column:
    return Column(_("Without whole numbers"), np.asarray(figures), style, summed)


def totals(plan: Plan) -> Exhibit:
    totals = plan.totals
    beside = [continuous_column(plan.continuous.totals["plan"], AMOUNT)] if plan.continuous else []
    return Exhibit(
        _("Totals against goals"),
        [
            variable_column(totals.index, plan.scenario),
            Column(_("Today"), totals["today"], AMOUNT),
            Column(_("Goal"), totals["goal"], AMOUNT),
            Column(_("Plan"), totals["plan"], AMOUNT),
            *beside,
            Column(_("Goal, %"), totals["goal_pct"], CHANGE),
            Column(_("Plan, %"), totals["plan_pct"], CHANGE),
            Column(_("Goal met"), yes_or_no(totals["met"])),
            Column(_("Shortfall"), totals["shortfall"], AMOUNT),
        ],
    )


def levels(plan: Plan) -> Exhibit:
    names, style = level_names(plan), replace(SCORE, places=7)
    values = [[*each.achievement.values()] for each in (plan, plan.continuous) if each]
    if price_of_evenness(plan):
        names.append(_("The least P2 of any plan"))
        values[-1].append(plan.least_p2)
        if plan.continuous:  # the least is known only without whole numbers
            values[0].append(np.nan)
    columns = [Column(_("Level"), names), Column(_("Value"), values[0], style)]
    columns += [continuous_column(figures, style) for figures in values[1:]]
    return Exhibit(_("The three levels"), columns)


def allocation(plan: Plan, variable: str) -> Exhibit:
    """One variable, a row a unit."""
    columns = _move_columns(plan, variable, moves(plan, variable))
    reached = as_results(limits_reached(plan), plan.scenario)
    if variable in reached and (limits := reached[variable]).any():
        columns.append(Column(_("Limit reached"), limit_names(limits)))
    return by_unit(variable_title(variable, plan.scenario), plan.problem.observations, columns)


def by_change(exhibit: Exhibit) -> Exhibit:
    """An allocation with the largest fall first."""
    return exhibit.take(np.argsort(np.asarray(exhibit.columns[1].values).round(6), kind="stable"))


def by_group(plan: Plan, variable: str) -> Exhibit:
    """One variable, a row a group."""
    figures, limits = moves(plan, variable, by_group=True), plan.problem.goals.limits
    columns = [
        Column(str(figures.index.name), figures.index),
        *_move_columns(plan, variable, figures),
    ]
    reached = np.logical_or(*limits.on_groups_reached(plan.adjusted))
    if variable in plan.scenario.adjustable and reached.any():
        q = plan.scenario.adjustable.index(variable)
        columns.append(Column(_("Limit reached"), yes_or_no(reached[:, q])))
    return Exhibit(variable_title(variable, plan.scenario), columns)


def _move_columns(plan: Plan, name: str, figures: pd.DataFrame) -> list[Column]:
    today, target, style = figures["today"], figures["target"], amounts_like(figures["today"])
    before, after = (_whole_or(style, plan, name, column) for column in (today, target))
    change = replace(_whole_or(style, plan, name, target - today), signed=True)
    columns = [
        Column(_("Change, %"), figures["target_pct"], CHANGE),
        Column(_("Change"), target - today, change, summed=True),
        Column(_("Today"), today, before, summed=True),
        Column(_("Target"), target, after, summed=True),
    ]
    if "continuous" in figures:
        # At no decimals, it would look just as whole.
        finer = replace(style, places=style.places or int(name in plan.scenario.whole))
        columns.append(continuous_column(figures["continuous"], finer, summed=True))
    if name in plan.scenario.adjustable:
        columns.append(Column(_("Own goal"), figures["goal"], style, summed=True))
    return columns


def _whole_or(style: Style, plan: Plan, name: str, figures: "pd.Series[float]") -> Style:
    """Today's figures, which a held unit keeps, may be fractional even in a whole variable."""
    return COUNT if name in plan.scenario.whole and (figures % 1 == 0).all() else style


def furthest_moves(plan: Plan) -> Exhibit:
    """By variable, the three deepest falls and the three highest rises."""

    def three(changes: "pd.Series[float]") -> str:
        furthest = changes[changes.abs().nlargest(3).index].items()
        return (
            ", ".join(
                f"{shortened(plan.problem.observations.title(str(u)), 34)}\u00a0{CHANGE.write(c)}"
                for u, c in furthest
            )
            or "–"
        )

    changes = [plan.change_pct[name] for name in plan.scenario.adjustable]
    return Exhibit(
        _("Who gains and who loses"),
        [
            Column(_("Variable"), variable_names(plan.scenario.adjustable, plan.scenario)),
            Column(_("Falls most"), [three(change[change < 0]) for change in changes]),
            Column(_("Rises most"), [three(change[change > 0]) for change in changes]),
        ],
    )


def prices(plan: Plan, costs: pd.DataFrame) -> Exhibit:
    """Which system goals bind, and what one more percentage point on each would cost."""
    outlook = np.select(
        [plan.problem.goals.weight == 0, costs["attainable"]],
        [_("Not pursued: no weight"), _("Within reach")],
        _("Out of reach"),
    )
    return Exhibit(
        _("The price of each goal"),
        [
            Column(_("Variable"), variable_names(costs.index, plan.scenario)),
            Column(_("The goal now"), [_(STANDINGS[key]) for key in standings(plan)]),
            Column(_("One point more"), costs["goal_pct"], CHANGE),
            Column(_("That would be"), outlook),
            Column(_("Own miss (P2) then"), costs["P2"], SCORE),
            Column(_("Price, in P2"), costs["price"], replace(SCORE, signed=True)),
        ],
    )


def targets(plan: Plan) -> Exhibit:
    """Every variable with a target at a glance, a row a unit."""
    columns = [c for name in planned(plan) for c in _glance(plan, name, moves(plan, name))]
    return by_unit(_("Targets"), plan.problem.observations, columns)


def group_targets(plan: Plan) -> Exhibit:
    """The same, a row a group."""
    groups = {name: moves(plan, name, by_group=True) for name in planned(plan)}
    columns = [c for name, figures in groups.items() for c in _glance(plan, name, figures)]
    labels = next(iter(groups.values())).index
    return Exhibit(_("The plan by group"), [Column(str(labels.name), labels), *columns])


def _glance(plan: Plan, name: str, figures: pd.DataFrame) -> list[Column]:
    title, style = variable_title(name, plan.scenario), amounts_like(figures["today"])
    before, after = (_whole_or(style, plan, name, figures[key]) for key in ("today", "target"))
    return [
        Column(_("{variable}: today", variable=title), figures["today"], before, summed=True),
        Column(_("Target"), figures["target"], after, summed=True),
        Column(_("Change, %"), figures["target_pct"], CHANGE),
    ]


def against_today(series: Series, unit: str | None = None) -> Exhibit:
    """The figures behind Fig. 3 and 4."""
    shares = series.shares_of_today(unit)
    columns = [Column(series_name(key), shares[key], SHARE) for key in shares.columns]
    names = Column(_("Variable"), variable_names(shares.index, series.plan.scenario))
    return Exhibit(_("Share of today's figure"), [names, *columns])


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
            Column(_("Variable"), variable_names(variable, series.plan.scenario)),
            *(Column(title, described[key], SHARE) for key, title in headings.items()),
        ],
    )
