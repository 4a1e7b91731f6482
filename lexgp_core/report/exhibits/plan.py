"""The tables of one plan."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.base.text import shortened, with_measure
from lexgp_core.planning.measures import moves
from lexgp_core.planning.results import Plan
from lexgp_core.planning.steps import limits_reached
from lexgp_core.report.exhibits.exhibit import (
    AMOUNT,
    CHANGE,
    SCORE,
    SHARE,
    Column,
    Exhibit,
    amounts_like,
    by_unit,
    yes_or_no,
)
from lexgp_core.report.explain.binding import STANDINGS, standings
from lexgp_core.report.explain.captions import level_names, price_of_evenness
from lexgp_core.report.explain.why import limit_names
from lexgp_core.report.series import Series, series_name
from lexgp_core.scenario import Scenario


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
    rows = dict(zip(level_names(plan), plan.achievement.values(), strict=True))
    if price_of_evenness(plan):
        rows[_("The least P2 of any plan")] = plan.least_p2
    values = Column(_("Value"), list(rows.values()), replace(SCORE, places=7))
    return Exhibit(_("The three levels"), [Column(_("Level"), list(rows)), values])


def allocation(plan: Plan, variable: str) -> Exhibit:
    """One variable, a row a unit."""
    columns = _move_columns(moves(plan, variable))
    if (limits := limits_reached(plan)[variable]).any():
        columns.append(Column(_("Limit reached"), limit_names(limits)))
    title = with_measure(variable, plan.scenario.variables[variable].measure)
    return by_unit(title, plan.problem.observations, columns)


def by_change(exhibit: Exhibit) -> Exhibit:
    """An allocation with the largest fall first."""
    return exhibit.take(np.argsort(np.asarray(exhibit.columns[1].values).round(6), kind="stable"))


def by_group(plan: Plan, variable: str) -> Exhibit:
    """One variable, a row a group."""
    figures, limits = moves(plan, variable, by_group=True), plan.problem.goals.limits
    columns = [Column(str(figures.index.name), figures.index), *_move_columns(figures)]
    reached = np.logical_or(*limits.on_groups_reached(plan.adjusted))
    if reached.any():
        q = plan.scenario.adjustable.index(variable)
        columns.append(Column(_("Limit reached"), yes_or_no(reached[:, q])))
    return Exhibit(with_measure(variable, plan.scenario.variables[variable].measure), columns)


def _move_columns(figures: pd.DataFrame) -> list[Column]:
    today, target, style = figures["today"], figures["target"], amounts_like(figures["today"])
    return [
        Column(_("Change, %"), figures["target_pct"], CHANGE),
        Column(_("Change"), target - today, replace(style, signed=True), summed=True),
        Column(_("Today"), today, style, summed=True),
        Column(_("Target"), target, style, summed=True),
        Column(_("Own goal"), figures["goal"], style, summed=True),
    ]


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
            Column(_("Variable"), plan.scenario.adjustable),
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
            Column(_("Variable"), costs.index),
            Column(_("The goal now"), [_(STANDINGS[key]) for key in standings(plan)]),
            Column(_("One point more"), costs["goal_pct"], CHANGE),
            Column(_("That would be"), outlook),
            Column(_("Own miss (P2) then"), costs["P2"], SCORE),
            Column(_("Price, in P2"), costs["price"], replace(SCORE, signed=True)),
        ],
    )


def targets(plan: Plan) -> Exhibit:
    """Every adjustable variable at a glance, a row a unit."""
    columns = [
        c for name in plan.scenario.adjustable for c in _glance(plan, name, moves(plan, name))
    ]
    return by_unit(_("Targets"), plan.problem.observations, columns)


def group_targets(plan: Plan) -> Exhibit:
    """The same, a row a group."""
    groups = {name: moves(plan, name, by_group=True) for name in plan.scenario.adjustable}
    columns = [c for name, figures in groups.items() for c in _glance(plan, name, figures)]
    labels = next(iter(groups.values())).index
    return Exhibit(_("The plan by group"), [Column(str(labels.name), labels), *columns])


def _glance(plan: Plan, name: str, figures: pd.DataFrame) -> list[Column]:
    title, style = (
        with_measure(name, plan.scenario.variables[name].measure),
        amounts_like(figures["today"]),
    )
    return [
        Column(_("{variable}: today", variable=title), figures["today"], style, summed=True),
        Column(_("Target"), figures["target"], style, summed=True),
        Column(_("Change, %"), figures["target_pct"], CHANGE),
    ]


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
            *(Column(title, described[key], SHARE) for key, title in headings.items()),
        ],
    )
