"""What happens to this unit, and why?"""

from functools import partial

import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _
from lexgp_core.base.text import find, shortened
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.steps import steps
from lexgp_core.report.exhibits import Exhibit
from lexgp_core.report.exhibits import plan as plan_tables
from lexgp_core.report.exhibits.unit import one_unit, peers_beside
from lexgp_core.report.explain import captions, features, verdict
from lexgp_core.report.explain.findings import Finding, suspect_peers
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.export.briefing import unit_sheet
from lexgp_core.report.series import Series
from pages.parts import saved, session, show, terms
from pages.parts.downloads import download, file_stem
from pages.parts.findings import banner
from pages.parts.widgets import bound, remembered
from pages.parts.years.path import unit_path

MOST_COMPARED = 6


def choice(study: Study, unit: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.selectbox,
            _("{unit.one!c}", unit=study.noun),
            unit,
            partial(st.query_params.__setitem__, show.UNIT),
            key=f"unit:{study.table.fingerprint[:8]}",
            options=study.observations.values.index.tolist(),
            format_func=study.observations.title,
            width=360,
        )
        sheet = partial(unit_sheet, name=unit)
        download(
            _("One-page sheet (PDF)"), f"lexgp-{file_stem(unit)}.pdf", sheet, key=f"sheet:{unit}"
        )
        with st.popover(_("Link"), icon=":material/link:"):
            st.code(saved.unit_link(unit), language=None)
            if not session.workspace().is_saved():
                show.note(_("Save the scenario first, or the link shows the reader's own plan."))


def explain(study: Study, reasons: Reasons, unit: str) -> None:
    plan = reasons.plan
    if warning := reasons.warning(unit):
        banner([Finding(warning, lambda: suspect_peers(study, reasons.suspect_peers(unit)))])
    show.paragraph("\n".join(reasons.sentences(unit)))
    show.section(_("From today to the target"), captions.own_goals(study.scenario, study.noun))
    show.chart(steps(reasons, unit), verdict.for_unit(plan, unit), "steps", None)
    show.table(one_unit(reasons, unit), key="steps:rows")
    show.note(captions.steps(study.scenario))
    unit_path(plan, unit)
    show.section(_("Its peers"))
    if study.scenario.uncertain or study.scenario.processes:  # or no scores need working out
        show.paragraph(features.unit_scores(study.assessment(), unit))
    show.note(captions.peers(study.noun, study.scenario))
    peers = peers_beside(plan, unit)
    show.table(
        min(peers, peers.transposed(_("Peer")), key=Exhibit.width)
        if show.is_wide(peers)
        else peers,
        key=f"peers:{unit}",
    )


def compare(study: Study, unit: str) -> None:
    units, (chosen, choose) = (
        study.observations.values.index.tolist(),
        remembered("compared", list[str]()),
    )
    others = [other for other in chosen if other in units and other != unit]
    bound(
        st.multiselect,
        _("Choose any {unit.many}", unit=study.noun),
        others,
        lambda names: choose(names[-MOST_COMPARED:]),
        key=f"compared:{study.table.fingerprint[:8]}:{unit}",
        options=[other for other in units if other != unit],
        format_func=study.observations.title,
        placeholder=_("Type a name"),
        select_all=False,
    )
    series = Series.of_levels(study)
    for each in [unit, *others]:
        st.subheader(show.literal(study.observations.title(each)), anchor=False)
        figures = partial(plan_tables.against_today, series, each)
        show.chart(
            against_today(series, each),
            verdict.for_unit(series.plan, each),
            f"unit:{each}",
            figures,
        )
    show.note(captions.levels(study.scenario, study.noun), captions.one_optimum())


study, asked = session.study(), st.query_params.get(show.UNIT, "")
units = study.observations.values.index
# The terms that left no plan are edited here, so this page has to work without one.
reasons, unit = None, find(asked, units)
with st.container():
    if asked and unit is None:
        show.warnings([_('The table in use has no "{name}".', name=shortened(asked, 60))])
    try:
        reasons = Reasons(study.plan())
    except LexGPError as error:
        unit = unit or next(
            filter(None, (find(name, units) for name in study.scenario.units)), units[0]
        )
        show.no_plan(error)
    else:
        unit = unit or verdict.hardest_hit(reasons.plan)
        show.answer(
            verdict.for_unit(reasons.plan, unit), verdict.cuts_in_amounts(reasons.plan, unit)
        )
if asked != unit:  # so that the page stays with this unit while the plan changes
    st.query_params[show.UNIT] = unit

choice(study, unit)
with st.container():
    if reasons:
        explain(study, reasons, unit)
if opened := show.on_demand(_("Its own goals and limits"), "terms"):
    with opened:
        terms.editor(study, unit)
if reasons and (opened := show.on_demand(_("Compare it with others, level by level"), "compare")):
    with opened:
        compare(study, unit)
