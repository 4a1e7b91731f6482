"""What happens to this unit, and why?"""

from functools import partial

import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.exhibits import Exhibit
from lexgp_core.report.exhibits import plan as plan_tables
from lexgp_core.report.exhibits.unit import one_unit, peers_beside
from lexgp_core.report.explain import captions, verdict
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.export.briefing import unit_sheet
from lexgp_core.report.series import Series
from lexgp_core.tables.sample import first_units
from pages.parts import session, show, terms
from pages.parts.downloads import download, file_stem
from pages.parts.widgets import bound

MOST_CHOSEN = 12


def choose(units: list[str]) -> None:
    session.workspace().chosen = units[-MOST_CHOSEN:]


def explain(unit: str, series: Series, reasons: Reasons) -> None:
    plan = series.plan
    show.paragraph(*reasons.sentences(unit))
    figures = partial(plan_tables.against_today, series, unit)
    show.chart(against_today(series, unit), verdict.for_unit(plan, unit), f"unit:{unit}", figures)
    show.table(one_unit(reasons, unit), key=f"targets:{unit}")
    sheet = partial(unit_sheet, name=unit)
    download(_("One-page sheet (PDF)"), f"lexgp-{file_stem(unit)}.pdf", sheet, key=f"sheet:{unit}")
    if opened := show.on_demand(_("Its peers"), f"peers:{unit}"):
        with opened:
            show.note(captions.peers(study.noun))
            peers = peers_beside(plan, unit)
            narrower = min(peers, peers.transposed(_("Peer")), key=Exhibit.width)
            show.table(narrower, key=f"peers:{unit}:rows")


study, chosen = session.study(), session.workspace().chosen
observations = study.observations
units = observations.values.index.tolist()
chosen = first_units(observations.values) if chosen is None else [u for u in chosen if u in units]

# The terms that left no plan are edited here, so this page has to work without one.
solved = None
with st.container():
    try:
        solved = Series.of_levels(study), Reasons(plan := study.plan())
    except LexGPError as error:
        show.no_plan(error)
    else:
        show.answer(verdict.for_unit(plan, chosen[0]) if chosen else verdict.own_goals(plan))

bound(
    st.multiselect,
    _("Choose any {unit.many}", unit=study.noun),
    chosen,
    choose,
    key=f"units:{study.table.fingerprint[:8]}",
    options=units,
    format_func=observations.title,
    placeholder=_("Type a name"),
    select_all=False,
    help=captions.own_goals(study.scenario, study.noun),
)
terms.agreed(study)
for unit in chosen:
    with st.container(border=True):
        show.section(observations.title(unit), captions.levels(study.scenario, study.noun))
        if solved:
            explain(unit, *solved)
        if opened := show.on_demand(_("Its own goals and limits"), f"terms:{unit}"):
            with opened:
                terms.editor(study, unit)
show.note(captions.one_optimum())
