"""How much the plan depends on the exact goals and weights."""

import streamlit as st

from lexgp_core.advice import robustness as analysis
from lexgp_core.advice.variations import around
from lexgp_core.base.language import _
from lexgp_core.base.typed import Quantity
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.ranges import ranges
from lexgp_core.report.exhibits import advice as exhibits
from lexgp_core.report.explain import advice, captions
from pages.parts import show
from pages.parts.assistant.searching import on_request
from pages.parts.boxes import number_box
from pages.parts.downloads import table_download
from pages.parts.widgets import remembered


def robustness(study: Study) -> None:
    show.paragraph(
        _("Would the plan be much the same if your goals and weights were a little different?")
    )
    (points, set_points), (share, set_share) = remembered("points", 2.0), remembered("share", 25.0)
    with st.container(horizontal=True):
        label = _("Goals, give or take (points)")
        number_box(label, points, set_points, Quantity(least=0, most=50), key="points", width=240)
        label = _("Weights, give or take (%)")
        number_box(label, share, set_share, Quantity(least=0, most=95), key="share", width=240)
    found = on_request(
        _("Vary them"),
        "robustness",
        (study.scenario.to_toml(), points, share),
        lambda step: analysis.robustness(study, around(study, points, share / 100), step),
    )
    if not found:
        return
    variable = st.selectbox(_("Variable"), study.scenario.adjustable, key="varied", width=340)
    sentence = advice.steady(found, variable)
    show.paragraph(advice.least_stable(found, variable), sentence, advice.beyond_reach(found))
    show.chart(ranges(found, variable), sentence, "ranges", None, opens_units=True)
    show.note(captions.ends_named(len(found.lowest), study.noun))
    by_unit = exhibits.target_ranges(found, variable)
    show.table(by_unit, key="ranges:rows")
    table_download("lexgp-robustness.csv", by_unit)

    show.section(_("What matters most"))
    show.paragraph(advice.most_influence(found))
    show.table(exhibits.influence(found), key="influence")
    show.note(
        _("How far the targets move, as a share of the totals, when one setting crosses its range.")
    )
