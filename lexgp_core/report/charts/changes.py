"""Who gains and who loses: each unit's change in one variable."""

import plotly.graph_objects as go

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, shortened
from lexgp_core.planning.measures import moves
from lexgp_core.planning.results import Plan
from lexgp_core.report.charts.distribution import distribution
from lexgp_core.report.charts.ranking import ranking
from lexgp_core.report.charts.style import BLUE, GOAL, percent_axis
from lexgp_core.report.exhibits.exhibit import CHANGE, hinted, is_unwanted
from lexgp_core.report.explain.excerpts import both_ends


def changes(
    plan: Plan, variable: str, *, by_group: bool = False, each_end: int | None = None
) -> go.Figure:
    figures = moves(plan, variable, by_group=by_group)
    ends = both_ends(figures["target_pct"].dropna().round(6), each_end)
    today, target, change = (
        figures[key][ends.units].tolist() for key in ("today", "target", "target_pct")
    )
    measure = plan.scenario.variables[variable].measure
    unwanted = is_unwanted(variable, plan.scenario)
    falls, rises = (BLUE, GOAL) if unwanted else (GOAL, BLUE)
    return ranking(
        ends,
        str if by_group else plan.problem.observations.title,
        change,
        [CHANGE.write(round(pct, 6)) for pct in change],
        [f"{amount(a)} → {amount(b, measure)}" for a, b in zip(today, target, strict=True)],
        [falls if pct < 0 else rises for pct in change],
        percent_axis(hinted(_("Change from today"), variable, plan.scenario)),
    )


def spread_of_changes(plan: Plan, variable: str) -> go.Figure:
    title = _("Change in {variable}", variable=shortened(variable, 40))
    axis = percent_axis(hinted(title, variable, plan.scenario))
    return distribution(plan.change_pct[variable], axis, plan.noun)
