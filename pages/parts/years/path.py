"""The targets year by year, and how many years they need."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lexgp_core.base.language import _, plural
from lexgp_core.base.typed import Quantity
from lexgp_core.planning.path import years_needed
from lexgp_core.planning.results import Plan
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.path import path as path_chart
from lexgp_core.report.exhibits import years as exhibits
from lexgp_core.report.explain import years as words
from lexgp_core.scenario import MAX_YEARS, Scenario, keys_of
from pages.parts import show
from pages.parts.boxes import number_box
from pages.parts.downloads import table_download
from pages.parts.session import workspace
from pages.parts.widgets import action, remembered


def years_box(study: Study, key: str) -> None:
    record = keys_of(Scenario)["years"]
    number_box(
        _(record.label),
        study.scenario.years,
        lambda years: workspace().edit(years=years and int(years)),
        Quantity(units=(), least=1, most=MAX_YEARS, is_whole=True),
        key=key,
        optional=True,
        placeholder=_("In one step"),
        help=show.literal(_(record.help, unit=study.noun)),
        width=260,
    )


def path(study: Study, opening: DeltaGenerator) -> None:
    plan = study.plan()
    with opening:
        show.opening(words.path_summary(plan) or _("The plan is taken in one step."))
    _length(study, plan)
    if plan.path is None:
        return
    show.chart(path_chart(plan), words.path_summary(plan), "path", None)
    show.table(exhibits.system_path(plan), key="path:rows")
    show.section(_("Year by year, for each {unit.one}", unit=study.noun))
    variable = st.selectbox(_("Variable"), study.scenario.adjustable, key="on-path", width=340)
    show.table(by_unit := exhibits.path_by_unit(plan, variable), key="path:units")
    table_download("lexgp-path.csv", by_unit)


def unit_path(plan: Plan, unit: str) -> None:
    if plan.path:
        show.section(_("Year by year"))
        show.paragraph(words.unit_path(plan, unit))
        show.table(exhibits.unit_path(plan, unit), key="unit-path")


def _length(study: Study, plan: Plan) -> None:
    limit, set_limit = remembered("yearly-cut", 2.0)
    with st.container(horizontal=True):
        years_box(study, "years:page")
        label = _("Or ask: largest cut in a year, %")
        number_box(
            label, limit, set_limit, Quantity(least=0, most=100), key="yearly-cut", width=260
        )
    needed = years_needed(plan.observed, plan.targets, study.scenario, limit)
    with st.container(horizontal=True, vertical_alignment="center"):
        show.paragraph(words.years_needed_summary(needed, limit, study.noun))
        if needed.years != (study.scenario.years or 1):
            st.button(
                plural("Take {count} year", "Take {count} years", needed.years),
                on_click=action(lambda: workspace().edit(years=needed.years)),
            )
