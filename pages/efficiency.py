"""Where is the slack today?"""

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.planning.rows import assessment_rows
from lexgp_core.report.charts.distribution import distribution
from lexgp_core.report.charts.inefficiency import inefficiency
from lexgp_core.report.charts.slacks import slacks
from lexgp_core.report.charts.style import titled
from lexgp_core.report.exhibits import efficiency as exhibits
from lexgp_core.report.explain import captions, verdict
from pages.parts import session, show
from pages.parts.downloads import csv_download

study = session.study()
assessment, noun = study.assessment(), study.noun

show.answer(verdict.efficiency(assessment), verdict.room(assessment))
show.warnings(assessment.own_caveats())

show.section(_("Inefficiency today"), captions.returns_to_scale())
show.note(captions.inefficiency(noun), captions.ends_only(assessment))
show.chart(inefficiency(assessment), verdict.efficiency(assessment), "inefficiency", None)
if captions.ends_only(assessment):
    scores = assessment.scores["vrs"]
    spread = distribution(scores, titled(_("For its size (VRS)"), tickformat=",~r"), noun)
    show.chart(spread, captions.spread(scores), "spread", None)

show.section(_("Where the slack lies"))
show.note(captions.slack(noun))
show.chart(
    slacks(assessment), verdict.room(assessment), "slacks", lambda: exhibits.slacks(assessment)
)

show.section(_("Scores"))
show.table(exhibits.scores(assessment), key="scores")
with st.container(horizontal=True, vertical_alignment="center"):
    csv_download("lexgp-efficiency.csv", lambda now: assessment_rows(now.assessment()))
