"""Are my goals met, and who gains or loses?"""

import streamlit as st

from lexgp_core.advice.prices import prices
from lexgp_core.base.language import _
from lexgp_core.planning.results import Plan
from lexgp_core.planning.rows import plan_rows
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.changes import changes, spread_of_changes
from lexgp_core.report.exhibits import plan as exhibits
from lexgp_core.report.explain import captions, verdict
from lexgp_core.report.explain.binding import binding
from lexgp_core.report.export.briefing import briefing
from lexgp_core.report.export.documents import plan_document, to_json
from lexgp_core.report.export.workbook import plan_workbook
from lexgp_core.report.series import Series
from pages.parts import saved, session, show
from pages.parts.assistant.attainable import attainable_goals
from pages.parts.cards import cards
from pages.parts.downloads import csv_download, download


def totals(study: Study, plan: Plan) -> None:
    show.section(_("The totals, level by level"), captions.levels(study.scenario, study.noun))
    series = Series.of_levels(study)
    figure = against_today(series)
    show.chart(figure, captions.totals(plan), "totals", lambda: exhibits.against_today(series))
    show.note(captions.achievement(plan), captions.one_optimum())
    show.paragraph(binding(plan))
    if opened := show.on_demand(_("What one more point on each goal would cost"), "prices"):
        with opened:
            show.table(exhibits.prices(plan, prices(study)), key="prices:rows")
            show.note(captions.prices(study.noun), captions.blend(study.scenario))


def gains_and_losses(study: Study, plan: Plan) -> None:
    show.section(_("Who gains and who loses"), captions.own_goals(study.scenario, study.noun))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = plan.scenario.adjustable
        variable = st.selectbox(
            _("Variable"), names, key="variable", width=340, persist_state="session"
        )
        groups = study.observations.groups
        by_group = groups is not None and st.toggle(
            show.literal(_("By {group}", group=str(groups.name).lower())), key="by-group"
        )
    movers = captions.movers(plan, variable)
    show.paragraph(movers)
    show.chart(changes(plan, variable, by_group=by_group), movers, "changes", None)
    if not by_group and (ends := captions.ends_only(plan)):
        show.note(ends)
        spread = captions.spread(plan.change_pct[variable])
        show.chart(spread_of_changes(plan, variable), spread, "spread", None)
    allocation = (exhibits.by_group if by_group else exhibits.allocation)(plan, variable)
    if groups is not None and not by_group and show.is_wide(allocation):
        allocation = allocation.without(groups.name)
    show.section(_("Allocation: {variable}", variable=allocation.title))
    show.table(allocation, key="allocation")


def downloads() -> None:
    show.section(_("Take it away"))
    with st.container(horizontal=True, vertical_alignment="center"):
        download(_("Briefing (PDF)"), "lexgp-briefing.pdf", briefing)
        download(_("Excel workbook"), "lexgp-plan.xlsx", plan_workbook)
        download(
            "JSON", "lexgp-plan.json", lambda now: to_json(plan_document(now.in_language("en")))
        )
        csv_download("lexgp-plan.csv", lambda now: plan_rows(now.plan()))


study = session.study()
plan = study.plan()
show.answer(
    verdict.verdict(plan),
    verdict.for_the_units(plan),
    help=captions.own_goals(study.scenario, study.noun),
)
with st.container():
    show.warnings([*saved.upgrade_warning(), *verdict.shortfalls(plan), *plan.caveats])
cards(plan)
with st.container(gap="xsmall"):
    attainable_goals(study)
totals(study, plan)
gains_and_losses(study, plan)
downloads()
