"""Where is the slack today?"""

from collections.abc import Iterator
from dataclasses import replace

import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _
from lexgp_core.planning.results import Result
from lexgp_core.planning.rows import assessment_rows
from lexgp_core.report.charts.distribution import distribution
from lexgp_core.report.charts.inefficiency import inefficiency
from lexgp_core.report.charts.scores import input_scores
from lexgp_core.report.charts.slacks import slacks
from lexgp_core.report.charts.style import titled
from lexgp_core.report.exhibits import efficiency as exhibits
from lexgp_core.report.explain import captions, verdict
from lexgp_core.report.explain.findings import Finding, suspect_peers
from lexgp_core.scenario import Scenario
from pages.parts import session, show
from pages.parts.downloads import csv_download
from pages.parts.findings import banner


def more_scores(scenario: Scenario) -> Iterator[str]:
    """How to read the columns that margins and processes add."""
    if scenario.uncertain:
        yield _(
            "At worst, its own figures are at the worse end of their margins of error and the "
            "others' at the better end. At best, it is the reverse."
        )
    if scenario.processes:
        yield _("A process's score counts only what that process uses and makes.")


study = session.study()
assessment, noun = study.assessment(), study.noun

variable_returns = study.scenario.variable_returns
scores = assessment.radial["input_vrs" if variable_returns else "input_crs"]

show.answer(verdict.efficiency(assessment), lowest := verdict.lowest_score(assessment, scores))
try:
    result: Result = study.plan()
except LexGPError:  # efficiency today stands without a plan
    result = assessment
doubt = result.suspect_caveat()
caveats = [
    Finding(caveat, list)
    for caveat in assessment.own_caveats()
    if caveat != assessment.suspect_caveat()
]
banner([Finding(doubt, lambda: suspect_peers(study, []))] * bool(doubt) + caveats)
if scores.notna().any():
    figure = input_scores(scores, study.observations, each_end=7)
    show.chart(
        figure,
        lowest or verdict.efficiency(assessment),
        "input-scores",
        None,
        opens_units=True,
        wide=False,
    )
show.table(exhibits.radial(assessment, variable_returns=variable_returns), key="radial")
show.note(captions.radial(noun), *more_scores(study.scenario))
with st.container(horizontal=True, vertical_alignment="center"):
    csv_download("lexgp-efficiency.csv", lambda now: assessment_rows(now.assessment()))

show.section(_("Inefficiency today"), captions.returns_to_scale())
show.note(captions.inefficiency(noun), captions.ends_only(assessment))
figure, figures = inefficiency(assessment), lambda: exhibits.scores(assessment)
show.chart(figure, verdict.efficiency(assessment), "inefficiency", figures, opens_units=True)
if captions.ends_only(assessment):
    additive = assessment.scores["vrs"]
    spread = distribution(additive, titled(_("For its size (VRS)"), tickformat=",~r"), noun)
    show.chart(spread, captions.spread(additive), "spread", None)

show.section(_("Where the slack lies"))
show.note(verdict.room(assessment), captions.slack(noun, study.scenario))
show.chart(
    slacks(assessment), verdict.room(assessment), "slacks", lambda: exhibits.slacks(assessment)
)

if len(peers := exhibits.peers_in_use(result, assessment)):
    show.section(peers.title)
    show.note(captions.influence(), _("Open one to bar it."))
    if "process" in result.peers:
        processes = list(study.scenario.processes)
        chosen = st.selectbox(_("Process"), processes, None, placeholder=_("All"), width=300)
        if chosen:
            own = result.peers[result.peers["process"] == chosen]
            peers = exhibits.peers_in_use(replace(result, peers=own), assessment)
    show.table(peers, key="peers")
