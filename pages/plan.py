"""Are my goals met, and who gains or loses?"""

import streamlit as st

from lexgp_core.charts.against_today import against_today
from lexgp_core.charts.changes import changes
from lexgp_core.charts.distribution import distribution
from lexgp_core.charts.style import percent_axis
from lexgp_core.exhibits import plan as exhibits
from lexgp_core.explain import captions, verdict
from lexgp_core.export.tidy import plan_rows, to_csv
from lexgp_core.language import _
from lexgp_core.series import Series
from pages.parts import session, show
from pages.parts.cards import cards
from pages.parts.downloads import download

study = session.study()
plan, noun = study.plan(), study.noun

show.answer(verdict.verdict(plan), verdict.own_goals(plan))
with st.container():
    show.warnings([*verdict.shortfalls(plan), *plan._caveats()])
cards(plan)

show.section(_("The totals, level by level"), captions.levels(noun))
series = Series.of_levels(study)
show.chart(
    against_today(series),
    captions.totals(plan),
    "totals",
    lambda: exhibits.against_today(series),
)
show.note(captions.achievement(plan), captions.one_optimum())

show.section(_("Who gains and who loses"), captions.own_goals(noun))
variable = st.selectbox(_("Variable"), plan.scenario.adjustable, key="variable", width=340)
show.paragraph(captions.movers(plan, variable))
show.chart(changes(plan, variable), captions.movers(plan, variable), "changes", None)
if ends := captions.ends_only(plan):
    show.note(ends)
    axis = percent_axis(_("Change from today"), signed=True)
    spread = distribution(plan.change_pct[variable], axis, noun)
    show.chart(spread, captions.spread(plan.change_pct[variable]), "spread", None)

allocation = exhibits.allocation(plan, variable)
show.section(_("Allocation: {variable}", variable=allocation.title))
show.table(allocation, key="allocation")

show.section(_("Take it away"))
with st.container(horizontal=True):
    download(_("CSV"), "lexgp-plan.csv", lambda now: to_csv(plan_rows(now.plan())))
