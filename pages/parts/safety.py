"""The margin of safety. It takes some fifteen solves, so it waits to be asked for."""

from functools import partial

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.planning.study import Study
from lexgp_core.report.explain import features
from pages.parts import show
from pages.parts.widgets import remembered


def margin_of_safety(study: Study) -> None:
    plan = study.table.fingerprint + study.scenario.model_dump_json()
    asked_of, ask = remembered("safety", "")
    if asked_of == plan:
        show.paragraph(features.safety(study))
    else:
        st.button(
            _("How wrong could the figures be, with the goals still met?"),
            on_click=partial(ask, plan),
            icon=":material/shield:",
            type="tertiary",
        )
