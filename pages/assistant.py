"""Which goals should I set?"""

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits import advice as exhibits
from lexgp_core.report.explain import features, verdict
from lexgp_core.report.explain.findings import strained_goals
from pages.parts import session, show
from pages.parts.assistant.robustness import robustness
from pages.parts.assistant.suggestions import suggestions
from pages.parts.assistant.trade_offs import trade_offs
from pages.parts.findings import banner


def how_far(study: Study) -> None:
    show.paragraph(_("How far each total could go, within your limits."))
    show.table(exhibits.reach(exhibits.reach_figures(study), study.scenario), key="reach")
    show.paragraph(cost := features.cost_of_caution(study))
    show.note(
        _(
            "The edge is also shown beside each slider; a dash there means that the other goals "
            "cannot be met together. Best alone gives up all the other goals."
        ),
        "" if cost else features.before_rounding(study.scenario),
    )


study = session.study()
plan = study.plan()
if plan.totals["met"].all():
    show.answer(
        _("Your goals are within reach."),
        _("See how much further they could go, and at what cost."),
    )
else:
    show.answer(verdict.verdict(plan))
with st.container():
    banner(list(filter(None, [strained_goals(study)])))

sections = {
    _("Reach"): how_far,
    _("Trade-offs"): trade_offs,
    _("Suggestions"): suggestions,
    _("Robustness"): robustness,
}
show.tabs(sections, study, key="assistant")
