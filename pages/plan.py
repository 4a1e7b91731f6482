"""Are my goals met, and who gains or loses?"""

from functools import partial

import streamlit as st

from lexgp_core.advice.prices import prices
from lexgp_core.base.language import _
from lexgp_core.planning.measures import planned
from lexgp_core.planning.results import Plan
from lexgp_core.planning.rows import plan_rows
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.changes import changes, spread_of_changes
from lexgp_core.report.exhibits import plan as exhibits
from lexgp_core.report.explain import captions, features, verdict
from lexgp_core.report.explain.binding import binding
from lexgp_core.report.explain.findings import Finding, findings, per_head
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.export.briefing import briefing
from lexgp_core.report.export.documents import plan_document
from lexgp_core.report.export.json_text import to_json
from lexgp_core.report.export.workbook import SHORT_FROM_UNITS, plan_workbook
from lexgp_core.report.series import Series
from pages.parts import saved, session, show
from pages.parts.cards import cards
from pages.parts.downloads import csv_download, download
from pages.parts.findings import banner
from pages.parts.safety import margin_of_safety
from pages.parts.widgets import bound, remembered

EACH_END = 5


def answer(study: Study, plan: Plan) -> None:
    with st.container(gap="xxsmall"):
        show.answer(f"{verdict.verdict(plan)} {verdict.who_loses(plan)}")
        if cut := plan.scorecard.deepest_cut:
            with st.container(
                key="why", horizontal=True, vertical_alignment="center", gap="xsmall"
            ):
                st.text(Reasons(plan).in_steps(cut.unit, cut.variable), width="stretch")
                st.page_link(
                    "units.py",
                    label=_("See why"),
                    icon=":material/arrow_forward:",
                    icon_position="right",
                    query_params={show.UNIT: cut.unit},
                )
        show.paragraph(verdict.scorecard(plan), help=captions.scorecard(plan.noun))
        show.paragraph(*per_head(study))


def gains_and_losses(study: Study, plan: Plan) -> None:
    names, groups, cut = (
        planned(plan),
        study.observations.groups,
        plan.scorecard.deepest_cut,
    )
    chosen, choose = remembered("variable", "")
    variable = chosen if chosen in names else cut.variable if cut else names[0]
    is_gained = variable not in [*plan.scenario.links, *features.unwanted(plan.scenario)]
    title = _("Who gains and who loses") if is_gained else _("Who changes most")
    with st.container(key="gains", horizontal=True, vertical_alignment="center"):
        st.header(title, anchor=False, width="content")
        bound(
            st.selectbox,
            _("Variable"),
            variable,
            choose,
            key="variable",
            options=names,
            label_visibility="collapsed",
            width=240,
        )
        by_group = groups is not None and st.toggle(
            show.literal(_("By {group}", group=str(groups.name).lower())), key="by-group"
        )
        in_full = st.toggle(_("Show more"), key="in-full")
    movers = captions.movers(plan, variable)
    figure = changes(
        plan, variable, by_group=by_group, each_end=None if in_full or by_group else EACH_END
    )
    with st.container(key="two-charts", horizontal=True):
        show.chart(figure, movers, "changes", None, opens_units=not by_group, wide=False)
        with st.container(key="beside"):
            spread = captions.spread(plan.change_pct[variable])
            show.chart(spread_of_changes(plan, variable), spread, "spread", None, wide=False)
    show.note(
        movers,
        captions.tails(plan),
        "" if by_group else _("Click a bar or a row to open that {unit.one}.", unit=study.noun),
    )
    allocation = (exhibits.by_group if by_group else exhibits.allocation)(plan, variable)
    show.section(
        _("Allocation: {variable}", variable=allocation.title),
        captions.own_goals(study.scenario, study.noun),
    )
    show.table(exhibits.by_change(allocation), key="allocation")


def downloads(study: Study) -> None:
    is_large = len(study.observations.values) >= SHORT_FROM_UNITS
    show.section(_("Take it away"))
    with st.container(horizontal=True, vertical_alignment="center"):
        download(_("Briefing (PDF)"), "lexgp-briefing.pdf", briefing)
        download(_("Excel workbook"), "lexgp-plan.xlsx", partial(plan_workbook, short=is_large))
        if is_large:
            download(
                _("With prices, methods and scores (slow)"), "lexgp-plan-full.xlsx", plan_workbook
            )
        download(
            "JSON", "lexgp-plan.json", lambda now: to_json(plan_document(now.in_language("en")))
        )
        csv_download("lexgp-plan.csv", lambda now: plan_rows(now.plan()))


def level_by_level(study: Study, plan: Plan) -> None:
    show.note(captions.levels(study.scenario, study.noun))
    series = Series.of_levels(study)
    figure = against_today(series)
    show.chart(figure, captions.totals(plan), "totals", lambda: exhibits.against_today(series))
    show.note(captions.achievement(plan), captions.one_optimum())
    show.paragraph(binding(plan))


def for_the_analyst(study: Study, plan: Plan) -> None:
    """Each takes more solves, and lies far below the first screen."""
    if opened := show.on_demand(_("The totals, level by level"), "levels"):
        with opened:
            level_by_level(study, plan)
    if opened := show.on_demand(_("What one more point on each goal would cost"), "prices"):
        with opened:
            show.table(exhibits.prices(plan, prices(study)), key="prices:rows")
            show.note(captions.prices(study.noun), captions.blend(study.scenario))


study = session.study()
plan = study.plan()
answer(study, plan)
found = st.container()
cards(plan)
for said in (features.whole_numbers(plan), features.margins(plan), features.processes(plan)):
    if said:
        show.note(said)
gains_and_losses(study, plan)
with found:  # its remedies may take solves, which must not hold up the figures
    banner([*(Finding(warning, list) for warning in saved.upgrade_warning()), *findings(study)])
margin_of_safety(study)
downloads(study)
for_the_analyst(study, plan)
