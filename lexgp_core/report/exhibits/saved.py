"""The tables of saved plans, alone or side by side."""

import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.library import Comparison
from lexgp_core.planning.scorecard import percent_change
from lexgp_core.report.exhibits.exhibit import AMOUNT, CHANGE, SCORE, Column, Exhibit, amounts_like
from lexgp_core.report.exhibits.plan import variable_column
from lexgp_core.report.exhibits.scorecard import scorecards
from lexgp_core.report.explain.settings import settings
from lexgp_core.scenario import FINISHES


def differing_settings(comparison: Comparison) -> Exhibit:
    values = pd.DataFrame(
        {
            name: {s.name: s.value for s in settings(p.scenario)}
            for name, p in comparison.plans.items()
        }
    ).fillna("–")
    if len(comparison.plans) > 1:
        values = values[values.nunique(axis=1) > 1]
    columns = [Column(str(name), column) for name, column in values.items()]
    return Exhibit(_("Settings"), [Column(_("Setting"), values.index), *columns])


def scorecard(comparison: Comparison) -> Exhibit:
    return scorecards({name: plan.scorecard for name, plan in comparison.plans.items()})


def totals(comparison: Comparison) -> Exhibit:
    names = comparison.variables
    columns = [
        variable_column(names, comparison.first.scenario),
        Column(_("Today"), comparison.first.today[names].sum(), AMOUNT),
    ]
    for name, plan in comparison.plans.items():
        today, target = (frame[names].sum().to_frame() for frame in (plan.today, plan.targets))
        change = percent_change(target, today)[0].round(6)
        columns += [Column(name, target[0], AMOUNT), Column(_("Change, %"), change, CHANGE)]
    return Exhibit(_("Totals"), columns)


def levels(comparison: Comparison) -> Exhibit:
    values = pd.DataFrame([plan.achievement for plan in comparison.plans.values()])
    return Exhibit(
        _("The three levels"),
        [
            Column(_("Scenario"), list(comparison.plans)),
            Column(_("System goals missed (P1)"), values["P1"], SCORE),
            Column(_("Own miss (P2)"), values["P2"], SCORE),
            Column(
                _("Rule"),
                [_(FINISHES[p.scenario.finish].label) for p in comparison.plans.values()],
            ),
            Column(_("Its score (P3)"), values["P3"], SCORE),
        ],
    )


def by_unit(comparison: Comparison, variable: str) -> Exhibit:
    targets, today = comparison.targets(variable), comparison.first.today[variable]
    style = amounts_like(today)
    return Exhibit(
        variable,
        [
            Column(_("{unit.one!c}", unit=comparison.noun), targets.index),
            Column(_("Today"), today.reindex(targets.index), style),
            *(Column(str(name), column, style) for name, column in targets.items()),
            *(
                Column(_("{name}: difference, %", name=name), column, CHANGE)
                for name, column in comparison.differences(variable).items()
            ),
        ],
        targets.index.tolist(),
    )
